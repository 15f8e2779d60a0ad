import { laterDate, type Instant } from '../../market/dates.js';
import { responseDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { hasLeft } from '../journal/entry.js';
import { overdueAt, pendingStateAt, responseDueAt } from '../state/order-clock.js';
import { startDate, type OrderSummary } from '../state/order-summary.js';
import type { OrderRun } from '../state/run-order.js';
import { alert, type Alert } from './alert.js';
import { stillInOutbox } from './wording.js';

function responseMissing(
  market: Market,
  order: OrderSummary,
  request: { name: string; cause: string; left: boolean },
  dueAt: Instant,
): Alert {
  const remedy = request.left ? `Ask ${market.tdsp(order.tdsp).name} where it stands.` : stillInOutbox;
  const message = `${request.name} has no response. ${remedy}`;
  return alert('responseMissing', {
    about: order,
    cause: `${order.retailer} ${request.cause}`,
    from: dueAt,
    dueAt,
    message,
  });
}

/** The exceptions that a pending order will raise if nothing but time passes. */
export function deadlineAlerts(market: Market, order: OrderSummary): Alert[] {
  const { purpose, reference, left } = order;
  const name = `${purpose} ${reference}, requested for ${startDate(order)},`;
  const alerts = [
    responseMissing(market, order, { name, cause: startDate(order), left }, responseDueAt(market, order)),
  ];
  const dueAt = overdueAt(market, order);
  if (dueAt === null) return alerts;
  const fridays = pendingStateAt(market, order, dueAt).hasTag('notOnFriday')
    ? 'but not on a Friday'
    : 'even on a Friday';
  const message = `Disconnect ${reference}, requested for ${startDate(order)}, is overdue. ${market.tdsp(order.tdsp).name} may still work it, ${fridays}. Ask when, or send a reconnect to stop it.`;
  return [
    ...alerts,
    alert('disconnectOverdue', { about: order, cause: order.retailer, from: dueAt, dueAt, message }),
  ];
}

/** When the first of `deadlineAlerts` is raised. */
export const firstDeadline = (market: Market, order: OrderSummary): Instant =>
  Math.min(responseDueAt(market, order), overdueAt(market, order) ?? Infinity);

/** The other exceptions that one order can raise by itself. They take its chain to see. */
export function chainAlerts(market: Market, order: OrderSummary, run: OrderRun): Alert[] {
  const alerts = run.irregularities.map(({ kind, entry, message }) =>
    alert(kind, {
      about: order,
      cause: `${order.retailer} ${entry.type} ${entry.content.reference}`,
      message,
    }),
  );
  if (order.status === 'permitRequired') {
    const message = `${market.tdsp(order.tdsp).name} closed ${order.purpose} ${order.reference} because it needs a permit. Have the customer get one, then send a new request.`;
    alerts.push(alert('permitRequired', { about: order, cause: order.retailer, message }));
  }
  if (order.status !== 'pending') return alerts;
  for (const amendment of run.unanswered) {
    const { action, reference, date, requestedDate } = amendment.content;
    const dueAt = responseDeadline(
      market,
      market.tdsp(order.tdsp),
      order.purpose,
      laterDate(date, requestedDate ?? date),
    );
    const name = `The ${action} ${reference} of order ${order.reference}`;
    alerts.push(responseMissing(market, order, { name, cause: reference, left: hasLeft(amendment) }, dueAt));
  }
  return alerts;
}
