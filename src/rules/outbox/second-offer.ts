import type { Delimiters } from '../../edi/x12/types.js';
import type { Instant, IsoDate } from '../../market/dates.js';
import type { Layout } from '../../market/layout.js';
import { isReconnect } from '../../market/purposes.js';
import { verdictsOn, wasAccepted } from '../acknowledgements/verdicts.js';
import { automaticObjection, isStaleReconnect, standingObjections } from '../guards/last-check.js';
import { isGuarded } from '../guards/objections.js';
import { decodeStoredText, entryOfTransaction, is } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { chainOf, type RequestEntry } from '../orders/chain.js';
import { OrderRun } from '../orders/run-order.js';
import type { PremiseRun } from '../premise/premise-run.js';
import { storedTextOf } from '../requests/stored-text.js';

/** What becomes of a request whose interchange was claimed and never confirmed. It may have reached the TDSP. */
export type SecondOffer =
  | { fate: 'offer' }
  /** The TDSP has it, and its date is past. */
  | { fate: 'delivered' }
  /** It must not be sent now, and counts as sent all the same. */
  | { fate: 'holdBack'; reason: string }
  | { fate: 'withdraw'; reason: string }
  /** It is a reconnect that cannot go as it is, so another takes its place. */
  | { fate: 'renew'; reason: string };

/** Whether `secondOffer` could decide anything but to offer it. */
export const needsSecondLook = (entry: RequestEntry, now: Instant): boolean =>
  isGuarded(entry.content) || entry.meta.dispatch?.automatic !== undefined || isStaleReconnect(entry, now);

/** The TDSP turns these down by itself, and no one is harmed. */
const leftToTdsp = ['disconnectPending', 'responseMissing', 'notStaffed'];

/** @param premise - As it would be without the request. */
export function secondOffer(
  journal: Journal,
  entry: RequestEntry,
  premise: PremiseRun,
  now: Instant,
): SecondOffer {
  const reason = automaticObjection(entry, premise, now);
  if (reason !== null) return { fate: 'holdBack', reason };
  if (!isStaleReconnect(entry, now)) {
    const objection = standingObjections(journal, entry, premise, { staffedOnWeekends: true }, now).find(
      ({ code }) => !leftToTdsp.includes(code),
    );
    return objection ? { fate: 'holdBack', reason: objection.cause } : { fate: 'offer' };
  }
  return fateInDoubt(journal, entry, 'Its date passed before its sending was confirmed');
}

/** What becomes of a request that may have left, and must not leave again as it is. */
export function fateInDoubt(journal: Journal, entry: RequestEntry, reason: string): SecondOffer {
  const run = new OrderRun(journal, chainOf(journal, entry));
  if (run.state.status !== 'pending' || wasAccepted(verdictsOn(journal, entry))) return { fate: 'delivered' };
  const { action, purpose } = entry.content;
  // A second reconnect may cost a fee, but none at all leaves a customer in the dark.
  if (action !== 'original' || !isReconnect(purpose)) return { fate: 'holdBack', reason: `${reason}.` };
  return run.unanswered.some(({ content }) => content.action === 'cancel')
    ? { fate: 'withdraw', reason: `${reason}, and it has been cancelled.` }
    : { fate: 'renew', reason };
}

/** A copy of a reconnect, under a reference of its own, since the TDSP may have the first. */
export function renewed(
  { content, meta }: RequestEntry,
  reference: string,
  today: IsoDate,
  layout: Layout,
  delimiters: Delimiters,
): RequestEntry {
  const requestedDate = (content.requestedDate ?? '') > today ? content.requestedDate : today;
  const text = storedTextOf({ ...content, reference, date: today, requestedDate }, layout, delimiters);
  const dispatch = meta.dispatch && { ...meta.dispatch, idempotencyKey: undefined };
  const entry = {
    ...entryOfTransaction(decodeStoredText(text, layout)),
    meta: { component: delimiters.component, dispatch },
  };
  if (!is(entry, '650_01')) {
    throw new Error(`Reconnect ${content.reference} cannot be read back as ${reference}.`);
  }
  return entry;
}
