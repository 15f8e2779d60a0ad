import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { cutsPower, isNonPayDisconnect, isReconnect } from '../../market/purposes.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { keys } from '../journal/keys.js';
import { placeInQueue, requestsWith, type RequestEntry } from '../state/chain.js';
import type { OrderSummary } from '../state/order-summary.js';
import type { Power } from '../state/power.js';
import { loadMoratoriums, loadPremise, objectionsTo, objectionToDate } from './guards.js';
import type { QueuedRequest } from './outbox-items.js';

/** A reconnect for a queued disconnect, or any other at its premise that was asked for after it. */
async function reconnectSince(
  journal: JournalDraft,
  queued: RequestEntry,
  { pairs, reconnects }: Power,
): Promise<OrderSummary | undefined> {
  const own =
    pairs.find(({ disconnect }) => disconnect.reference === queued.content.reference)?.reconnects ?? [];
  await journal.load(reconnects.filter(({ left }) => !left).map(({ reference }) => keys.order(reference)));
  const isLater = ({ left, time, reference }: OrderSummary): boolean =>
    left
      ? (time ?? 0) > (queued.meta.dispatch?.queuedAt ?? 0)
      : requestsWith(journal, reference).some((other) => placeInQueue(other) > placeInQueue(queued));
  return reconnects.find((order) => order.status !== 'cancelled' && (own.includes(order) || isLater(order)));
}

/** Why a queued request should not leave after all, or null if it should. */
export async function reasonToWithdraw(
  journal: JournalDraft,
  entry: RequestEntry,
  item: QueuedRequest,
  now: Instant,
): Promise<string | null> {
  const { content: request, meta } = entry;
  if (request.cites !== null) {
    await journal.load([keys.order(request.cites)]);
    const isWithdrawn = requestsWith(journal, request.cites).some(
      (cited) => cited.meta.dispatch?.withdrawn && cited.content.retailer.duns === request.retailer.duns,
    );
    if (!isWithdrawn) return null;
    // If some other disconnect holds the power off, the TDSP's answer is worth more than our silence.
    const isStillNeeded =
      isReconnect(request.purpose) &&
      request.action === 'original' &&
      (await loadPremise(journal, request.esiId)).power.disconnected;
    return isStillNeeded ? null : `${request.cites}, which it cites, was withdrawn before it left.`;
  }
  const { dispatch } = meta;
  if (!dispatch || !cutsPower(request.purpose)) return null;
  const isNonPay = isNonPayDisconnect(request.purpose);

  const premise = await loadPremise(journal, request.esiId);
  // A clearance's reconnect is meant to go with it.
  const reconnect = isNonPay && (await reconnectSince(journal, entry, premise.power));
  if (reconnect) return `Reconnect ${reconnect.reference} was requested before it left.`;

  const { market } = journal.rules;
  const circumstances = {
    market,
    premise,
    moratoriums: await loadMoratoriums(journal),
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
