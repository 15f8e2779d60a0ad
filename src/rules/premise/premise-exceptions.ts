import { hour } from '../../market/dates.js';
import type { StoredException } from '../exceptions/exception.js';
import type { StoredResolution } from '../journal/stored-facts.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { wasClosedInFormat1 } from './format-1.js';
import { holdExceptions } from './hold-exceptions.js';
import { powerExceptions } from './power-exceptions.js';
import type { PremiseRun } from './premise-run.js';

/** How long an exception about power stays closed when it is resolved with no outcome. */
const timeToWorkOnIt = 24 * hour;

/** Puts an exception off while someone is working on it. A new cause brings it back at once. */
function putOff(exception: StoredException, resolutions: readonly StoredResolution[]): StoredException {
  const { id, causes = [] } = exception;
  const until = resolutions
    .filter((one) => one.id === id && one.covers && causes.every((cause) => one.covers?.includes(cause)))
    .map(({ at }) => at + timeToWorkOnIt);
  return { ...exception, from: Math.max(exception.from, ...until) };
}

/** The exceptions that a premise's machines show. Those about power that is owed have had their resolutions. */
export function premiseExceptions(premise: PremiseRun): StoredException[] {
  const { market, esiId, customer, history } = premise;
  const { resolutions } = history;
  const exceptions = premise.service.exceptions(market, esiId);
  for (const run of premise.holds) exceptions.push(...holdExceptions(market, run, esiId));
  for (const run of premise.runs.values()) {
    for (const exception of powerExceptions(market, run, customer, esiId)) {
      if (!exception.causes || resolutions.length === 0) {
        exceptions.push(exception);
        continue;
      }
      const payments = premise.timeline.filter((one) => one.type === 'payment.received');
      if (!wasClosedInFormat1(market, exception, run, { resolutions, payments })) {
        exceptions.push(putOff(exception, resolutions));
      }
    }
  }
  return exceptions;
}

/** The disconnects that have no answer, but are no threat any more. */
export function spentDisconnects({ runs }: PremiseRun): Set<OrderSummary> {
  const ended = [...runs.values()].flatMap(({ open }) => [...open.endedAt.keys()]);
  return new Set(ended.map(({ order }) => order).filter(({ status }) => status === 'pending'));
}
