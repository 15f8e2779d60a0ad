import { centralDate } from '../../market/central-time.js';
import { recentPaymentsSince } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { exceptionId, type StoredException } from '../exceptions/exception.js';
import type { Payment } from '../family/happening.js';
import type { StoredResolution } from '../journal/stored-facts.js';
import type { PowerRun } from './power-run.js';

/** The ids that format 1 gave an exception. It counted other payments toward `reconnectDue`, and those are in the id. */
function formerIds(
  market: Market,
  exception: StoredException,
  run: PowerRun,
  payments: readonly Payment[],
): string[] {
  const order = run.open.live.find(({ placed }) => placed.order.reference === exception.reference)?.placed
    .order;
  if (exception.kind !== 'reconnectDue' || !order) return [exception.id];
  const { date, confirmed, retailer, status } = order;
  const since = confirmed ? recentPaymentsSince(market, date) : Infinity;
  const counted = payments.filter(
    ({ id, at }) => centralDate(at) >= date || (at >= since && !confirmed?.includes(id)),
  );
  return [
    exception.id,
    exceptionId('reconnectDue', order, [retailer, status, ...counted.map(({ id }) => id)].join(' ')),
  ];
}

/**
 * Whether a resolution from format 1 closes an exception about power. It has no outcome and no list of
 * causes, so it keeps closed what it closed then, until there is another payment.
 * @param payments - All of the premise's, earliest first.
 */
export function wasClosedInFormat1(
  market: Market,
  exception: StoredException,
  run: PowerRun,
  { resolutions, payments }: { resolutions: readonly StoredResolution[]; payments: readonly Payment[] },
): boolean {
  const old = resolutions.filter(({ serial }) => serial === undefined);
  if (old.length === 0) return false;
  const ids = formerIds(market, exception, run, payments);
  // The id of a `reconnectDue` names its payments already.
  const paidAt = exception.kind === 'reconnectDue' ? -Infinity : (run.payments.at(-1)?.at ?? -Infinity);
  return old.some(({ id, at }) => ids.includes(id) && paidAt <= at);
}
