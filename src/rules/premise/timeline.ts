import { centralDate, endOfDay, startOfDay } from '../../market/central-time.js';
import { compareText, type Instant } from '../../market/dates.js';
import { cutsPower } from '../../market/purposes.js';
import type { TimelyHappening } from '../family/happening.js';
import { completedAt, isWorked, wasWithdrawn, type OrderSummary } from '../orders/order-summary.js';
import type { LinkedOrder } from './causes.js';

/** An order with its places on the premise's timeline. */
export interface PlacedOrder extends LinkedOrder {
  askedAt: Instant;
  /** When it was worked, or ended unworked. Null while it has no answer. */
  answeredAt: Instant | null;
}

export interface OrderMoment {
  type: 'order.asked' | 'order.leftLate' | 'order.answered';
  at: Instant;
  id: string;
  placed: PlacedOrder;
}

/** One thing that happened at a premise. */
export type Moment = TimelyHappening | OrderMoment;

/** What goes first when two things have the same time, as all do that have only a date. */
const ties = [
  'disconnect.asked',
  'order.asked',
  'order.leftLate',
  'customer.seen',
  'moveOut.sent',
  'moveOut.dropped',
  'customer.left',
  'customer.movedOut',
  'customer.switchedAway',
  'customer.switchedIn',
  'customer.movedIn',
  'customer.named',
  'customer.protected',
  'moratorium.began',
  'needs.removed',
  'needs.added',
  'meter.marked',
  'payment.received',
  'charges.paid',
  'order.unworked',
  'reconnect.completed',
  'disconnect.completed',
  'reconnect.completedAfterItsCut',
  'service',
  'power.confirmed',
  'hold',
];

/** No request comes after its work, and no reconnect before its own disconnect. */
function placeRequest({ order, own }: LinkedOrder): Instant {
  const { queuedAt, time, date, completedDate } = order;
  const dateOnly = own?.date === date ? placeRequest({ order: own, cause: null }) : startOfDay(date);
  const workedBy = completedAt(order) ?? (completedDate ? endOfDay(completedDate) : Infinity);
  return Math.min(queuedAt ?? time ?? dateOnly, workedBy);
}

/** A stated time of work stands. Work with none lies within its date, after its request, and before its answer was sent. */
function boundsOfWork({ order, askedAt }: PlacedOrder): [earliest: Instant, latest: Instant] {
  const stated = completedAt(order);
  if (stated !== null) return [stated, stated];
  const { completedDate, answeredOn, date, reportedAt } = order;
  const earliest = Math.max(askedAt, completedDate ? startOfDay(completedDate) : askedAt);
  const lastSecond = Math.max(earliest, endOfDay(completedDate ?? answeredOn ?? date));
  // An answer that seems to have been sent before the work could begin has a wrong clock.
  return [
    earliest,
    reportedAt !== null && reportedAt > earliest ? Math.min(reportedAt, lastSecond) : lastSecond,
  ];
}

/** Within its bounds a cut comes as late as it can, and a reconnect as early. */
function placeAnswer(placed: PlacedOrder, happenings: readonly TimelyHappening[]): Instant | null {
  const { order, askedAt } = placed;
  if (order.status === 'pending') return null;
  if (!isWorked(order)) {
    // A request for a hold that is acknowledged may be worked after all else that day.
    const onItsDay = order.status === 'acknowledged' || order.status === 'confirmed' ? endOfDay : startOfDay;
    return Math.max(askedAt, order.answeredAt ?? onItsDay(order.answeredOn ?? order.date));
  }
  const [earliest, latest] = boundsOfWork(placed);
  if (!cutsPower(order.purpose) || earliest === latest) return earliest;
  // A person who knew of the cut, and found the power on, came after it.
  const seenOnAt = happenings.flatMap((one) =>
    one.type === 'power.confirmed' && one.covers?.includes(`${order.reference} worked`) ? one.at : [],
  );
  return Math.max(earliest, Math.min(latest, ...seenOnAt));
}

/** The one guess: a cut comes before its own reconnect, if their bounds allow that. */
function placeBefore(cut: PlacedOrder, reconnects: readonly PlacedOrder[]): void {
  const [cutFrom] = boundsOfWork(cut);
  const following = reconnects.filter((one) => isWorked(one.order) && boundsOfWork(one)[1] >= cutFrom);
  for (const one of following) one.answeredAt = Math.max(one.answeredAt ?? cutFrom, cutFrom);
  if (following.length === 0) return;
  cut.answeredAt = Math.min(
    cut.answeredAt ?? cutFrom,
    Math.max(...following.map((one) => one.answeredAt ?? cutFrom)),
  );
}

export function placeOrders(
  linked: readonly LinkedOrder[],
  happenings: readonly TimelyHappening[],
): PlacedOrder[] {
  const placed = linked.map((one): PlacedOrder => ({
    order: one.order,
    cause: one.cause,
    own: one.own,
    askedAt: placeRequest(one),
    answeredAt: null,
  }));
  const reconnectsOf = new Map<OrderSummary | undefined, PlacedOrder[]>();
  for (const one of placed) {
    if (one.own) reconnectsOf.set(one.own, [...(reconnectsOf.get(one.own) ?? []), one]);
  }
  for (const one of placed) {
    one.askedAt = Math.min(one.askedAt, ...(reconnectsOf.get(one.order) ?? []).map(({ askedAt }) => askedAt));
    one.answeredAt = placeAnswer(one, happenings);
  }
  for (const one of placed) if (isWorked(one.order)) placeBefore(one, reconnectsOf.get(one.order) ?? []);
  return placed;
}

function tieOf(moment: Moment, answeredAt: ReadonlyMap<OrderSummary | undefined, Instant | null>): string {
  if (!('placed' in moment)) {
    return ties.includes(moment.type) ? moment.type : moment.type.replace(/\..*/, '');
  }
  const { order, own } = moment.placed;
  const isDisconnect = cutsPower(order.purpose);
  if (moment.type === 'order.asked') return isDisconnect ? 'disconnect.asked' : 'order.asked';
  if (moment.type === 'order.leftLate') return moment.type;
  if (!isWorked(order)) return 'order.unworked';
  if (isDisconnect) return 'disconnect.completed';
  return answeredAt.get(own) === moment.at ? 'reconnect.completedAfterItsCut' : 'reconnect.completed';
}

const noPlace = [Infinity, Infinity] as const;

/** Two reports keep the order of their file. Their references say nothing. */
function byPlace(a: Moment, b: Moment): number {
  const [first = noPlace, second = noPlace] = [a, b].map((one) => ('place' in one ? one.place : undefined));
  return first[0] - second[0] || first[1] - second[1] || 0;
}

/** Everything in the order in which it happened. An order that was withdrawn from the outbox never did. */
export function timelineOf(orders: readonly PlacedOrder[], happenings: readonly TimelyHappening[]): Moment[] {
  const moments: Moment[] = [...happenings];
  for (const placed of orders.filter(({ order }) => !wasWithdrawn(order))) {
    const { askedAt, answeredAt, order } = placed;
    moments.push({ type: 'order.asked', at: askedAt, id: order.reference, placed });
    if (order.leftLateAt !== null) {
      moments.push({ type: 'order.leftLate', at: order.leftLateAt, id: order.reference, placed });
    }
    if (answeredAt !== null) {
      moments.push({ type: 'order.answered', at: answeredAt, id: order.reference, placed });
    }
  }
  const answers = new Map(orders.map(({ order, answeredAt }) => [order, answeredAt]));
  const rank = (moment: Moment): number => ties.indexOf(tieOf(moment, answers));
  moments.sort((a, b) => a.at - b.at || rank(a) - rank(b) || byPlace(a, b) || compareText(a.id, b.id));
  for (const [index, moment] of moments.entries()) {
    // Only a cut's place is late. The time that people are given is the first that this place allows.
    if (
      moment.type === 'order.answered' &&
      isWorked(moment.placed.order) &&
      completedAt(moment.placed.order) === null
    ) {
      moment.at = Math.max(startOfDay(centralDate(moment.at)), moments[index - 1]?.at ?? -Infinity);
    }
  }
  return moments;
}
