import { formatForPeople } from '../../market/central-time.js';
import type { Market } from '../../market/market.js';
import { holdRequestedBy, removalOf } from '../../market/purposes.js';
import { newException, type StoredException } from '../exceptions/exception.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { howItEnded, remarksIn } from '../orders/wording.js';
import { restraintWords } from './advice.js';
import type { HoldRun } from '../premise/hold-run.js';
import type { PremiseRun } from '../premise/premise-run.js';

const words = {
  paymentPlan: 'The payment plan was paid off',
  tampering: 'The tampering charges were paid',
};

function holdRemovalDue(
  premise: PremiseRun,
  run: HoldRun,
  { type, id }: NonNullable<HoldRun['reason']>,
): StoredException {
  const [{ esiId, deadlines }, failed] = [premise, run.failedRemoval];
  const { since: at, dueAt } = deadlines.termsFor(run);
  const [paid, removal] = [words[run.kind], removalOf[run.kind]];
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
    message: `${why} ${formatForPeople(at)}, and ${soFar}. Send an ${removal} by ${formatForPeople(dueAt)}.${restraintWords(premise, run.kind)}`,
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

export function holdExceptions(premise: PremiseRun, run: HoldRun): StoredException[] {
  // A late removal is a violation, so it is chased even before it is acknowledged.
  const exceptions = run.waiting
    .filter(
      ({ purpose, status }) =>
        !holdRequestedBy(purpose) ||
        (status === 'acknowledged' && run.state.hasTag('addWaiting') && !run.isOn),
    )
    .map((order) => holdUnconfirmed(premise.market, run, order));
  if (run.state.hasTag('holdRemovalDue') && run.reason) {
    exceptions.push(holdRemovalDue(premise, run, run.reason));
  }
  return exceptions;
}
