import { midnightAfter, startOfDay } from '../../market/central-time.js';
import type { Market } from '../../market/market.js';
import {
  always,
  newException,
  type ExceptionDetails,
  type StoredException,
} from '../exceptions/exception.js';
import { overdueAt } from '../orders/order-clock.js';
import { whenWorked } from '../orders/wording.js';
import { callAdvice, emergencyAdvice, remedyOr } from './advice.js';
import type { Bar } from './bars.js';
import type { OpenDisconnect } from './open-orders.js';
import type { PowerRun } from './power-run.js';

function wordsFor(
  market: Market,
  { placed, stage }: OpenDisconnect,
  bars: readonly Bar[],
  run: PowerRun,
): Omit<ExceptionDetails, 'about' | 'cause'> {
  const { order, askedAt, answeredAt } = placed;
  const tdsp = market.tdsp(order.tdsp);
  const [{ cause, from } = { cause: '', from: order.date }] = bars;
  if (stage === 'worked') {
    const message = `${cause}, but disconnect ${order.reference} was worked ${whenWorked(order)}. ${remedyOr(run, 'Send a reconnect')} now, and ${emergencyAdvice(tdsp)}.`;
    return { since: answeredAt ?? askedAt, criticalAt: always, message };
  }
  const ends = bars.map(({ to }) => (to === null ? Infinity : midnightAfter(to)));
  // One that begins after the disconnect should have been worked matters only if that is still pending then.
  const isSoon = startOfDay(from) < (overdueAt(market, order) ?? Infinity);
  return {
    since: Math.max(askedAt, isSoon ? -Infinity : startOfDay(from)),
    from: isSoon ? always : startOfDay(from),
    until: ends.includes(Infinity) ? null : Math.max(...ends),
    message: `${cause}, and disconnect ${order.reference} may have reached ${tdsp.name}. It cannot be cancelled. ${remedyOr(run, 'Send a reconnect that cites it')} now, to stop it.${callAdvice(tdsp)}`,
  };
}

/** It keeps its id when the disconnect is worked all the same, and turns critical. */
export function disconnectBarred(market: Market, run: PowerRun): StoredException[] {
  if (!run.barred) return [];
  const { disconnect, bars } = run.barred;
  const { order } = disconnect.placed;
  const details = wordsFor(market, disconnect, bars, run);
  return [
    newException('disconnectBarred', { ...details, about: order, cause: order.retailer, causes: run.causes }),
  ];
}
