import type { OrderRequest } from '../../edi/messages.js';
import { rowOf } from '../../machines/power-table.js';
import { centralDate, formatForPeople, formatIfKnown, formatInstant } from '../../market/central-time.js';
import { countyNamed } from '../../market/counties.js';
import { compareText, type Instant, type IsoDate } from '../../market/dates.js';
import { describePurpose } from '../../market/purposes.js';
import { toDeadline, type Deadline, type DeadlineKind } from '../deadlines/deadline.js';
import { historyOfEntries } from '../families.js';
import type { Move } from '../family/happening.js';
import { historyAt, historyOfMessage, inTimeOrder, type HistoryEntry } from '../family/history.js';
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
import type { PremiseSources } from '../premise-state.js';
import { reaches } from '../premise/bars.js';
import type { Power } from '../premise/power.js';
import type { PremiseRun } from '../premise/premise-run.js';
import { powerWords, summaryOf, type PremiseSummary } from '../premise/premise.js';

/** One thing that happened at a premise, with how the book came to know of it. */
export interface StoryEvent extends HistoryEntry {
  /** The BGN02 of the order that it belongs to, if any. */
  order: string | null;
  /** Counts the premise's customers, from 1 for the first that the book knows of. */
  customer: number;
  /** When the book learnt of it. Null for what follows from other events, and for what format 1 stored. */
  learntAt: string | null;
  /** Who told the book. */
  by: string | null;
  /** The file that it came in. */
  file: string | null;
}

/** What happened at a premise between two dates. */
export interface Story {
  /** As it stands now. */
  premise: PremiseSummary;
  from: string | null;
  to: string | null;
  /** When this was put together. */
  at: string;
  /** In the order in which they happened. Those of type `power` and `customer` are what the machines made of the rest. */
  events: StoryEvent[];
  /** Those that were running at any time between the dates, as they began. A TDSP's for a disconnect or a hold come last. */
  deadlines: Deadline[];
  /** Where `pair` and `owed` stand for the disconnect that matters most, such as `owed.paid`. Empty if there is none. */
  states: string[];
}

/** A program written for 1.1 may take a TDSP's first deadline for its reconnect's. */
const comeLast: readonly DeadlineKind[] = ['workDisconnect', 'removeHold'];

/** The references whose chains `storyOf` reads. */
export const ordersInStory = (records: readonly StateRecord[]): string[] => [
  ...dataOfKind(records, orderKind).map(({ reference }) => reference),
  ...dataOfKind(records, parkedResponseKind).map(({ reference }) => reference),
];

type Line = HistoryEntry & Partial<Pick<StoryEvent, 'order'>> & { entry?: Entry };

/** Gives a function that adds a line whenever the power, what is owed or the customer has changed by some time. */
function narrator(lines: Line[]): (premise: PremiseRun, at: Instant) => void {
  let before = {
    power: 'on' as Power,
    owedSince: Infinity,
    isOwed: false,
    arrival: null as Move | null,
    isGone: false,
  };
  return ({ power, owedSince, customer }, at) => {
    const { arrival, departure } = customer;
    const after = {
      power,
      owedSince: owedSince ?? Infinity,
      isOwed: (owedSince ?? Infinity) <= at,
      arrival,
      isGone: departure !== null,
    };
    const tell = (type: string, summary: string, when = at): unknown =>
      lines.push(historyAt(when, type, null, summary));
    // The date for which a reconnect was booked may have come in between.
    const wasOwed = before.owedSince <= at;
    if (wasOwed && !before.isOwed) tell('power', 'Power is owed', before.owedSince);
    if (arrival !== before.arrival || (before.isGone && !after.isGone)) tell('customer', 'A new customer');
    if (power !== before.power) tell('power', powerWords[power]);
    if (after.isOwed !== wasOwed) tell('power', after.isOwed ? 'Power is owed' : 'Power is no longer owed');
    before = after;
  };
}

/** Of the last disconnect that shows an exception, or else is live, or else of any. */
function statesOf({ disconnects: { live, byOrder } }: PremiseRun): string[] {
  const { pair, owed } =
    live.findLast(({ alarm }) => alarm) ?? live.at(-1) ?? [...byOrder.values()].at(-1) ?? {};
  return pair && owed ? [`pair.${rowOf(pair)}`, `owed.${owed.path}`] : [];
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

function linesOfOrders(journal: Journal, records: readonly StateRecord[], entries: readonly Entry[]): Line[] {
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

const linesOfEntries = ({ rules }: Journal, entries: readonly Entry[]): Line[] =>
  entries
    .flatMap((entry) => historyOfEntries(rules.market, [entry], true).map((line) => ({ ...line, entry })))
    .sort((a, b) => compareText(a.reference ?? '', b.reference ?? ''));

const linesOfParked = (journal: Journal, records: readonly StateRecord[]): Line[] =>
  dataOfKind(records, parkedResponseKind).flatMap(({ reference, order }) =>
    only(journal.under(keys.fromTdsp(reference)), '650_02').map((entry) => {
      const summary = `${describePurpose(order.purpose)} ${order.reference} is ${order.status}, though the book lacks its request`;
      return { ...historyOfMessage(entry, summary, true), entry };
    }),
  );

function linesOfMoratoriums(entries: readonly Entry[], { history, orders }: PremiseRun): Line[] {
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

/** A move counts from the start of its day, and so comes before whatever tells of it. */
function numbered(lines: readonly Line[], arrivals: readonly Line[]): StoryEvent[] {
  const all = [...lines];
  for (const arrival of arrivals) {
    const isLater = ({ date, at }: Line): boolean =>
      date > arrival.date ||
      (date === arrival.date && (at === null || Date.parse(at) >= Date.parse(arrival.at ?? at)));
    all.splice(all.some(isLater) ? all.findIndex(isLater) : all.length, 0, arrival);
  }
  let customer = all[0]?.type === 'customer' ? 0 : 1;
  return all.map(({ entry, order = null, ...line }) => ({
    ...line,
    order,
    customer: line.type === 'customer' ? ++customer : customer,
    learntAt: formatIfKnown(entry?.learntAt || null),
    by: entry?.meta.by ?? null,
    file: entry?.meta.file ?? null,
  }));
}

/** @param known - The premise, all of its records, and the entries that were read for them. */
export function storyOf(
  journal: Journal,
  known: { sources: PremiseSources; records: readonly StateRecord[]; entries: readonly Entry[] },
  { from, to }: { from?: IsoDate; to?: IsoDate },
  now: Instant,
): Story {
  const { sources, records, entries } = known;
  const conclusions: Line[] = [];
  const narrate = narrator(conclusions);
  const run = sources.run({ watch: (premise, { at }) => narrate(premise, at) });
  narrate(run, Math.max(now, run.timeline.at(-1)?.at ?? now));
  const lines = inTimeOrder([
    ...linesOfMoratoriums(entries, run),
    ...linesOfOrders(journal, records, entries),
    ...linesOfParked(journal, records),
    ...linesOfEntries(journal, journal.under(keys.premise(sources.esiId))),
    ...conclusions.filter(({ type }) => type === 'power'),
  ]);
  const overlaps = (first: IsoDate, last: IsoDate): boolean =>
    first <= (to ?? first) && last >= (from ?? last);
  return {
    premise: summaryOf(run, now),
    from: from ?? null,
    to: to ?? null,
    at: formatInstant(now),
    events: numbered(
      lines,
      conclusions.filter(({ type }) => type === 'customer'),
    ).filter(({ date }) => overlaps(date, date)),
    deadlines: run.deadlines.all
      .sort((a, b) => Number(comeLast.includes(a.kind)) - Number(comeLast.includes(b.kind)))
      .map((one) => toDeadline(run.market, run.esiId, one, now))
      .filter(({ since, endedAt }) => overlaps(since.slice(0, 10), endedAt?.slice(0, 10) ?? '9999')),
    states: statesOf(run),
  };
}
