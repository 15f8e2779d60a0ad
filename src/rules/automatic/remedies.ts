import { day, type Instant } from '../../market/dates.js';
import { disconnectsUndoneBy, holdOf, holdRequestedBy, removalOf } from '../../market/purposes.js';
import { responseDueAt } from '../orders/order-clock.js';
import { isInOutbox, type OrderSummary } from '../orders/order-summary.js';
import type { Bar } from '../premise/bars.js';
import type { Disconnect } from '../premise/disconnect.js';
import type { HoldRun } from '../premise/hold-run.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { AutomaticSettings } from '../settings.js';

/** A reason for the book to act. */
interface Ground {
  setting: keyof AutomaticSettings;
  /** Of the fact or the transaction. */
  id: string;
  at: Instant;
  /** When it is in force. */
  from: Instant;
  until: Instant;
  /** A sentence. */
  why: string;
}

/** A request that would put a premise right. It follows from the premise's state alone. */
export interface Remedy extends Ground {
  /** The same for the same cause, whoever works it out. */
  key: string;
  /** The reference of the disconnect, or the kind of hold. */
  about: string;
  /** The disconnect, if it is a reconnect. */
  undoes?: OrderSummary;
  purpose: string;
  /** The later of its cause and the last news of what it undoes. */
  newsAt: Instant;
  /** Why a person must decide, if one must. */
  restraint: string | null;
}

const mostRetries = 2;
const oldestNews = 3 * day;

/** A bar that begins before the disconnect's answer is due must stop it now. */
const groundOfBar = ({ id, reason, from, until, words }: Bar, answerDueAt: Instant): Ground => ({
  setting: reason === 'moratorium' ? 'stopInMoratorium' : 'stopProtected',
  id,
  at: from,
  from: from < answerDueAt ? -Infinity : from,
  until,
  why: `${words}.`,
});

/** One for each setting. A bar that began after a lawful cut is a person's to weigh. */
function groundsOf({ market }: PremiseRun, one: Disconnect): Ground[] {
  if (!one.alarm || !one.owedIs('paid', 'protected', 'cutWhileProtected')) return [];
  const stands = ({ id }: { id: string }): boolean => !one.waived.includes(id);
  const grounds = [
    ...one.payments.filter(stands).map(({ id, at }): Ground => ({
      setting: 'reconnect',
      id,
      at,
      from: -Infinity,
      until: Infinity,
      why: 'The customer has paid.',
    })),
    ...one.bars
      .filter((bar) => stands(bar) && !bar.isDoubtful && bar.from <= (one.cutAt ?? Infinity))
      .map((bar) => groundOfBar(bar, responseDueAt(market, one.order))),
  ];
  // Of two bars, the one that lasts longer is the one that will still stand.
  return [
    ...new Map(
      grounds.sort((a, b) => Math.sign(a.until - b.until) || 0).map((ground) => [ground.setting, ground]),
    ).values(),
  ];
}

const isKnownNonPay = ({ placed, isMissing }: Disconnect): boolean => placed.cause === 'nonPay' && !isMissing;

/** Why a reconnect could hurt someone, or serve the wrong customer. */
function hazardAt({ disconnects, service, customer }: PremiseRun): string | null {
  const other = disconnects.live.find((one) =>
    isKnownNonPay(one) ? one.order.mayHaveLeft && !one.alarm : one.placed.cause !== 'nonPay',
  );
  if (other) {
    const danger = isKnownNonPay(other) ? 'nothing speaks against it' : 'someone may be working on the wires';
    return `${other.order.purpose} ${other.order.reference} is pending or in force too, and ${danger}.`;
  }
  const outlived = disconnects.live.find((one) => one.outlived)?.outlived;
  if (outlived) {
    return `Clearance ${outlived.reference} had no reconnect, so someone may still be working on the wires.`;
  }
  if (customer.departure) return 'The customer may have left.';
  return service.hasTag('off') ? 'The TDSP has cut the power too, so it may not be safe to restore.' : null;
}

const ownAmong = (one: Disconnect, reconnects: Disconnect['tried']): Disconnect['tried'] =>
  reconnects.filter(({ order }) => one.ownReconnects.includes(order));

function afterFailure(failed: readonly OrderSummary[]): string | null {
  const last = failed.at(-1);
  if (!last) return null;
  if (!last.reasons.some(({ code }) => code === 'RWD')) {
    return `Reconnect ${last.reference} did not come back RWD, so another might fail too.`;
  }
  return failed.length > mostRetries ? `${failed.length} reconnects have failed.` : null;
}

function reconnectsFor(premise: PremiseRun, one: Disconnect): Remedy[] {
  const { order, placed } = one;
  const tried = ownAmong(one, one.tried);
  const purpose =
    Object.keys(disconnectsUndoneBy).find((code) => disconnectsUndoneBy[code]?.includes(order.purpose)) ?? '';
  const newsAt = Math.max(
    order.time ?? placed.askedAt,
    ...[placed, ...tried].map(({ answeredAt }) => answeredAt ?? 0),
  );
  const restraint = hazardAt(premise) ?? afterFailure(tried.map((each) => each.order));
  return groundsOf(premise, one).map((ground) => ({
    ...ground,
    key: `automatic ${order.reference} ${ground.id} ${tried.length}`,
    about: order.reference,
    undoes: order,
    purpose,
    newsAt: Math.max(newsAt, ground.at),
    restraint,
  }));
}

function removalsFor(
  { esiId, orders }: PremiseRun,
  { kind, state, reason, since, failedRemoval }: HoldRun,
): Remedy[] {
  const isQueued = ({ order }: { order: OrderSummary }): boolean =>
    isInOutbox(order) && holdOf(order.purpose) === kind && !holdRequestedBy(order.purpose);
  if (!reason || !state.hasTag('holdRemovalDue') || orders.some(isQueued)) return [];
  const { id, at, type } = reason;
  return [
    {
      setting: 'removeHolds',
      id,
      at,
      from: -Infinity,
      until: Infinity,
      why: type === 'charges.paid' ? "The hold's charges are paid." : 'The hold has no reason any more.',
      key: `automatic ${esiId} ${kind} ${id}`,
      about: kind,
      purpose: removalOf[kind],
      newsAt: Math.max(at, since ?? at),
      restraint: failedRemoval ? `Removal ${failedRemoval.reference} failed, so another might too.` : null,
    },
  ];
}

/** Each threat needs a reconnect of its own. One serves for all the cuts. */
export function remediesAt(premise: PremiseRun): Remedy[] {
  const unserved = premise.disconnects.listening.filter(
    (one) => one.alarm && isKnownNonPay(one) && one.order.mayHaveLeft,
  );
  const cuts = unserved.filter(({ isCut }) => isCut);
  const isServed = (one: Disconnect): boolean => ownAmong(one, one.awaited).length > 0;
  const cut = cuts.some(isServed) ? undefined : cuts.findLast((one) => groundsOf(premise, one).length > 0);
  return [
    ...unserved
      .filter((one) => (one.isCut ? one === cut : !isServed(one)))
      .flatMap((one) => reconnectsFor(premise, one)),
    ...premise.holds.flatMap((run) => removalsFor(premise, run)),
  ];
}

/** It changes when a remedy comes to apply, or to be held back. */
export const markOf = ({ key, restraint }: Remedy): string => (restraint === null ? key : `${key} held`);

export const isInForce = ({ from, until }: Remedy, now: Instant): boolean => from <= now && now < until;

/** Old history may be no longer true. */
export const restraintAt = ({ restraint, newsAt }: Remedy, now: Instant): string | null =>
  restraint ?? (now - newsAt >= oldestNews ? 'All that the book knows of it is over three days old.' : null);

/**
 * Why a request that the book queued by itself should not leave after all, or null if it should.
 * @param premise - As it would be without the request.
 */
export function whyNoLonger(
  premise: PremiseRun,
  purpose: string,
  undoes: string | null,
  setting: Ground['setting'],
  now: Instant,
): string | null {
  const gone = 'What it was queued for no longer stands.';
  if (setting === 'removeHolds') {
    return premise.holds.some(({ kind, state }) => kind === holdOf(purpose) && state.hasTag('holdRemovalDue'))
      ? null
      : gone;
  }
  const one = premise.disconnects.live.find(({ order }) => order.reference === undoes);
  // A payment is reason enough, whatever it was queued for.
  const stands = (ground: Ground): boolean =>
    [setting, 'reconnect'].includes(ground.setting) && now < ground.until;
  return one && groundsOf(premise, one).some(stands) ? hazardAt(premise) : gone;
}
