import { centralDate, formatForPeople } from '../../market/central-time.js';
import { reconnectSendDeadline, reconnectWorkDeadlines } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import {
  always,
  newException,
  type ExceptionDetails,
  type StoredException,
} from '../exceptions/exception.js';
import { sentAt, type OrderSummary } from '../orders/order-summary.js';
import { howItEnded, whenWorked } from '../orders/wording.js';
import { callAdvice, emergencyAdvice, remedyOr } from './advice.js';
import { disconnectBarred } from './bar-exceptions.js';
import { claimOf, isInherited, type OpenDisconnect } from './open-orders.js';
import { bySendingOrder, type PlacedOrder } from './place-orders.js';
import { alarmOf, type PowerRun } from './power-run.js';
import type { PremiseRun } from './premise-run.js';
import type { Tenancy } from './tenancy.js';

const emergency = (market: Market, { tdsp }: OrderSummary): string => emergencyAdvice(market.tdsp(tdsp));

const ending = ({ order }: PlacedOrder): string => `${order.reference} ${howItEnded(order)}`;

/** A further failed reconnect gives a new id. */
const causeOf = ({ placed, tried }: OpenDisconnect): string =>
  [
    placed.order.retailer,
    ...tried
      .map(({ order }) => order)
      .sort(bySendingOrder)
      .map(({ reference }) => reference),
  ].join(' ');

/** Of some disconnects, the last that a reconnect or a new customer has a claim against. */
const mostClaimed = (disconnects: readonly OpenDisconnect[]): OpenDisconnect | undefined =>
  disconnects.findLast((one) => claimOf(one) === 'promised') ?? disconnects.at(-1);

function stranded(market: Market, run: PowerRun): ExceptionDetails | undefined {
  const cut = mostClaimed(run.open.at('worked'));
  if (!cut) return undefined;
  const { order } = cut.placed;
  const tried = cut.tried.at(-1);
  const why =
    tried && (!cut.arrival || tried.askedAt > cut.arrival.at)
      ? ` although reconnect ${tried.order.reference} was sent; ${ending(tried)}`
      : ` by ${order.reference}, which was sent before the present customer came`;
  const remedy = run.state.hasTag('gone')
    ? 'The customer has since switched away: check that the power is back, and record it.'
    : `${remedyOr(run, `Send a ${tried ? 'new ' : ''}reconnect${isInherited(cut) ? ' (RC003)' : ''}`)}, or ${emergency(market, order)}.`;
  const message = `Disconnected ${whenWorked(order)}${why}.${run.state.hasTag('mayBeOff') ? ' They came that day, so the power may be off.' : ''} ${remedy}`;
  return { about: order, cause: causeOf(cut), since: run.alarmSince, message };
}

function disconnectStillLive(_: Market, run: PowerRun): ExceptionDetails | undefined {
  const pending = mostClaimed(run.open.at('pending'));
  if (!pending) return undefined;
  const { order } = pending.placed;
  const tried = pending.tried.at(-1);
  const why = tried ? `reconnect ${ending(tried)}` : 'it was sent before the present customer came';
  const message = `Disconnect ${order.reference} has no answer, and may have been worked or may still be: ${why}. ${remedyOr(run, 'Send a new reconnect')} now.`;
  return { about: order, cause: causeOf(pending), since: run.alarmSince, message };
}

function reconnectFailed(market: Market, run: PowerRun): ExceptionDetails | undefined {
  const failed = run.open.failedAlone.at(-1) ?? mostClaimed(run.open.live)?.tried.at(-1);
  if (!failed) return undefined;
  const { order } = failed;
  const message = `Reconnect ${ending(failed)}, and the book does not have its disconnect, so the power may be off. ${remedyOr(run, 'Send a new reconnect')}, or ${emergency(market, order)}.`;
  return { about: order, cause: order.retailer, since: run.alarmSince, message };
}

function reconnectDue(market: Market, run: PowerRun): ExceptionDetails | undefined {
  const { live, reconnects } = run.open;
  const disconnect = live.findLast((one) => claimOf(one) !== 'none') ?? live.at(-1);
  const queued = reconnects.find(({ order }) => !order.sent);
  const order = (disconnect?.placed ?? queued ?? run.lastReconnect)?.order;
  if (!order) return undefined;

  const { payments } = run;
  const fresh = payments.filter(({ id }) => !run.denied.has(id));
  const paid = fresh.length > 0 || queued ? fresh : payments;
  // With no payment recorded, the reconnect's own request starts the clock.
  const [first] = (paid.length > 0 ? paid : [{ at: queued?.askedAt ?? run.alarmSince, prepaid: false }])
    .map(({ at, prepaid }) => ({ at, dueAt: reconnectSendDeadline(market, at, prepaid) }))
    .sort((a, b) => a.dueAt - b.dueAt);
  if (!first) return undefined;

  const { at, dueAt } = first;
  const cause = [order.retailer, order.status, ...payments.map(({ id }) => id)].join(' ');
  if (disconnect && live.every(({ placed }) => !placed.order.mayHaveLeft) && !run.state.hasTag('mayBeOff')) {
    const message = `Disconnect ${order.reference} is still in the outbox, and should not go. Sending what is queued will withdraw it.`;
    return { about: order, cause, since: at, dueAt, criticalAt: null, message };
  }
  const standing = !disconnect
    ? 'the power may be off'
    : `disconnect ${order.reference} ${disconnect.stage === 'pending' ? 'is pending' : 'holds the power off'}`;
  const why = paid.length > 0 ? 'Paid' : 'A reconnect was asked for';
  const message = `${why} ${formatForPeople(at)}, and ${standing}. ${remedyOr(run, 'Send a reconnect')} by ${formatForPeople(dueAt)}.`;
  return { about: order, cause, since: at, dueAt, message };
}

export function reconnectLate(
  { market, hasRemoteMeter }: PremiseRun,
  { order, cause }: PlacedOrder,
): ExceptionDetails {
  const { requestedDate, priority } = order;
  const request = {
    sentAt: sentAt(order),
    requestedDate,
    priority,
    isRemote: hasRemoteMeter && cause === 'nonPay',
  };
  const { dueAt, lateAt } = reconnectWorkDeadlines(market, market.tdsp(order.tdsp), request);
  const message = `Reconnect ${order.reference} was due by ${formatForPeople(dueAt)} and is still pending. Check whether the power is back; if not, ${emergency(market, order)}.`;
  const criticalAt = dueAt < lateAt ? lateAt + 1 : always;
  return {
    about: order,
    cause: `${order.retailer} true`,
    since: dueAt,
    from: dueAt + 1,
    dueAt,
    criticalAt,
    message,
  };
}

function paidAfterMoveOut({ departure, payments }: Tenancy, esiId: string): StoredException[] {
  const payment = payments.at(-1);
  if (!payment || !departure) return [];
  const message = `Paid ${formatForPeople(payment.at)}, after a disconnect for non-payment and the move-out of ${centralDate(departure.at)}. If the customer still lives there, they need a move-in (814_16).`;
  const about = { esiId, reference: null };
  return [
    newException('paidAfterMoveOut', {
      about,
      cause: payment.id,
      causes: [payment.id],
      since: payment.at,
      message,
    }),
  ];
}

const wordings = { stranded, disconnectStillLive, reconnectFailed, reconnectDue };

/** Words the exceptions that one cause's machine shows now, and those that it will if only time passes. */
export function powerExceptions(premise: PremiseRun, run: PowerRun): StoredException[] {
  const { market, customer, esiId } = premise;
  const { state, open } = run;
  const isPaidLate = state.hasTag('paidAfterMoveOut') && !premise.service.state.hasTag('paidAfterMoveOut');
  const exceptions = isPaidLate ? paidAfterMoveOut(customer, esiId) : [];
  if (state.hasTag('disconnectBarred')) exceptions.push(...disconnectBarred(market, run));
  if (!state.hasTag('owed')) return exceptions;

  const { causes } = run;
  const kind = alarmOf(state);
  if (kind) {
    // Whatever the history, power that is owed must show, even with no order to name.
    const details = wordings[kind](market, run) ?? {
      about: { esiId, reference: null },
      cause: causes.join(' '),
      since: run.alarmSince,
      message: 'Power is owed here, and no reconnect is on its way. Check the premise, and send one.',
    };
    const tdsp = (open.live[0]?.placed ?? run.lastReconnect)?.order.tdsp ?? '';
    exceptions.push(
      newException(kind, { ...details, message: details.message + callAdvice(market.tdsp(tdsp)), causes }),
    );
  }
  if (state.step('deadline.passed').next.hasTag('reconnectLate')) {
    for (const reconnect of open.reconnects.filter(({ order }) => order.status === 'pending' && order.sent)) {
      exceptions.push(newException('reconnectLate', { ...reconnectLate(premise, reconnect), causes }));
    }
  }
  return exceptions;
}
