import { formatForPeople } from '../../market/central-time.js';
import type { Market } from '../../market/market.js';
import {
  always,
  newException,
  type ExceptionDetails,
  type StoredException,
} from '../exceptions/exception.js';
import type { ExceptionKind } from '../exceptions/kinds.js';
import { bySendingOrder, isInOutbox, isWorked, sentAt, type OrderSummary } from '../orders/order-summary.js';
import { howItEnded, remarksIn, whenWorked } from '../orders/wording.js';
import { callAdvice, emergencyAdvice, remedyOr, restraintWords } from './advice.js';
import { disconnectBarred, protectedWhileOff } from './bar-exceptions.js';
import type { Cause } from '../premise/causes.js';
import type { Disconnect } from '../premise/disconnect.js';
import { paymentsHeardBy, reconnectTimes } from '../premise/duties.js';
import { hasOwnClaim, isCutOnDayOfMoveIn, isInherited } from '../premise/power.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { PlacedOrder } from '../premise/timeline.js';

const emergency = (market: Market, { tdsp }: OrderSummary): string => emergencyAdvice(market.tdsp(tdsp));

/** Why a disconnect should not stand: the last reconnect since the customer came, or else their coming. */
function lastTried({ tried, arrival }: Disconnect): OrderSummary | undefined {
  return tried.findLast(({ askedAt }) => askedAt > (arrival?.at ?? -Infinity))?.order;
}

/** A further failed reconnect gives a new id. */
function aboutFailure(one: Disconnect): Omit<ExceptionDetails, 'message'> {
  const { order, tried, since } = one;
  const references = tried
    .map((each) => each.order)
    .sort(bySendingOrder)
    .map(({ reference }) => reference);
  return {
    about: order,
    cause: [order.retailer, ...references].join(' '),
    since,
    remarks: remarksIn(lastTried(one)?.reasons ?? []),
  };
}

const howItFailed = ({ order }: Disconnect, reconnect: OrderSummary): string =>
  sentAt(reconnect) <= (order.leftLateAt ?? -Infinity)
    ? 'left before the disconnect did'
    : howItEnded(reconnect);

const beforeTheyCame = ({ arrival, placed }: Disconnect): string =>
  (arrival?.at ?? Infinity) < placed.askedAt
    ? 'too soon after the present customer came for them to have had notice'
    : 'before the present customer came';

function stranded({ market }: PremiseRun, one: Disconnect): ExceptionDetails {
  const [{ order }, tried] = [one, lastTried(one)];
  const why = tried
    ? ` although reconnect ${tried.reference} was sent; ${tried.reference} ${howItFailed(one, tried)}`
    : ` by ${order.reference}, which was sent ${beforeTheyCame(one)}`;
  const remedy = one.owedIs('switchedAway')
    ? 'The customer has since switched away: check that the power is back, and record it.'
    : `${remedyOr(one, `Send a ${tried ? 'new ' : ''}reconnect${isInherited(one) ? ' (RC003)' : ''}`)}, or ${emergency(market, order)}.`;
  const doubt = isCutOnDayOfMoveIn(one) ? ' They came that day, so the power may be off.' : '';
  return { ...aboutFailure(one), message: `Disconnected ${whenWorked(order)}${why}.${doubt} ${remedy}` };
}

function disconnectStillLive(_: PremiseRun, one: Disconnect): ExceptionDetails {
  const [{ order }, tried] = [one, lastTried(one)];
  const isForAnother =
    tried && !one.ownReconnects.includes(tried) && (isWorked(tried) || tried.status === 'unexecutable');
  const why = !tried
    ? `it was sent ${beforeTheyCame(one)}`
    : `reconnect ${tried.reference} ${isForAnother ? 'was for another disconnect' : howItFailed(one, tried)}`;
  const message = `Disconnect ${order.reference} has no answer, and may have been worked or may still be: ${why}. ${remedyOr(one, `Send a ${tried ? 'new ' : ''}reconnect`)} now.`;
  return { ...aboutFailure(one), message };
}

function reconnectFailed({ market }: PremiseRun, one: Disconnect): ExceptionDetails {
  const { order } = one.tried.at(-1) ?? one;
  const message = `Reconnect ${order.reference} ${howItEnded(order)}, and the book does not have its disconnect, so the power may be off. ${remedyOr(one, 'Send a new reconnect')}, or ${emergency(market, order)}.`;
  return { ...aboutFailure(one), about: order, cause: order.retailer, message };
}

function reconnectDue(
  { deadlines }: PremiseRun,
  one: Disconnect,
  live: readonly Disconnect[],
): ExceptionDetails {
  const order = one.isMissing ? (one.ownReconnects.at(-1) ?? one.order) : one.order;
  const payments = paymentsHeardBy(live);
  const { since: at, dueAt } = deadlines.termsFor(one.placed.cause);
  const common = {
    about: order,
    cause: [order.retailer, order.status, ...payments.map(({ id }) => id)].join(' '),
    since: at,
    dueAt,
  };
  if (live.every((each) => !each.isMissing && !each.order.mayHaveLeft)) {
    const message = `Disconnect ${order.reference} is still in the outbox, and should not go. Sending what is queued will withdraw it.`;
    return { ...common, criticalAt: null, message };
  }
  const standing = one.isMissing
    ? 'the power may be off'
    : `disconnect ${order.reference} ${one.isCut ? 'holds the power off' : 'is pending'}`;
  const why = payments.some((payment) => payment.at === at) ? 'Paid' : 'A reconnect was asked for';
  // Whoever finds that the payment bounced must know that it was not the only claim.
  const bar = one.bars.find(({ until }) => until > (one.cutAt ?? at));
  const also = bar ? ` ${bar.words}, too, from ${formatForPeople(bar.from)}.` : '';
  return {
    ...common,
    ...(bar && bar.from <= (one.cutAt ?? -Infinity) && { criticalAt: always }),
    message: `${why} ${formatForPeople(at)}, and ${standing}.${also} ${remedyOr(one, 'Send a reconnect')} by ${formatForPeople(dueAt)}.`,
  };
}

function reconnectLate(premise: PremiseRun, placed: PlacedOrder): ExceptionDetails {
  const [{ market }, { order }] = [premise, placed];
  // The TDSP's own time counts from the date that was asked for. A customer who is owed power now cannot wait for that.
  const isOwedNow = premise.disconnects.reconnects
    .get(placed)
    ?.against.some((one) => one.isLive && hasOwnClaim(one));
  const { dueAt, lateAt } = reconnectTimes(premise, placed, isOwedNow ? null : undefined);
  const message = `Reconnect ${order.reference} was due by ${formatForPeople(dueAt)} and is still pending. Check whether the power is back; if not, ${emergency(market, order)}.`;
  const criticalAt = dueAt < lateAt ? lateAt + 1 : always;
  return {
    about: order,
    // Stored ids are hashed from this text, so it must stay as it is.
    cause: `${order.retailer} true`,
    since: dueAt,
    from: dueAt + 1,
    dueAt,
    criticalAt,
    message,
  };
}

const wordings = {
  stranded,
  disconnectStillLive,
  reconnectFailed,
  reconnectDue,
  disconnectBarred,
  protectedWhileOff,
};

/** Where the book lacks a disconnect, it can say only that the reconnect failed. */
const kindOf = ({ alarm, isMissing }: Disconnect): ExceptionKind | undefined =>
  isMissing && alarm === 'disconnectStillLive' ? 'reconnectFailed' : alarm;

/** A disconnect that the book has goes before one that it lacks, and one that is barred for longer before another. */
const weightOf = (one: Disconnect): number =>
  one.isMissing
    ? -1
    : one.owedIs('protected')
      ? Math.min(Number.MAX_VALUE, Math.max(...one.bars.map(({ until }) => until)))
      : Infinity;

/** Words the cells of one cause's disconnects. One reconnect answers them all, so a kind shows once, for the latest. */
export function powerExceptions(premise: PremiseRun, cause: Cause): StoredException[] {
  const ofCause = premise.disconnects.listening.filter(({ placed }) => placed.cause === cause);
  if (!ofCause.some(({ alarm }) => alarm)) return [];
  const live = ofCause.filter(({ isLive }) => isLive);
  const showing = (kind: ExceptionKind): Disconnect[] => live.filter((one) => kindOf(one) === kind);
  // One that was stopped may be worked all the same, so a resolution speaks for it too.
  const causes = [
    ...new Set(ofCause.flatMap((one) => (one.isLive || one.pairIs('threatened.stopped') ? one.causes : []))),
  ];
  const onTheirWay = new Set(
    showing('reconnectLate').flatMap(({ awaited }) => awaited.filter(({ order }) => !isInOutbox(order))),
  );
  return [
    ...[...onTheirWay].map((one) =>
      newException('reconnectLate', { ...reconnectLate(premise, one), causes }),
    ),
    ...(Object.keys(wordings) as (keyof typeof wordings)[]).flatMap((kind) => {
      const latest = showing(kind)
        .sort((a, b) => weightOf(a) - weightOf(b) || 0)
        .at(-1);
      if (!latest) return [];
      const call =
        callAdvice(premise.market.tdsp(latest.order.tdsp)) + restraintWords(premise, latest.order.reference);
      return [wordings[kind](premise, latest, live)]
        .flat()
        .map((one) => newException(kind, { ...one, message: one.message + call, causes }));
    }),
  ];
}
