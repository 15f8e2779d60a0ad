import { centralDate } from '../../market/central-time.js';
import { hour, type Instant } from '../../market/dates.js';
import { recentPaymentsSince } from '../../market/deadlines.js';
import { exceptionId, type StoredException } from '../exceptions/exception.js';
import { isAboutPower, type ExceptionKind } from '../exceptions/kinds.js';
import type { StoredResolution } from '../journal/stored-facts.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { everyCause } from '../premise/causes.js';
import { holdExceptions } from './hold-exceptions.js';
import { moveOutDue, paidAfterMoveOut } from './move-out-exceptions.js';
import { powerExceptions } from './power-exceptions.js';
import type { PremiseRun } from '../premise/premise-run.js';

/** How long an exception stays away when it is resolved with no outcome, unless its deadline comes first. */
const timeToWorkOnIt = 24 * hour;

/** The id that format 1 gave a `reconnectDue`. It counted other payments, and those are in the id. */
function idInFormat1({ market, timeline }: PremiseRun, order: OrderSummary): string {
  const { date, confirmed, retailer, status } = order;
  const since = confirmed ? recentPaymentsSince(market, date) : Infinity;
  const counted = timeline.filter(
    ({ type, id, at }) =>
      type === 'payment.received' && (centralDate(at) >= date || (at >= since && !confirmed?.includes(id))),
  );
  return exceptionId('reconnectDue', order, [retailer, status, ...counted.map(({ id }) => id)].join(' '));
}

/** A resolution that names no causes keeps closed what it closed then: a hold for good, and power until another payment. */
function wasClosedBeforeCauses(
  premise: PremiseRun,
  exception: StoredException,
  { id, at }: StoredResolution,
): boolean {
  const { kind, reference, causes } = exception;
  const { live } = premise.disconnects;
  if (kind === 'reconnectDue') {
    return (
      id === exception.id ||
      live.some(({ order }) => order.reference === reference && id === idInFormat1(premise, order))
    );
  }
  const isPaidSince = live.some(({ payments }) =>
    payments.some((one) => one.at > at && causes?.includes(one.id)),
  );
  return id === exception.id && !(isAboutPower(kind) && isPaidSince);
}

/** From when a resolution lets an exception show. A new cause brings it back at once. */
function showsAgainAt(
  premise: PremiseRun,
  exception: StoredException,
  resolution: StoredResolution,
): Instant {
  const { id, kind, causes, dueAt } = exception;
  const { covers, outcome, rules, at } = resolution;
  if (!causes) return -Infinity;
  if (!covers) return wasClosedBeforeCauses(premise, exception, resolution) ? Infinity : -Infinity;
  if (resolution.id !== id) return -Infinity;
  const known = [...covers, ...premise.disconnects.listening.flatMap((one) => one.unnamedIn(resolution))];
  // Whoever is working on it may well queue a reconnect.
  const isNews = (cause: string): boolean =>
    !known.includes(cause) &&
    (kind === 'reconnectDue' || outcome === 'notOwed' || !cause.endsWith(' queued'));
  if (causes.some(isNews)) return -Infinity;
  // Word that the power is on is for the machines to weigh. Format 2 let it close any exception.
  if (outcome === 'powerOn' && rules !== undefined) return -Infinity;
  return outcome
    ? Infinity
    : Math.min(at + timeToWorkOnIt, dueAt !== null && dueAt >= at ? dueAt + 1 : Infinity);
}

/** The exceptions that a premise's machines show. Those that name their causes have had their resolutions. */
export function premiseExceptions(premise: PremiseRun): StoredException[] {
  const { holds, history } = premise;
  return [
    ...moveOutDue(premise),
    ...paidAfterMoveOut(premise),
    ...holds.flatMap((run) => holdExceptions(premise, run)),
    ...everyCause.flatMap((cause) => powerExceptions(premise, cause)),
  ].flatMap((exception) => {
    const times = history.resolutions.map((one) => showsAgainAt(premise, exception, one));
    const from = Math.max(exception.from, ...times);
    const taken = from > exception.from ? history.resolutions[times.lastIndexOf(from)] : undefined;
    const inHand = taken && { by: taken.by ?? null, note: taken.note, since: taken.at };
    return from === Infinity
      ? []
      : { ...exception, from, inHand, care: (isAboutPower(exception.kind) && premise.care) || undefined };
  });
}

/** The kinds of exception that each unanswered order need not raise, since it is no threat and no help any more. */
export function mutedKinds({
  disconnects: { byOrder, reconnects },
}: PremiseRun): Map<OrderSummary, ExceptionKind[]> {
  const muted = new Map<OrderSummary, ExceptionKind[]>();
  for (const { order, isLive, isMissing } of byOrder.values()) {
    if (order.status === 'pending' && !isLive && !isMissing) muted.set(order, ['disconnectOverdue']);
  }
  for (const [{ order }, { against }] of reconnects) {
    if (!against.some(({ alarm }) => alarm)) muted.set(order, ['notAcknowledged']);
  }
  return muted;
}
