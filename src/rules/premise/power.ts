import { MachineState } from '../../machines/machine-state.js';
import type { PairEvent } from '../../machines/pair.js';
import { startOfDay } from '../../market/central-time.js';
import { compareText, type Instant } from '../../market/dates.js';
import { cutsPower, disconnectsUndoneBy, isReconnect, lookUp } from '../../market/purposes.js';
import { hasFailed, sentAt, type OrderSummary } from '../orders/order-summary.js';
import { countLeading, Restorations, wasWorkedBefore } from './work-times.js';

/** A disconnect, its reconnects, and where the pair machine says they stand. */
export interface PowerPair {
  disconnect: OrderSummary;
  reconnects: OrderSummary[];
  state: MachineState;
}

export interface Power {
  /** In the order in which the disconnects were sent. */
  pairs: PowerPair[];
  /** Reconnects whose disconnect the book does not know. */
  unpaired: OrderSummary[];
  /** Every reconnect, in the order in which they were sent. */
  reconnects: OrderSummary[];
  disconnected: boolean;
  /** A pair's state as it would be with only some of its reconnects. */
  stateWith(disconnect: OrderSummary, reconnects: readonly OrderSummary[]): MachineState;
}

export const holdsPowerOff = ({ state }: PowerPair): boolean => state.status === 'disconnected';
export const isLive = (pair: PowerPair): boolean => holdsPowerOff(pair) || pair.state.status === 'threatened';

export const bySendingOrder = (a: OrderSummary, b: OrderSummary): number =>
  compareText(a.date, b.date) ||
  sentAt(a) - sentAt(b) ||
  compareText(a.reference, b.reference) ||
  compareText(a.retailer, b.retailer);

/** Endings that leave the power as it was. Their order makes no difference to the machine. */
const endings = [
  ['cancelled', 'reconnect.cancelled'],
  ['rejected', 'reconnect.rejected'],
  ['permitRequired', 'reconnect.unexecutable'],
  ['unexecutable', 'reconnect.unexecutable'],
] as const;

/** Tells the pair machine what happened, one reconnect at a time, with work in the order it was done. */
function pairEvents(
  disconnect: OrderSummary,
  reconnects: readonly OrderSummary[],
  restorations: Restorations,
): PairEvent['type'][] {
  const events: PairEvent['type'][] = [];
  const isWorked = disconnect.status === 'completed';
  for (const [status, ending] of endings) {
    if (reconnects.some((order) => order.status === status)) events.push('reconnect.sent', ending);
  }
  const completed = reconnects.filter(({ status }) => status === 'completed');
  const followsDisconnect = isWorked && completed.some((order) => !wasWorkedBefore(order, disconnect));
  if (completed.length > 0 && !followsDisconnect) events.push('reconnect.sent', 'reconnect.completed');
  if (isWorked) events.push('disconnect.completed');
  if (followsDisconnect) events.push('reconnect.sent', 'reconnect.completed');
  else if (isWorked && restorations.follow(disconnect)) events.push('power.restored');
  if (reconnects.some(({ status }) => status === 'pending')) events.push('reconnect.sent');
  if (!isWorked && disconnect.status !== 'pending') events.push('disconnect.unworked');
  return events;
}

/** The latest disconnect of a reconnect's kind that was pending, or held the premise off, when it was sent. */
function disconnectMeantBy(
  reconnect: OrderSummary,
  disconnects: readonly OrderSummary[],
  restorations: Restorations,
): OrderSummary | undefined {
  const kinds = lookUp(disconnectsUndoneBy, reconnect.purpose);
  let stopped: OrderSummary | undefined;
  for (let index = countLeading(disconnects, ({ date }) => date <= reconnect.date) - 1; index >= 0; index--) {
    const candidate = disconnects[index];
    if (!candidate || kinds?.includes(candidate.purpose) === false) continue;
    if (candidate.time !== null && candidate.time > sentAt(reconnect)) continue;
    if (candidate.status === 'pending') return candidate;
    if (candidate.status === 'completed') {
      return restorations.follow(candidate, startOfDay(reconnect.date)) ? stopped : candidate;
    }
    if (candidate.status === 'unexecutable' && (candidate.answeredOn ?? '') >= reconnect.date) {
      stopped ??= candidate;
    }
  }
  return stopped;
}

/** Pairs a premise's disconnects and reconnects, and runs the pair machine on each. */
export function derivePower(orders: readonly OrderSummary[], energized: readonly Instant[]): Power {
  const disconnects = orders.filter(({ purpose }) => cutsPower(purpose)).sort(bySendingOrder);
  const reconnects = orders.filter(({ purpose }) => isReconnect(purpose)).sort(bySendingOrder);
  const restorations = new Restorations(disconnects, reconnects, energized);
  const stateWith: Power['stateWith'] = (disconnect, some) =>
    MachineState.initial('pair').after(pairEvents(disconnect, some, restorations));

  const paired = new Map<OrderSummary, OrderSummary[]>();
  const byReference = new Map<string, OrderSummary[]>();
  for (const order of disconnects) {
    paired.set(order, []);
    byReference.set(order.reference, [...(byReference.get(order.reference) ?? []), order]);
  }
  const unpaired = reconnects.filter((reconnect) => {
    const named = byReference.get(reconnect.cites ?? '') ?? [];
    let disconnect = named.find(({ retailer }) => retailer === reconnect.retailer) ?? named[0];
    // Citing a rejected duplicate of the real disconnect must not hide that the customer is still off.
    const citesTheWrongOne = disconnect?.status === 'rejected' && hasFailed(reconnect);
    if (reconnect.cites === null || citesTheWrongOne) {
      disconnect = disconnectMeantBy(reconnect, disconnects, restorations) ?? disconnect;
    }
    if (disconnect) paired.get(disconnect)?.push(reconnect);
    return !disconnect;
  });

  const pairs = [...paired].map(([disconnect, own]) => ({
    disconnect,
    reconnects: own,
    state: stateWith(disconnect, own),
  }));
  return { pairs, unpaired, reconnects, disconnected: pairs.some(holdsPowerOff), stateWith };
}
