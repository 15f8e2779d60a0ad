import { pairEventOfEnding } from '../../machines/pair-events.js';
import type { MachineState } from '../../machines/machine-state.js';
import { startOfDay } from '../../market/central-time.js';
import { stoppedItsDisconnect } from '../../market/codes.js';
import { compareText, type Instant } from '../../market/dates.js';
import {
  afterBusinessDays,
  holdRemovalDeadline,
  holdWorkDeadline,
  reconnectSendDeadline,
  reconnectWorkDeadlines,
} from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { holdOf, holdRequestedBy, isReconnect, isSwitchHold } from '../../market/purposes.js';
import type { DeadlineKind, Ending, Terms } from '../deadlines/deadline.js';
import type { Payment, ServiceNotice } from '../family/happening.js';
import { workDueAt } from '../orders/order-clock.js';
import { hasFailed, isWorked, sentAt, startDate, type OrderSummary } from '../orders/order-summary.js';
import { everyCause, type Cause } from './causes.js';
import type { Disconnect } from './disconnect.js';
import type { Disconnects } from './disconnects.js';
import type { HoldRun } from './hold-run.js';
import type { Moment, PlacedOrder } from './timeline.js';

/** A premise, as its machines stand. */
export interface PremiseMachines {
  market: Market;
  /** Its TDSP's DUNS. */
  tdsp: string | null;
  hasRemoteMeter: boolean;
  disconnects: Disconnects;
  holds: readonly HoldRun[];
  service: MachineState;
  terminations: readonly ServiceNotice[];
}

/** One kind of deadline. The machines say when it runs, and the market for how long. */
export interface Duty<Subject = unknown> {
  /** What it is running for now. */
  subjects(premise: PremiseMachines): readonly Subject[];
  /** `doneAt` is given if the request that does it was in the outbox already. */
  terms(premise: PremiseMachines, subject: Subject): Terms & { doneAt?: Instant };
  /** Whether a moment can change the terms. */
  isMovedBy(moment: Moment): boolean;
  /** How it ended, given the moment after which it no longer runs. */
  endedBy(moment: Moment, subject: Subject): Ending['how'];
}

const dunsOf = (market: Market, tdsp: string | null): string | null => (tdsp ? market.tdsp(tdsp).duns : null);

const isAsked = (moment: Moment, is: (purpose: string) => boolean): boolean =>
  moment.type === 'order.asked' && is(moment.placed.order.purpose);

const isAnswerTo = (moment: Moment, order: OrderSummary): boolean =>
  moment.type === 'order.answered' && moment.placed.order === order;

/** Our own request takes its place in the history as it is queued. This is when the first left, if all were waiting at a time. */
function leftAfter(requests: readonly OrderSummary[], at: Instant | undefined): Instant | undefined {
  const wasWaiting = (one: OrderSummary): boolean =>
    at !== undefined && one.sent && (one.queuedAt ?? Infinity) <= at && at <= sentAt(one);
  return requests.length > 0 && requests.every(wasWaiting) ? Math.min(...requests.map(sentAt)) : undefined;
}

const reconnectLeftAfterPayment = (one: Disconnect): Instant | undefined =>
  one.payments.length > 0 && one.tried.length === 0 && one.alarm === 'reconnectLate'
    ? leftAfter(
        one.awaited.map(({ order }) => order),
        one.payments[0]?.at,
      )
    : undefined;

const wantsReconnect = (one: Disconnect): boolean =>
  one.alarm === 'reconnectDue' || reconnectLeftAfterPayment(one) !== undefined;

/** Those that some disconnects have heard, the earliest first. */
export const paymentsHeardBy = (disconnects: readonly Disconnect[]): Payment[] =>
  [...new Set(disconnects.flatMap(({ payments }) => payments))].sort(
    (a, b) => a.at - b.at || compareText(a.id, b.id),
  );

const sendReconnect: Duty<Cause> = {
  subjects({ disconnects }) {
    const wanting = disconnects.listening.filter(wantsReconnect);
    return wanting.length > 0
      ? everyCause.filter((cause) => wanting.some(({ placed }) => placed.cause === cause))
      : [];
  },
  terms({ market, disconnects }, cause) {
    const live = disconnects.live.filter(({ placed }) => placed.cause === cause);
    const due = live.filter(({ alarm }) => alarm === 'reconnectDue');
    const one = (due.findLast(({ isMissing }) => !isMissing) ??
      due.at(-1) ??
      live.findLast(wantsReconnect)) as Disconnect;
    const paid = paymentsHeardBy(live).filter(({ id }) => !one.waived.includes(id));
    // With no payment recorded, the reconnect's own request starts the clock.
    const { since, dueAt } = (paid.length > 0 ? paid : [{ at: one.since, prepaid: false }])
      .map(({ at, prepaid }) => ({
        since: at,
        dueAt: reconnectSendDeadline(market, at, prepaid || (one.order.prepaid && at <= one.placed.askedAt)),
      }))
      .reduce((first, other) => (other.dueAt < first.dueAt ? other : first));
    const { reference, tdsp } = (one.isMissing && one.ownReconnects.at(-1)) || one.order;
    return {
      reference,
      tdsp: dunsOf(market, tdsp),
      since,
      dueAt,
      isAssumed: paid.length === 0,
      doneAt: reconnectLeftAfterPayment(one),
    };
  },
  isMovedBy: () => true,
  endedBy: (moment) => (isAsked(moment, isReconnect) ? 'done' : 'lapsed'),
};

const removalsIn = ({ waiting }: HoldRun): OrderSummary[] =>
  waiting.filter(({ purpose }) => !holdRequestedBy(purpose));

const removalLeftAfterReason = (run: HoldRun): Instant | undefined =>
  run.reason && !run.state.hasTag('holdRemovalDue') ? leftAfter(removalsIn(run), run.reason.at) : undefined;

const askHoldRemoval: Duty<HoldRun> = {
  subjects: ({ holds }) =>
    holds.filter(
      (run) =>
        run.reason && (run.state.hasTag('holdRemovalDue') || removalLeftAfterReason(run) !== undefined),
    ),
  terms({ market, tdsp }, run) {
    const { type, at } = run.reason as NonNullable<HoldRun['reason']>;
    const { dueAt, isAssumed } = holdRemovalDeadline(market, at);
    return {
      reference: run.failedRemoval?.reference ?? null,
      tdsp: dunsOf(market, tdsp),
      since: at,
      dueAt,
      // The rule speaks only of a plan that is paid off.
      isAssumed: isAssumed || run.kind !== 'paymentPlan' || type !== 'charges.paid',
      doneAt: removalLeftAfterReason(run),
    };
  },
  isMovedBy: () => true,
  endedBy: (moment) => (isAsked(moment, isSwitchHold) ? 'done' : 'lapsed'),
};

const sendMoveOut: Duty<ServiceNotice> = {
  subjects: ({ service, terminations }) =>
    terminations.length > 0 && service.hasTag('moveOutDue') ? terminations : [],
  terms: ({ market }, { id, at, tdsp, date }) => ({
    reference: id,
    tdsp: dunsOf(market, tdsp),
    since: at,
    dueAt: afterBusinessDays(market, date, market.deadlines.moveOutBusinessDays),
    isAssumed: !market.calendar.isBusinessDay(date),
  }),
  isMovedBy: () => false,
  endedBy: ({ type }) => (type === 'moveOut.sent' || type === 'customer.movedOut' ? 'done' : 'lapsed'),
};

/** A TDSP's clock starts when it has the request, and not before the date that was asked for. */
function termsOfWork(market: Market, order: OrderSummary, dueAt: Instant, isAssumed: boolean): Terms {
  const since = Math.max(order.time ?? startOfDay(order.date), startOfDay(startDate(order)));
  return { reference: order.reference, tdsp: dunsOf(market, order.tdsp), since, dueAt, isAssumed };
}

/** @param requestedDate - Null counts from its sending, for a customer who should not have to wait for that date. */
export function reconnectTimes(
  { market, hasRemoteMeter, disconnects }: PremiseMachines,
  placed: PlacedOrder,
  requestedDate = placed.order.requestedDate,
): ReturnType<typeof reconnectWorkDeadlines> {
  const { order, cause } = placed;
  const isNonPay = cause === 'nonPay';
  const isRemote =
    hasRemoteMeter &&
    isNonPay &&
    !disconnects.reconnects.get(placed)?.against.some((one) => one.order.atPole);
  const work = { sentAt: sentAt(order), requestedDate, priority: order.priority, isNonPay, isRemote };
  return reconnectWorkDeadlines(market, market.tdsp(order.tdsp), work);
}

const isLive = (one: Disconnect): boolean => one.isLive;

const workReconnect: Duty<PlacedOrder> = {
  subjects({ disconnects }) {
    const waiting: PlacedOrder[] = [];
    for (const [placed, { against }] of disconnects.reconnects) {
      if (placed.order.sent && !placed.order.isParked && against.some(isLive)) waiting.push(placed);
    }
    return waiting;
  },
  terms(premise, placed) {
    const { dueAt, isAssumed } = reconnectTimes(premise, placed);
    return termsOfWork(premise.market, placed.order, dueAt, isAssumed);
  },
  isMovedBy: ({ type }) => type === 'meter.marked',
  endedBy(moment, { order, own }) {
    if (isAnswerTo(moment, order) && isWorked(order)) return 'done';
    const event = isAnswerTo(moment, order) ? pairEventOfEnding(order) : undefined;
    const hasStopped = event && 'code' in event ? event.code === stoppedItsDisconnect : own && hasFailed(own);
    if (hasStopped && !(own && isWorked(own))) return 'needless';
    return event && event.type !== 'reconnect.cancelled' && !hasStopped ? 'failed' : 'lapsed';
  },
};

const workDisconnect: Duty<Disconnect> = {
  // A reconnect calls it off, unless it is worked all the same.
  subjects: ({ disconnects }) =>
    disconnects.listening.filter(
      (one) =>
        one.cutAt === null &&
        one.placed.cause === 'nonPay' &&
        one.order.sent &&
        !one.order.isParked &&
        !one.isMissing &&
        (isWorked(one.order) || one.pairIs('threatened.unopposed')),
    ),
  terms: ({ market }, { order }) =>
    termsOfWork(
      market,
      order,
      workDueAt(market, order),
      !market.tdsp(order.tdsp).calendar.isBusinessDay(startDate(order)),
    ),
  isMovedBy: () => false,
  endedBy: (moment, { order }) =>
    !isAnswerTo(moment, order) ? 'lapsed' : isWorked(order) ? 'done' : hasFailed(order) ? 'failed' : 'lapsed',
};

const removeHold: Duty<OrderSummary> = {
  subjects: ({ holds }) =>
    holds.some(({ waiting }) => waiting.length > 0)
      ? holds.flatMap(removalsIn).filter(({ isParked }) => !isParked)
      : [],
  terms: ({ market }, order) =>
    termsOfWork(
      market,
      order,
      holdWorkDeadline(market.tdsp(order.tdsp), Math.max(sentAt(order), startOfDay(startDate(order)))),
      holdOf(order.purpose) !== 'paymentPlan',
    ),
  isMovedBy: () => false,
  endedBy: (moment, order) =>
    moment.type === 'hold.removed'
      ? 'done'
      : isAnswerTo(moment, order) && hasFailed(order)
        ? 'failed'
        : 'lapsed',
};

export const duties: Record<DeadlineKind, Duty> = {
  sendReconnect,
  askHoldRemoval,
  sendMoveOut,
  workReconnect,
  workDisconnect,
  removeHold,
};
