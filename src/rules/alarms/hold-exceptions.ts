import { centralDate, formatForPeople } from '../../market/central-time.js';
import { holdRemovalDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { holdRequestedBy } from '../../market/purposes.js';
import { newException, type StoredException } from '../exceptions/exception.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { howItEnded, remarksIn } from '../orders/wording.js';
import type { HoldRun } from '../premise/hold-run.js';

const words = {
  paymentPlan: { paid: 'The payment plan was paid off', removal: 'SH002' },
  tampering: { paid: 'The tampering charges were paid', removal: 'SH003' },
};

function holdRemovalDue(
  market: Market,
  run: HoldRun,
  reason: NonNullable<HoldRun['reason']>,
  esiId: string,
): StoredException {
  const { order, isOutdated } = run.failed ?? {};
  const { type, at, id } = reason;
  const failed = order && (!isOutdated || order.date >= centralDate(at)) ? order : undefined;
  const dueAt = holdRemovalDeadline(market, at);
  const { paid, removal } = words[run.kind];
  const why =
    type === 'charges.paid'
      ? paid
      : 'A hold for a plan that is over, or for an earlier customer, has stood since';
  const soFar = failed
    ? `removal ${failed.reference} ${howItEnded(failed)}`
    : 'no request to remove the switch hold has left';
  return newException('holdRemovalDue', {
    about: { esiId, reference: failed?.reference ?? null },
    // A later plan, or a later hold, brings back one that was resolved.
    cause: type === 'charges.paid' ? (run.lastPayoff?.id ?? '') : `${run.lastPayoff?.id} ${id}`,
    causes: [],
    since: at,
    dueAt,
    message: `${why} ${formatForPeople(at)}, and ${soFar}. Send an ${removal} by ${formatForPeople(dueAt)}.`,
    remarks: remarksIn(failed?.reasons ?? []),
  });
}

function holdUnconfirmed(market: Market, run: HoldRun, order: OrderSummary): StoredException {
  const { name } = market.tdsp(order.tdsp);
  const dueAt = run.confirmationDueAt(order);
  const request = `${order.purpose} ${order.reference}`;
  const soFar =
    order.status === 'acknowledged' ? `${name} acknowledged ${request}` : `${request} went to ${name}`;
  const message = `${soFar}, but no 814_20 shows the hold ${holdRequestedBy(order.purpose) ? 'added' : 'removed'}. Ask whether it was.`;
  return newException('holdUnconfirmed', {
    about: order,
    cause: order.retailer,
    causes: [],
    since: dueAt,
    from: dueAt,
    dueAt,
    message,
  });
}

export function holdExceptions(market: Market, run: HoldRun, esiId: string): StoredException[] {
  // A late removal is a violation, so it is chased even before it is acknowledged.
  const exceptions = run.waiting
    .filter(
      ({ purpose, status }) =>
        !holdRequestedBy(purpose) ||
        (status === 'acknowledged' && run.state.hasTag('addWaiting') && !run.isOn),
    )
    .map((order) => holdUnconfirmed(market, run, order));
  if (run.state.hasTag('holdRemovalDue') && run.reason) {
    exceptions.push(holdRemovalDue(market, run, run.reason, esiId));
  }
  return exceptions;
}
