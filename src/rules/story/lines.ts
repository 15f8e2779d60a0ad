import type { OrderRequest } from '../../edi/messages.js';
import { centralDate, formatForPeople, formatIfKnown, startOfDay } from '../../market/central-time.js';
import { countyNamed } from '../../market/counties.js';
import { compareText, type Instant } from '../../market/dates.js';
import { describePurpose } from '../../market/purposes.js';
import { historyOfEntries } from '../families.js';
import type { Move } from '../family/happening.js';
import { historyAt, historyOfMessage, type HistoryEntry } from '../family/history.js';
import { dataOfKind, type StateRecord } from '../family/record.js';
import { exactTimeOf, is, only, timeOf, type Entry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { keys } from '../journal/keys.js';
import type { RequestEntry, ResponseEntry } from '../orders/chain.js';
import { runOrderWith } from '../orders/find-order.js';
import { chainHistory, entriesAbout } from '../orders/order-history.js';
import { orderKind } from '../orders/order-record.js';
import { bySendingOrder } from '../orders/order-summary.js';
import { parkedResponseKind } from '../orders/parked-response.js';
import { reaches } from '../premise/bars.js';
import { isTimed } from '../premise/deadline-log.js';
import type { Power } from '../premise/power.js';
import type { PremiseRun } from '../premise/premise-run.js';
import { powerWords } from '../premise/premise.js';
import type { Moment } from '../premise/timeline.js';

/** One event of a story, before it is known whose it is. */
export interface Line extends HistoryEntry {
  order?: string | null;
  entry?: Entry;
  assumed?: true;
  /** With which a new customer came, if any move shows it. */
  arrival?: Move | null;
}

/** What has a date and no time is put at midnight, or next to what came before it. */
export const isGuessed = (moment: Moment): boolean =>
  moment.type !== 'moratorium.began' &&
  (!isTimed(moment) || (!('placed' in moment) && moment.at === startOfDay(centralDate(moment.at))));

/** Gives a function that adds a line whenever the power, what is owed or the customer has changed by some time. */
export function narrator(lines: Line[]): (premise: PremiseRun, at: Instant, isAssumed?: boolean) => void {
  let before = {
    power: 'on' as Power,
    owedSince: Infinity,
    isOwed: false,
    arrival: null as Move | null,
    isGone: false,
  };
  return ({ power, owedSince, customer }, at, isAssumed) => {
    const { arrival, departure } = customer;
    const after = {
      power,
      owedSince: owedSince ?? Infinity,
      isOwed: (owedSince ?? Infinity) <= at,
      arrival,
      isGone: departure !== null,
    };
    const tell = (type: string, summary: string, when = at): unknown =>
      lines.push({
        ...historyAt(when, type, null, summary),
        ...(isAssumed && when === at && { assumed: true }),
        arrival: arrival === before.arrival ? null : arrival,
      });
    // The date for which a reconnect was booked may have come in between.
    const wasOwed = before.owedSince <= at;
    if (wasOwed && !before.isOwed) tell('power', 'Power is owed', before.owedSince);
    if (arrival !== before.arrival || (before.isGone && !after.isGone)) tell('customer', 'A new customer');
    if (power !== before.power) tell('power', powerWords[power]);
    if (after.isOwed !== wasOwed) tell('power', after.isOwed ? 'Power is owed' : 'Power is no longer owed');
    before = after;
  };
}

function outboxLines({ meta: { dispatch }, content }: RequestEntry): Line[] {
  if (!dispatch) return [];
  const { queuedAt, sentAt, sentBy, noticeIssuedOn, heldBack, redated } = dispatch;
  const notes = [
    noticeIssuedOn && `The customer's notice was issued on ${noticeIssuedOn}.`,
    redated && `It was still queued ${formatForPeople(redated.at)}, so it asks for ${content.requestedDate}.`,
    sentAt !== undefined &&
      !heldBack &&
      `Queued ${formatForPeople(queuedAt)}, and handed to the gateway${sentBy ? ` by ${sentBy}` : ''}.`,
  ];
  return notes.flatMap((summary) =>
    summary ? historyAt(sentAt ?? queuedAt, 'outbox', content.reference, summary) : [],
  );
}

/** Among other orders' lines, a response must name its order. One that reports no work is placed when it was sent. */
function asResponse(
  line: HistoryEntry,
  entry: ResponseEntry,
  { purpose, reference }: OrderRequest,
  askedAt: Instant,
): HistoryEntry {
  const sentAt = entry.content.answer === 'complete' ? null : exactTimeOf(entry);
  const summary = `${describePurpose(purpose)} ${reference}. ${line.summary}`;
  return {
    ...line,
    summary,
    at:
      line.at ??
      formatIfKnown(
        sentAt !== null && sentAt >= askedAt && centralDate(sentAt) === line.date ? sentAt : null,
      ),
  };
}

export function linesOfOrders(
  journal: Journal,
  records: readonly StateRecord[],
  entries: readonly Entry[],
): Line[] {
  const byText = new Map(entries.map((entry) => [entry.text, entry]));
  const orders = dataOfKind(records, orderKind).sort(bySendingOrder);
  return orders.flatMap(({ reference: order, retailer }) => {
    const run = runOrderWith(journal, order, { only: retailer });
    if (!run) return [];
    const own = chainHistory(journal, run, true).flatMap((line): Line[] => {
      const entry = byText.get(line.edi ?? '');
      if (entry && is(entry, '650_02')) {
        return [{ ...asResponse(line, entry, run.details, timeOf(run.chain.original.request)), entry }];
      }
      return [{ ...line, entry }, ...(entry && is(entry, '650_01') ? outboxLines(entry) : [])];
    });
    const resolutions = entriesAbout(journal, run).filter(({ content }) => content && 'ownerKey' in content);
    return [...own, ...linesOfEntries(journal, resolutions)].map((line) => ({ ...line, order }));
  });
}

const isUntimedFact = (entry: Entry): boolean =>
  is(entry, 'fact') && entry.content.at === startOfDay(centralDate(entry.content.at));

export const linesOfEntries = ({ rules }: Journal, entries: readonly Entry[]): Line[] =>
  entries
    .flatMap((entry) =>
      historyOfEntries(rules.market, [entry], true).map((line) => ({
        ...line,
        entry,
        ...(isUntimedFact(entry) && { assumed: true as const }),
      })),
    )
    .sort((a, b) => compareText(a.reference ?? '', b.reference ?? ''));

export const linesOfParked = (journal: Journal, records: readonly StateRecord[]): Line[] =>
  dataOfKind(records, parkedResponseKind).flatMap(({ reference, order }) =>
    only(journal.under(keys.fromTdsp(reference)), '650_02').map((entry) => {
      const summary = `${describePurpose(order.purpose)} ${order.reference} is ${order.status}, though the book lacks its request`;
      return { ...historyOfMessage(entry, summary, true), entry };
    }),
  );

export function linesOfMoratoriums(entries: readonly Entry[], { history, orders }: PremiseRun): Line[] {
  return history.moratoriums
    .filter((one) => orders.some(({ order }) => reaches(one, order)))
    .map(({ id, county, from, to, cause }) => ({
      date: from,
      at: null,
      type: 'fact',
      reference: id,
      summary: `${cause ? 'Heat advisory' : 'Weather moratorium'} in ${countyNamed(county)} County, until ${to}`,
      entry: only(entries, 'moratorium').find(({ content }) => content.id === id),
    }));
}
