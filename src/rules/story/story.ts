import { rowOf } from '../../machines/power-table.js';
import { formatIfKnown, formatInstant } from '../../market/central-time.js';
import type { Instant, IsoDate } from '../../market/dates.js';
import { toDeadline, type Deadline, type DeadlineKind } from '../deadlines/deadline.js';
import { inTimeOrder, type HistoryEntry } from '../family/history.js';
import { dataOfKind, type StateRecord } from '../family/record.js';
import type { Entry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { keys } from '../journal/keys.js';
import { orderKind } from '../orders/order-record.js';
import { parkedResponseKind } from '../orders/parked-response.js';
import type { PremiseSources } from '../premise-state.js';
import { timeOf } from '../premise/deadline-log.js';
import { ordinaryPremise } from '../premise/premise-record.js';
import type { PremiseRun } from '../premise/premise-run.js';
import { summaryOf, type PremiseSummary } from '../premise/premise.js';
import type { Moment } from '../premise/timeline.js';
import {
  isGuessed,
  linesOfEntries,
  linesOfMoratoriums,
  linesOfOrders,
  linesOfParked,
  narrator,
  type Line,
} from './lines.js';
import { accountOf, Owners } from './owners.js';

/** One thing that happened at a premise, with how the book came to know of it. */
export interface StoryEvent extends HistoryEntry {
  /** The BGN02 of the order that it belongs to, if any. */
  order: string | null;
  /** Counts the premise's customers, from 1 for the first that the book knows of. 0 is someone who asked to come, and has not. */
  customer: number;
  /** When the book learnt of it. Null for what follows from other events, and for what format 1 stored. */
  learntAt: string | null;
  /** Who told the book. */
  by: string | null;
  /** The file that it came in. */
  file: string | null;
  /** Present if the book has only its date, so that its time of day is a guess. */
  assumed?: true;
}

/** Which part of a premise's story to tell. */
export interface StoryOptions {
  from?: string;
  to?: string;
  /** Only what is this customer's, by their number. Everyone's unless given. */
  customer?: number;
}

/** What happened at a premise between two dates. */
export interface Story {
  /** As it stands now. For a customer who has been followed by another, as it stood just before that. */
  premise: PremiseSummary;
  /** The one that was asked for, and how many the book knows of. */
  customer: number | null;
  customers: number;
  from: string | null;
  to: string | null;
  /** When this was put together. */
  at: string;
  /** In the order in which they happened. Those of type `power` and `customer` are what the machines made of the rest. */
  events: StoryEvent[];
  /** Those that were running at any time between the dates, as they began. A TDSP's for a disconnect or a hold come last. */
  deadlines: (Deadline & {
    /** Present if the book has only the date of either, so that its time of day is a guess. */
    assumedTimes?: ('since' | 'endedAt')[];
  })[];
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

/** Of the last disconnect that shows an exception, or else is live, or else of any. One that is over says nothing of a cut by no order. */
function statesOf({ disconnects: { live, byOrder }, serviceCut }: PremiseRun): string[] {
  const { pair, owed } =
    live.findLast(({ alarm }) => alarm) ??
    live.at(-1) ??
    (serviceCut ? undefined : [...byOrder.values()].at(-1)) ??
    {};
  return pair && owed ? [`pair.${rowOf(pair)}`, `owed.${owed.path}`] : [];
}

function deadlinesOf(run: PremiseRun, now: Instant): Story['deadlines'] {
  const { all, moments } = run.deadlines;
  /** Several things can share a time, so the deadline's own speaks first. */
  const isGuess = (at: Instant | null, own: Moment | undefined): boolean =>
    own && timeOf(own) === at
      ? isGuessed(own)
      : run.timeline.some((moment) => timeOf(moment) === at && isGuessed(moment));
  return all
    .map((one, index) => {
      const assumedTimes = [
        // A disconnect's days count from a date, which is no guess.
        ...(one.kind !== 'workDisconnect' && isGuess(one.since, moments[index]?.began)
          ? (['since'] as const)
          : []),
        ...(isGuess(one.endedAt, moments[index]?.ended) ? (['endedAt'] as const) : []),
      ];
      return {
        ...toDeadline(run.market, run.esiId, one, now),
        ...(assumedTimes.length > 0 && { assumedTimes }),
      };
    })
    .sort((a, b) => Number(comeLast.includes(a.kind)) - Number(comeLast.includes(b.kind)));
}

const eventOf = ({ entry, arrival, order = null, ...line }: Line, customer: number): StoryEvent => ({
  ...line,
  order,
  customer,
  learntAt: formatIfKnown(entry?.learntAt || null),
  by: entry?.meta.by ?? null,
  file: entry?.meta.file ?? null,
});

/** @param known - The premise, all of its records, and the entries that were read for them. */
export function storyOf(
  journal: Journal,
  known: { sources: PremiseSources; records: readonly StateRecord[]; entries: readonly Entry[] },
  { from, to, customer }: StoryOptions,
  now: Instant,
): Story {
  const { sources, records, entries } = known;
  const conclusions: Line[] = [];
  const narrate = narrator(conclusions);
  const isArrival = ({ type }: Line): boolean => type === 'customer';
  /** By how many customers had come, the premise as it last stood. */
  const standings: PremiseSummary[] = [];
  const run = sources.run({
    watch(premise, moment) {
      narrate(premise, moment.at, isGuessed(moment));
      if (customer !== undefined) {
        standings[conclusions.filter(isArrival).length] = summaryOf(premise, moment.at);
      }
    },
  });
  narrate(run, Math.max(now, run.timeline.at(-1)?.at ?? now));
  const lines = inTimeOrder([
    ...linesOfMoratoriums(entries, run),
    ...linesOfOrders(journal, records, entries),
    ...linesOfParked(journal, records),
    ...linesOfEntries(journal, journal.under(keys.premise(sources.esiId))),
    ...conclusions.filter((line) => !isArrival(line)),
  ]);
  const owners = new Owners(run, lines, conclusions.filter(isArrival));
  const isTheirs = (owner: number): boolean => owner === (customer ?? owner);
  const theirs = owners.lines.filter((line) => isTheirs(owners.of(line)));
  const followers = owners.count - (customer ?? owners.count);
  const standing =
    followers <= 0
      ? summaryOf(run, now)
      : (standings.at(-1 - followers) ?? summaryOf(ordinaryPremise(run.esiId), now));
  const overlaps = (first: IsoDate, last: IsoDate): boolean =>
    first <= (to ?? first) && last >= (from ?? last);
  return {
    premise:
      customer === undefined
        ? standing
        : { ...standing, account: theirs.map(accountOf).findLast(Boolean) ?? null },
    customer: customer ?? null,
    customers: owners.count,
    from: from ?? null,
    to: to ?? null,
    at: formatInstant(now),
    events: theirs.filter(({ date }) => overlaps(date, date)).map((line) => eventOf(line, owners.of(line))),
    deadlines: deadlinesOf(run, now).filter(
      (one) =>
        isTheirs(owners.ofDeadline(one)) &&
        overlaps(one.since.slice(0, 10), one.endedAt?.slice(0, 10) ?? '9999'),
    ),
    states: followers > 0 ? [] : statesOf(run),
  };
}
