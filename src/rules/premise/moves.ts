import { centralDate, endOfDay } from '../../market/central-time.js';
import { compareText, dayNumber, type IsoDate } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import {
  isArrival,
  isDeparture,
  type ExpectedArrival,
  type Happening,
  type Move,
  type SpecialNeeds,
  type TimelyHappening,
} from '../family/happening.js';

const isRead = (move: Move): boolean => move.reportedAt !== undefined;
const daysBetween = (a: IsoDate, b: IsoDate): number => Math.abs(dayNumber(a) - dayNumber(b));

/** Of two accounts of one move, the one that comes later here says more. */
const byCertainty: readonly Move['type'][] = [
  'customer.left',
  'customer.switchedAway',
  'customer.movedOut',
  'customer.switchedIn',
  'customer.movedIn',
];

/** Pairs each of some things with one other, the nearest in date first. */
function pairByDate<A, B>(market: Market, candidates: readonly (readonly [A, B, days: number])[]): Map<A, B> {
  const [pairs, taken] = [new Map<A, B>(), new Set<B>()];
  for (const [one, other, days] of candidates.toSorted((a, b) => a[2] - b[2])) {
    if (days > market.deadlines.sameMoveDays || pairs.has(one) || taken.has(other)) continue;
    pairs.set(one, other);
    taken.add(other);
  }
  return pairs;
}

/** The read gives the date. A fact of the same date can add the time. */
function merge(read: Move, fact: Move): Move {
  const type = byCertainty.indexOf(fact.type) > byCertainty.indexOf(read.type) ? fact.type : read.type;
  const addsTime = centralDate(fact.at) === centralDate(read.at) && fact.at > read.at;
  return { ...read, type, otherId: fact.id, ...(addsTime && { at: fact.at, reportedAt: undefined }) };
}

function mergeMoves(market: Market, moves: readonly Move[]): Move[] {
  const facts = moves.filter((move) => !isRead(move));
  const factOf = pairByDate(
    market,
    moves
      .filter(isRead)
      .flatMap((read) =>
        facts
          .filter((fact) => isArrival(fact) === isArrival(read))
          .map((fact) => [read, fact, daysBetween(centralDate(read.at), centralDate(fact.at))] as const),
      ),
  );
  const merged = new Set(factOf.values());
  return moves
    .filter((move) => !merged.has(move))
    .map((move) => {
      const fact = factOf.get(move);
      return fact ? merge(move, fact) : move;
    });
}

/** An arrival takes what its registration knew of the customer, even if a fact tells of it before the read does. */
function withRegistrations(
  market: Market,
  moves: readonly Move[],
  expected: readonly ExpectedArrival[],
): TimelyHappening[] {
  const arrivals = moves.filter(isArrival);
  const unread = expected.filter(({ id }) => !arrivals.some((move) => move.id === id));
  const registrationOf = pairByDate(
    market,
    arrivals
      .filter(({ id }) => !expected.some((one) => one.id === id))
      .flatMap((move) =>
        unread.map((one) => [move, one, daysBetween(centralDate(move.at), one.date)] as const),
      ),
  );
  return moves.flatMap((move): TimelyHappening[] => {
    const own = isArrival(move) && (expected.find(({ id }) => id === move.id) ?? registrationOf.get(move));
    if (!own) return [move];
    const needs: SpecialNeeds[] = own.specialNeeds ? [{ type: 'needs.added', id: own.id, at: move.at }] : [];
    return [{ ...move, otherId: move.otherId ?? own.id, requestedAt: Math.min(own.at, move.at) }, ...needs];
  });
}

/** A read has no time, so assume the order of work that leaves the power off: our move-out as late as it can be. */
function cuttingLast(move: Move): Move {
  const { at, cutsPower, reportedAt } = move;
  if (!cutsPower || reportedAt === undefined) return move;
  return { ...move, at: Math.max(at, Math.min(reportedAt, endOfDay(centralDate(at)))) };
}

/** On one date, a departure comes before an arrival. */
function departingFirst(moves: readonly Move[]): Move[] {
  const arrivals = moves.filter(isArrival);
  return moves.map((one) => {
    const sameDay = isDeparture(one)
      ? arrivals.filter(({ at }) => centralDate(at) === centralDate(one.at))
      : [];
    return { ...one, at: Math.min(one.at, ...sameDay.map(({ at }) => at)) };
  });
}

/** A premise's happenings with each move told once, however many facts and transactions tell of it. */
export function withMovesTold(market: Market, happenings: readonly Happening[]): TimelyHappening[] {
  const [moves, expected, others]: [Move[], ExpectedArrival[], TimelyHappening[]] = [[], [], []];
  for (const one of happenings.toSorted((a, b) => a.at - b.at || compareText(a.id, b.id))) {
    if (one.type === 'arrival.expected') expected.push(one);
    else if (isArrival(one) || isDeparture(one)) moves.push(one as Move);
    else others.push(one);
  }
  const placed = departingFirst(mergeMoves(market, moves).map(cuttingLast));
  return [...others, ...withRegistrations(market, placed, expected)];
}
