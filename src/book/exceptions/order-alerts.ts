import { laterDate } from '../../market/dates.js';
import { responseDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { hasLeft } from '../journal/entry.js';
import { overdueAt, pendingStateAt, responseDueAt } from '../state/order-clock.js';
import { startDate, type OrderSummary } from '../state/order-summary.js';
import type { OrderRun } from '../state/run-order.js';
import { alert, type Alert } from './alert.js';
import { stillInOutbox } from './wording.js';

function pendingAlerts(market: Market, order: OrderSummary, run: OrderRun): Alert[] {
  const tdsp = market.tdsp(order.tdsp);
  const chase = (left: boolean): string => (left ? `Ask ${tdsp.name} where it stands.` : stillInOutbox);
  const missing = (cause: string, dueAt: number, message: string): Alert =>
    alert('responseMissing', {
      about: order,
      cause: `${order.retailer} ${cause}`,
      from: dueAt,
      dueAt,
      message,
    });

  const message = `${order.purpose} ${order.reference}, requested for ${startDate(order)}, has no response. ${chase(order.left)}`;
  const alerts = [missing(startDate(order), responseDueAt(market, order), message)];
  for (const amendment of run.unanswered) {
    const { action, reference, date, requestedDate } = amendment.content;
    const dueAt = responseDeadline(market, tdsp, order.purpose, laterDate(date, requestedDate ?? date));
    alerts.push(
      missing(
        reference,
        dueAt,
        `The ${action} ${reference} of order ${order.reference} has no response. ${chase(hasLeft(amendment))}`,
      ),
    );
  }

  const dueAt = overdueAt(market, order);
  if (dueAt !== null) {
    const fridays = pendingStateAt(market, order, dueAt).hasTag('notOnFriday')
      ? 'but not on a Friday'
      : 'even on a Friday';
    const overdue = `Disconnect ${order.reference}, requested for ${startDate(order)}, is overdue. ${tdsp.name} may still work it, ${fridays}. Ask when, or send a reconnect to stop it.`;
    alerts.push(
      alert('disconnectOverdue', {
        about: order,
        cause: order.retailer,
        from: dueAt,
        dueAt,
        message: overdue,
      }),
    );
  }
  return alerts;
}

/** The exceptions that one order can raise by itself. */
export function orderAlerts(market: Market, order: OrderSummary, run: OrderRun): Alert[] {
  const alerts = order.status === 'pending' ? pendingAlerts(market, order, run) : [];
  if (order.status === 'permitRequired') {
    const message = `${market.tdsp(order.tdsp).name} closed ${order.purpose} ${order.reference} because it needs a permit. Have the customer get one, then send a new request.`;
    alerts.push(alert('permitRequired', { about: order, cause: order.retailer, message }));
  }
  for (const { kind, entry, message } of run.irregularities) {
    alerts.push(
      alert(kind, {
        about: order,
        cause: `${order.retailer} ${entry.type} ${entry.content.reference}`,
        message,
      }),
    );
  }
  return alerts;
}
