import { centralDate, formatForPeople } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { cutsPower, isNonPayDisconnect, isReconnect } from '../../market/purposes.js';
import { factKeys, standingMoratoriums } from '../facts/family.js';
import type { Journal } from '../journal/journal.js';
import { placeInQueue, requestsWith, type RequestEntry } from '../orders/chain.js';
import { orderKeys } from '../orders/keys.js';
import type { OrderSummary } from '../orders/order-summary.js';
import type { QueuedRequest } from '../outbox/items.js';
import type { PremiseRun } from '../premise/premise-run.js';
import { objectionsTo, objectionToDate } from './objections.js';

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
export const keysForLastCheck = ({ content: { cites } }: RequestEntry, premise: PremiseRun): string[] => [
  factKeys.moratoriums,
  ...(cites === null ? [] : [orderKeys.order(cites)]),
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
  const { content: request, meta } = entry;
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
  const { dispatch } = meta;
  if (!dispatch || !cutsPower(request.purpose)) return null;
  const isNonPay = isNonPayDisconnect(request.purpose);

  // A clearance's reconnect is meant to go with it.
  const reconnect = isNonPay && reconnectSince(journal, entry, premise);
  if (reconnect) return `Reconnect ${reconnect.reference} was requested before it left.`;

  const { arrival } = premise.customer;
  if (arrival && arrival.id !== dispatch.customer) {
    return `A new customer came ${formatForPeople(arrival.at)}, which was not known when this was asked for.`;
  }

  const { market } = journal.rules;
  const circumstances = {
    market,
    premise,
    moratoriums: standingMoratoriums(journal),
    now,
    madeAt: dispatch.queuedAt,
    county: dispatch.county,
    staffedOnWeekends: item.staffedOnWeekends,
  };
  const objections = [
    ...objectionsTo(request, circumstances),
    ...(isNonPay ? objectionToDate(request.requestedDate, now) : []),
  ];
  return objections.find(({ concern }) => !concern || !dispatch.confirmed.includes(concern))?.cause ?? null;
}

/** Whether a reconnect has waited in the outbox past its date, which would get it rejected. */
export const isStaleReconnect = ({ content }: RequestEntry, now: Instant): boolean =>
  content.action === 'original' &&
  isReconnect(content.purpose) &&
  (content.requestedDate ?? '') < centralDate(now);
