import { centralDate, formatForPeople } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { isNonPayDisconnect, isReconnect } from '../../market/purposes.js';
import { whyNoLonger } from '../automatic/remedies.js';
import { standingMoratoriums } from '../facts/family.js';
import type { Journal } from '../journal/journal.js';
import type { QueuedRequest } from '../journal/outbox-items.js';
import { placeInQueue, requestsWith, type RequestEntry } from '../orders/chain.js';
import { orderKeys } from '../orders/keys.js';
import type { OrderSummary } from '../orders/order-summary.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { GuardContext, Objection } from './objection.js';
import { isGuarded, keysForGuards, objectionsTo, objectionToDate } from './objections.js';

/** A reconnect for a queued disconnect, or any other at its premise that was asked for after it. */
function reconnectSince(
  journal: Journal,
  queued: RequestEntry,
  premise: PremiseRun,
): OrderSummary | undefined {
  const isLater = ({ sent, time, reference }: OrderSummary): boolean =>
    sent
      ? (time ?? 0) > (queued.meta.dispatch?.queuedAt ?? 0)
      : requestsWith(journal, reference).some((other) => placeInQueue(other) > placeInQueue(queued));
  return reconnectsAt(premise).find(
    (order) => order.status !== 'cancelled' && (order.cites === queued.content.reference || isLater(order)),
  );
}

const reconnectsAt = ({ orders }: PremiseRun): OrderSummary[] =>
  orders.map(({ order }) => order).filter(({ purpose }) => isReconnect(purpose));

/** The keys that `reasonToWithdraw` reads. */
export const keysForLastCheck = (
  { content, meta }: RequestEntry,
  premise: PremiseRun,
  now: Instant,
): string[] => [
  ...keysForGuards(content, meta.dispatch?.county, now),
  ...(content.cites === null ? [] : [orderKeys.order(content.cites)]),
  ...reconnectsAt(premise)
    .filter(({ sent }) => !sent)
    .map(({ reference }) => orderKeys.order(reference)),
];

/**
 * Why a queued request should not leave after all, or null if it should.
 * @param premise - As it would be without the request.
 */
export function reasonToWithdraw(
  journal: Journal,
  entry: RequestEntry,
  item: QueuedRequest,
  premise: PremiseRun,
  now: Instant,
): string | null {
  const request = entry.content;
  if (entry.meta.dispatch?.automatic) return automaticObjection(entry, premise, now);
  if (request.cites !== null) {
    const isWithdrawn = requestsWith(journal, request.cites).some(
      (cited) => cited.meta.dispatch?.withdrawn && cited.content.retailer.duns === request.retailer.duns,
    );
    if (!isWithdrawn) return null;
    // If some other disconnect holds the power off, the TDSP's answer is worth more than our silence.
    const isStillNeeded =
      isReconnect(request.purpose) && request.action === 'original' && premise.power === 'off';
    return isStillNeeded ? null : `${request.cites}, which it cites, was withdrawn before it left.`;
  }
  // A clearance's reconnect is meant to go with it.
  const isNonPay = isNonPayDisconnect(request.purpose);
  const reconnect = isNonPay && reconnectSince(journal, entry, premise);
  if (reconnect) return `Reconnect ${reconnect.reference} was requested before it left.`;
  const objections = [
    ...standingObjections(journal, entry, premise, item, now),
    ...(isNonPay ? objectionToDate(request.requestedDate, now) : []),
  ];
  return objections[0]?.cause ?? null;
}

/** Why a request that the book queued by itself should not leave now, if it is one and should not. */
export function automaticObjection(
  { content, meta: { dispatch } }: RequestEntry,
  premise: PremiseRun,
  now: Instant,
): string | null {
  if (!dispatch?.automatic) return null;
  return whyNoLonger(
    premise,
    content.purpose,
    content.cites ?? dispatch.undoes ?? null,
    dispatch.automatic.setting,
    now,
  );
}

/** What the guards say of our own request now, less what was confirmed when it was made. */
export function standingObjections(
  journal: Journal,
  { content: request, meta: { dispatch } }: RequestEntry,
  premise: PremiseRun,
  retailer: GuardContext['retailer'],
  now: Instant,
): Objection[] {
  if (!dispatch || !isGuarded(request)) return [];
  const { market } = journal.rules;
  const objections = objectionsTo(request, {
    market,
    premise,
    moratoriums: standingMoratoriums(journal, keysForGuards(request, dispatch.county, now)),
    now,
    dispatch,
    retailer,
  });
  const { arrival } = premise.customer;
  const names = arrival ? [arrival.id, arrival.otherId ?? arrival.id] : [];
  const wasKnown = (known: readonly (string | undefined)[]): boolean =>
    names.some((name) => known.includes(name));
  if (arrival && !wasKnown([dispatch.customer, ...dispatch.confirmed])) {
    const cause = `A new customer came ${formatForPeople(arrival.at)}, which was not known when this was asked for.`;
    objections.unshift({ code: 'newCustomer', cause, remedy: '' });
  }
  // A fact and a meter read may tell of one arrival, which either name confirms.
  const confirmed = wasKnown(dispatch.confirmed) ? [...dispatch.confirmed, ...names] : dispatch.confirmed;
  return objections.filter(({ concern }) => !concern || !confirmed.includes(concern));
}

/** Whether a reconnect has waited in the outbox past its date, which would get it rejected. */
export const isStaleReconnect = ({ content }: RequestEntry, now: Instant): boolean =>
  content.action === 'original' &&
  isReconnect(content.purpose) &&
  (content.requestedDate ?? '') < centralDate(now);
