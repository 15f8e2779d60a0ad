import { centralDate, formatForPeople } from '../../market/central-time.js';
import { holdRemovalDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { holdRequestedBy } from '../../market/purposes.js';
import { newException, type StoredException } from '../exceptions/exception.js';
import type { Payoff } from '../family/happening.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { howItEnded } from '../orders/wording.js';
import type { HoldRun } from './hold-run.js';

const words = {
  paymentPlan: { paid: 'The payment plan was paid off', removal: 'SH002' },
  tampering: { paid: 'The tampering charges were paid', removal: 'SH003' },
};

function holdRemovalDue(market: Market, run: HoldRun, payoff: Payoff, esiId: string): StoredException {
  const { order, isOutdated } = run.failed ?? {};
  const failed = order && (!isOutdated || order.date >= centralDate(payoff.at)) ? order : undefined;
  const dueAt = holdRemovalDeadline(market, payoff.at);
  const cause = failed
    ? `removal ${failed.reference} ${howItEnded(failed)}`
    : 'no request to remove the switch hold has left';
  const { paid, removal } = words[run.kind];
  return newException('holdRemovalDue', {
    about: { esiId, reference: failed?.reference ?? null },
    // A later plan brings back one that was resolved.
    cause: run.lastPayoff?.id ?? '',
    since: payoff.at,
    dueAt,
    message: `${paid} ${formatForPeople(payoff.at)}, and ${cause}. Send an ${removal} by ${formatForPeople(dueAt)}.`,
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
    since: dueAt,
    from: dueAt,
    dueAt,
    message,
  });
}

export function holdExceptions(market: Market, run: HoldRun, esiId: string): StoredException[] {
  // A late removal is a violation, so it is chased even before it is acknowledged.
  const exceptions = run.waiting
    .filter(({ purpose, status }) => status === 'acknowledged' || !holdRequestedBy(purpose))
    .map((order) => holdUnconfirmed(market, run, order));
  if (run.state.hasTag('holdRemovalDue') && run.payoff) {
    exceptions.push(holdRemovalDue(market, run, run.payoff, esiId));
  }
  return exceptions;
}
