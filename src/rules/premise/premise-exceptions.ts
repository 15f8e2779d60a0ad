import { hour } from '../../market/dates.js';
import { isReconnect } from '../../market/purposes.js';
import type { StoredException } from '../exceptions/exception.js';
import type { ExceptionKind } from '../exceptions/kinds.js';
import type { StoredResolution } from '../journal/stored-facts.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { wasClosedInFormat1 } from './format-1.js';
import { holdExceptions } from './hold-exceptions.js';
import { powerExceptions } from './power-exceptions.js';
import type { PremiseRun } from './premise-run.js';

/** How long an exception about power stays closed when it is resolved with no outcome. */
const timeToWorkOnIt = 24 * hour;

/** Puts an exception off while someone is working on it. A new cause brings it back at once. */
function afterResolutions(
  exception: StoredException,
  resolutions: readonly StoredResolution[],
): StoredException[] {
  const { id, causes = [] } = exception;
  const own = resolutions.filter(
    (one) => one.id === id && one.covers && causes.every((cause) => one.covers?.includes(cause)),
  );
  if (own.some(({ outcome }) => outcome)) return [];
  return [{ ...exception, from: Math.max(exception.from, ...own.map(({ at }) => at + timeToWorkOnIt)) }];
}

/** The exceptions that a premise's machines show. Those about power that is owed have had their resolutions. */
export function premiseExceptions(premise: PremiseRun): StoredException[] {
  const { market, esiId, history } = premise;
  const { resolutions } = history;
  const exceptions = premise.service
    .exceptions(market, esiId)
    .flatMap((one) => (one.causes ? afterResolutions(one, resolutions) : one));
  for (const run of premise.holds) exceptions.push(...holdExceptions(market, run, esiId));
  for (const run of premise.runs.values()) {
    for (const exception of powerExceptions(premise, run)) {
      if (!exception.causes || resolutions.length === 0) {
        exceptions.push(exception);
        continue;
      }
      const payments = premise.timeline.filter((one) => one.type === 'payment.received');
      if (!wasClosedInFormat1(market, exception, run, { resolutions, payments })) {
        exceptions.push(...afterResolutions(exception, resolutions));
      }
    }
  }
  return exceptions;
}

/** The kinds of exception that each unanswered order need not raise, since it is no threat and no help any more. */
export function mutedKinds({ runs, orders }: PremiseRun): Map<OrderSummary, ExceptionKind[]> {
  const muted = new Map<OrderSummary, ExceptionKind[]>();
  for (const placed of orders) {
    const run = placed.cause && placed.order.status === 'pending' ? runs.get(placed.cause) : undefined;
    if (run?.open.endedAt.has(placed)) muted.set(placed.order, ['disconnectOverdue']);
    if (
      run &&
      isReconnect(placed.order.purpose) &&
      !(run.state.hasTag('owed') && run.open.reconnects.includes(placed))
    ) {
      muted.set(placed.order, ['notAcknowledged']);
    }
  }
  return muted;
}
