import { centralDate, formatForPeople, startOfDay } from '../../market/central-time.js';
import type { Instant, IsoDate } from '../../market/dates.js';
import { afterBusinessDays, holdRemovalDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { holdRequestedBy } from '../../market/purposes.js';
import { newException, type StoredException } from '../exceptions/exception.js';
import { only } from '../journal/entry.js';
import { hasFailed, sentAt, type OrderSummary } from '../orders/order-summary.js';
import { howItEnded } from '../orders/wording.js';
import { powerExceptions } from './power-exceptions.js';
import { bySendingOrder } from './power.js';
import { departureFrom, factsOfKind, holdAt, type PremiseState } from './premise.js';

const stands = (order: OrderSummary): boolean => !hasFailed(order) && order.status !== 'cancelled';

/** Whether the hold has been seen off since a time, or was last seen so and has not been asked for again. */
function isKnownOff({ holds, orders }: PremiseState, at: Instant): boolean {
  const last = holds.findLast((seen) => seen.at <= at);
  const asksAgain = (order: OrderSummary): boolean =>
    order.purpose === 'SH001' &&
    stands(order) &&
    order.date <= centralDate(at) &&
    sentAt(order) > (last?.at ?? 0);
  return (
    holds.some((seen) => seen.at >= at && !seen.held) || (last?.held === false && !orders.some(asksAgain))
  );
}

/** The removals for a plan. One from before it was paid off counts only while nothing has come after it. */
function removalsFor(
  { holds }: PremiseState,
  orders: readonly OrderSummary[],
  paidOn: IsoDate,
): OrderSummary[] {
  const lastAdd = orders.findLastIndex(
    (order) => order.purpose === 'SH001' && order.date < paidOn && stands(order),
  );
  const isStillOpen = (order: OrderSummary): boolean =>
    order.status !== 'confirmed' && !holds.some(({ at }) => at > sentAt(order));
  return orders
    .slice(lastAdd + 1)
    .filter((order) => order.purpose === 'SH002' && (order.date >= paidOn || isStillOpen(order)));
}

function holdRemovalDue(market: Market, premise: PremiseState): StoredException[] {
  const { esiId } = premise;
  const orders = premise.orders.toSorted(bySendingOrder);
  const payoffs = factsOfKind(premise, 'planPaid');
  for (const payoff of payoffs) {
    if (isKnownOff(premise, payoff.at) || (departureFrom(premise)?.at ?? -Infinity) >= payoff.at) continue;
    const removals = removalsFor(premise, orders, centralDate(payoff.at));
    if (removals.some((order) => order.sent && stands(order))) continue;

    const failed = removals.findLast(hasFailed);
    const tdsp = market.tdsp(orders.at(-1)?.tdsp ?? market.tdspServing(esiId)?.duns ?? '');
    const dueAt = holdRemovalDeadline(market, tdsp, payoff.at);
    const cause = failed
      ? `removal ${failed.reference} ${howItEnded(failed)}`
      : 'no request to remove the switch hold has left';
    const message = `The payment plan was paid off ${formatForPeople(payoff.at)}, and ${cause}. Send an SH002 by ${formatForPeople(dueAt)}.`;
    const about = { esiId, reference: failed?.reference ?? null };
    // A later plan brings back one that was resolved.
    return [newException('holdRemovalDue', { about, cause: payoffs.at(-1)?.id ?? '', dueAt, message })];
  }
  return [];
}

function holdUnconfirmed(market: Market, premise: PremiseState, order: OrderSummary): StoredException[] {
  const wanted = holdRequestedBy(order.purpose);
  const at = sentAt(order);
  if (
    wanted === null ||
    holdAt(premise, at) === wanted ||
    premise.holds.some((seen) => seen.at >= at && seen.held === wanted)
  ) {
    return [];
  }
  const tdsp = market.tdsp(order.tdsp);
  const dueAt = afterBusinessDays(tdsp, centralDate(at), market.deadlines.holdConfirmationBusinessDays);
  const message = `${tdsp.name} acknowledged ${order.purpose} ${order.reference}, but no 814_20 shows the hold ${wanted ? 'added' : 'removed'}. Ask whether it was.`;
  return [
    newException('holdUnconfirmed', { about: order, cause: order.retailer, from: dueAt, dueAt, message }),
  ];
}

function moveOutsDue(market: Market, premise: PremiseState): StoredException[] {
  const notices = only(premise.entries, '650_04').map(({ content }) => content);
  const cancelled = new Set(notices.filter(({ action }) => action === 'cancel').map(({ cites }) => cites));
  const leftAt = departureFrom(premise)?.at ?? -Infinity;
  return notices
    .filter(
      ({ action, reference, date }) =>
        action === 'terminate' && !cancelled.has(reference) && leftAt < startOfDay(date),
    )
    .map((notice) => {
      const tdsp = market.tdsp(notice.tdsp.duns);
      const dueAt = afterBusinessDays(tdsp, notice.date, market.deadlines.moveOutBusinessDays);
      const message = `${tdsp.name} gave notice on ${notice.date} that service is terminated. Send a move-out (814_24) by the end of ${centralDate(dueAt - 1)}, and record it.`;
      return newException('moveOutDue', { about: notice, cause: notice.tdsp.duns, dueAt, message });
    });
}

/** The exceptions that take more than one order to see. */
export function premiseExceptions(market: Market, premise: PremiseState): StoredException[] {
  let exceptions = powerExceptions(market, premise);
  for (const order of premise.orders) {
    if (order.status === 'acknowledged') exceptions.push(...holdUnconfirmed(market, premise, order));
  }
  if (premise.entries.length > 0) {
    exceptions = exceptions.concat(holdRemovalDue(market, premise), moveOutsDue(market, premise));
  }
  return exceptions;
}
