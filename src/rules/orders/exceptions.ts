import { startOfDay } from '../../market/central-time.js';
import { laterDate, type Instant } from '../../market/dates.js';
import { responseDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { newException, type StoredException } from '../exceptions/exception.js';
import { wasSent } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { notAcknowledged } from './delivery.js';
import { overdueAt, pendingStateAt, responseDueAt } from './order-clock.js';
import { startDate, type OrderSummary } from './order-summary.js';
import type { OrderRun } from './run-order.js';
import { stillInOutbox } from './wording.js';

function responseMissing(
  market: Market,
  order: OrderSummary,
  request: { name: string; cause: string; sent: boolean },
  dueAt: Instant,
): StoredException {
  const remedy = request.sent ? `Ask ${market.tdsp(order.tdsp).name} where it stands.` : stillInOutbox;
  const message = `${request.name} has no response. ${remedy}`;
  return newException('responseMissing', {
    about: order,
    cause: `${order.retailer} ${request.cause}`,
    since: dueAt,
    from: dueAt,
    dueAt,
    message,
  });
}

/** The exceptions that a pending order will raise if nothing but time passes. */
export function deadlineExceptions(market: Market, order: OrderSummary): StoredException[] {
  const { purpose, reference, sent } = order;
  const name = `${purpose} ${reference}, requested for ${startDate(order)},`;
  const exceptions = [
    responseMissing(market, order, { name, cause: startDate(order), sent }, responseDueAt(market, order)),
  ];
  const dueAt = overdueAt(market, order);
  if (dueAt === null) return exceptions;
  const fridays =
    market.tdsp(order.tdsp).worksFridays === false ||
    pendingStateAt(market, order, dueAt).hasTag('notOnFriday')
      ? 'but not on a Friday'
      : 'even on a Friday';
  const message = `Disconnect ${reference}, requested for ${startDate(order)}, is overdue. ${market.tdsp(order.tdsp).name} may still work it, ${fridays}. Ask when, or send a reconnect to stop it.`;
  return [
    ...exceptions,
    newException('disconnectOverdue', {
      about: order,
      cause: order.retailer,
      since: dueAt,
      from: dueAt,
      dueAt,
      message,
    }),
  ];
}

/** The other exceptions that one order can raise by itself. They take its chain to see. */
export function chainExceptions(journal: Journal, order: OrderSummary, run: OrderRun): StoredException[] {
  const { market } = journal.rules;
  const exceptions = run.irregularities.map(({ kind, entry, message }) =>
    newException(kind, {
      about: order,
      cause: `${order.retailer} ${entry.type} ${entry.content.reference}`,
      since: startOfDay(entry.content.date),
      message,
    }),
  );
  if (order.status === 'permitRequired') {
    const message = `${market.tdsp(order.tdsp).name} closed ${order.purpose} ${order.reference} because it needs a permit. Have the customer get one, then send a new request.`;
    exceptions.push(
      newException('permitRequired', {
        about: order,
        cause: order.retailer,
        since: startOfDay(order.answeredOn ?? order.date),
        message,
      }),
    );
  }
  if (order.status !== 'pending') return exceptions;
  const { request, responses } = run.chain.original;
  for (const unanswered of responses.length > 0 ? run.unanswered : [request, ...run.unanswered]) {
    exceptions.push(...notAcknowledged(journal, order, unanswered));
  }
  for (const amendment of run.unanswered) {
    const { action, reference, date, requestedDate } = amendment.content;
    const dueAt = responseDeadline(
      market,
      market.tdsp(order.tdsp),
      order.purpose,
      laterDate(date, requestedDate ?? date),
    );
    const name = `The ${action} ${reference} of order ${order.reference}`;
    exceptions.push(
      responseMissing(market, order, { name, cause: reference, sent: wasSent(amendment) }, dueAt),
    );
  }
  return exceptions;
}
