import { centralDate, formatForPeople, startOfDay } from '../../market/central-time.js';
import { recentPaymentsSince, reconnectSendDeadline, reconnectWorkDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { isNonPayDisconnect } from '../../market/purposes.js';
import { newException, type StoredException } from '../exceptions/exception.js';
import type { PremiseFactKind, StoredPremiseFact } from '../journal/stored-facts.js';
import { hasFailed, sentAt, type OrderSummary } from '../orders/order-summary.js';
import { howItEnded, stillInOutbox, whenWorked } from '../orders/wording.js';
import { holdsPowerOff, isLive, type PowerPair } from './power.js';
import { factsOfKind, type PremiseState } from './premise.js';
import { workTimeOf } from './work-times.js';

const happenedSince = (premise: PremiseState, order: OrderSummary, ...kinds: PremiseFactKind[]): boolean =>
  factsOfKind(premise, ...kinds).some(({ at }) => at >= (order.time ?? startOfDay(order.date)));

const lastTried = ({ reconnects }: PowerPair): OrderSummary | undefined =>
  reconnects.findLast(({ status }) => status !== 'cancelled');

/** A further failed reconnect is a new cause, so it comes back even if the last was resolved. */
const causeOf = ({ disconnect, reconnects }: PowerPair): string =>
  [
    disconnect.retailer,
    ...reconnects.filter(({ status }) => status !== 'cancelled').map(({ reference }) => reference),
  ].join(' ');

const emergency = (market: Market, order: OrderSummary): string =>
  `ask ${market.tdsp(order.tdsp).name} for an emergency reconnect`;

function pairExceptions(market: Market, premise: PremiseState, pair: PowerPair): StoredException[] {
  const { disconnect, state } = pair;
  const reconnect = lastTried(pair);
  if (!reconnect) return [];
  const ending = `${reconnect.reference} ${howItEnded(reconnect)}`;
  if (state.path === 'disconnected.stranded' && !happenedSince(premise, disconnect, 'movedOut')) {
    const remedy = happenedSince(premise, disconnect, 'switchedAway')
      ? 'The customer has since switched away: check that the power is back, and record it.'
      : `Send a new reconnect, or ${emergency(market, disconnect)}.`;
    const message = `Disconnected ${whenWorked(disconnect)} although reconnect ${reconnect.reference} was sent; ${ending}. ${remedy}`;
    return [newException('stranded', { about: disconnect, cause: causeOf(pair), message })];
  }
  if (state.path === 'threatened.stillLive' && isNonPayDisconnect(disconnect.purpose)) {
    const message = `Disconnect ${disconnect.reference} will still be worked: reconnect ${ending}. Send a new reconnect now.`;
    return [newException('disconnectStillLive', { about: disconnect, cause: causeOf(pair), message })];
  }
  return [];
}

/**
 * The payments that call for a reconnect: those from the disconnect's day on. For our own request, so does
 * one that the guards would have stopped it for, had it been recorded in time.
 */
function paymentsAgainst(
  market: Market,
  premise: PremiseState,
  { date, tdsp, confirmed }: OrderSummary,
): StoredPremiseFact[] {
  const since = confirmed ? recentPaymentsSince(market.tdsp(tdsp), date) : Infinity;
  return factsOfKind(premise, 'payment').filter(
    ({ id, at }) => centralDate(at) >= date || (at >= since && !confirmed?.includes(id)),
  );
}

function reconnectDue(
  market: Market,
  premise: PremiseState,
  { disconnect, reconnects }: PowerPair,
): StoredException[] {
  if (
    !isNonPayDisconnect(disconnect.purpose) ||
    happenedSince(premise, disconnect, 'movedOut', 'switchedAway')
  ) {
    return [];
  }
  const payments = paymentsAgainst(market, premise, disconnect);
  const [first] = payments
    .map(({ at, prepaid }) => ({
      at,
      dueAt: reconnectSendDeadline(market.tdsp(disconnect.tdsp), at, prepaid),
    }))
    .sort((a, b) => a.dueAt - b.dueAt);
  const sent = reconnects.filter(({ sent }) => sent);
  if (!first || !premise.power.stateWith(disconnect, sent).hasTag('unopposed')) return [];

  const { at, dueAt } = first;
  const standing = disconnect.status === 'pending' ? 'is pending' : 'holds the power off';
  const queued = reconnects.find(({ sent, status }) => !sent && status === 'pending');
  const remedy = queued ? `Reconnect ${queued.reference} is in the outbox: send it` : 'Send a reconnect';
  const message = `Paid ${formatForPeople(at)}, and disconnect ${disconnect.reference} ${standing}. ${remedy} by ${formatForPeople(dueAt)}.`;
  // A further payment, or the power going off, brings back one that was resolved.
  const cause = [disconnect.retailer, disconnect.status, ...payments.map(({ id }) => id)].join(' ');
  return [newException('reconnectDue', { about: disconnect, cause, dueAt, message })];
}

function reconnectLate(market: Market, reconnect: OrderSummary): StoredException {
  const { requestedDate, priority } = reconnect;
  const dueAt = reconnectWorkDeadline(market, market.tdsp(reconnect.tdsp), {
    sentAt: sentAt(reconnect),
    requestedDate,
    priority,
  });
  const remedy = reconnect.sent
    ? `Check whether the power is back; if not, ${emergency(market, reconnect)}.`
    : stillInOutbox;
  const message = `Reconnect ${reconnect.reference} was due by ${formatForPeople(dueAt)} and is still pending. ${remedy}`;
  return newException('reconnectLate', {
    about: reconnect,
    cause: `${reconnect.retailer} ${reconnect.sent}`,
    from: dueAt + 1,
    dueAt,
    message,
  });
}

function reconnectFailed(market: Market, premise: PremiseState): StoredException[] {
  const { reconnects, unpaired } = premise.power;
  const failed = unpaired.findLast(hasFailed);
  if (!failed || happenedSince(premise, failed, 'energized', 'movedOut')) return [];
  const makesUpForIt = (other: OrderSummary): boolean =>
    other.status === 'pending' ||
    (other.status === 'completed' &&
      (workTimeOf(other).latest >= startOfDay(failed.date) ||
        (other.cites !== null && other.cites === failed.cites)));
  if (reconnects.some(makesUpForIt)) return [];
  const message = `Reconnect ${failed.reference} ${howItEnded(failed)}, and the book does not have its disconnect, so the power may be off. Send a new reconnect, or ${emergency(market, failed)}.`;
  return [newException('reconnectFailed', { about: failed, cause: failed.retailer, message })];
}

/** Pending reconnects that someone is waiting for. One that cites the wrong disconnect still is, while the power is off. */
function awaitedReconnects(premise: PremiseState): OrderSummary[] {
  const { pairs, unpaired } = premise.power;
  const offSince = pairs.find(holdsPowerOff)?.disconnect;
  const isPending = ({ status }: OrderSummary): boolean => status === 'pending';
  const isSentInTheDark = (order: OrderSummary): boolean =>
    offSince !== undefined && sentAt(order) >= sentAt(offSince);
  const awaited = unpaired.filter((order) => isPending(order) && !happenedSince(premise, order, 'energized'));
  for (const pair of pairs) {
    for (const order of pair.reconnects) {
      if (isPending(order) && (isLive(pair) || isSentInTheDark(order))) awaited.push(order);
    }
  }
  return awaited;
}

/** The exceptions about a premise's power. */
export function powerExceptions(market: Market, premise: PremiseState): StoredException[] {
  const exceptions = reconnectFailed(market, premise);
  const live = premise.power.pairs.filter(isLive);
  // Where two non-pay disconnects hold one premise off, a reconnect for either brings the power back.
  const isOffForNonPay = (pair: PowerPair): boolean =>
    holdsPowerOff(pair) && isNonPayDisconnect(pair.disconnect.purpose);
  const coming = live
    .filter(isOffForNonPay)
    .flatMap(({ reconnects }) => reconnects.filter(({ status }) => status === 'pending'));
  for (const pair of live) {
    const help = isOffForNonPay(pair) ? coming : [];
    if (help.length === 0) exceptions.push(...pairExceptions(market, premise, pair));
    if (premise.facts.length > 0 && !help.some(({ sent }) => sent)) {
      exceptions.push(...reconnectDue(market, premise, pair));
    }
  }
  for (const order of awaitedReconnects(premise)) exceptions.push(reconnectLate(market, order));
  return exceptions;
}
