import type { MachineState } from '../../machines/machine-state.js';
import { startOfDay } from '../../market/central-time.js';
import type { Instant, IsoDate } from '../../market/dates.js';
import { afterBusinessDays, nextDisconnectWorkDate, responseDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { startDate, type OrderSummary } from './order-summary.js';
import { initialStateOf } from './run-order.js';

/** Whether the order's machine is waiting on a deadline, which only a pending non-pay disconnect's is. */
export function runsAgainstDeadline(market: Market, order: OrderSummary): boolean {
  return order.status === 'pending' && initialStateOf(market, order, order.tdsp).can('deadline.passed');
}

/** When the TDSP should have worked a disconnect for non-payment. */
export const workDueAt = (market: Market, order: OrderSummary): Instant =>
  afterBusinessDays(market.tdsp(order.tdsp), startDate(order), market.deadlines.overdueBusinessDays);

/** When its deadline passes. The TDSP cannot be late with a request that has not left. */
export function overdueAt(market: Market, order: OrderSummary): Instant | null {
  return order.sent && runsAgainstDeadline(market, order) ? workDueAt(market, order) : null;
}

export const responseDueAt = (market: Market, order: OrderSummary): Instant =>
  responseDeadline(market, market.tdsp(order.tdsp), order.purpose, startDate(order));

/** The state at a time of an order that `runsAgainstDeadline`. Nothing else has moved its machine. */
export function pendingStateAt(market: Market, order: OrderSummary, now: Instant): MachineState {
  const state = initialStateOf(market, order, order.tdsp);
  return now >= (overdueAt(market, order) ?? Infinity) ? state.step('deadline.passed').next : state;
}

export function nextWorkDate(market: Market, order: OrderSummary, now: Instant): IsoDate {
  return nextDisconnectWorkDate(market.tdsp(order.tdsp), startDate(order), now, (friday) =>
    pendingStateAt(market, order, startOfDay(friday)).hasTag('notOnFriday'),
  );
}
