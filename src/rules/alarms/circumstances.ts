import { centralDate, formatForPeople, formatIfKnown, formatInstant } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { ProtectionReason } from '../journal/stored-facts.js';
import { isInOutbox } from '../orders/order-summary.js';
import type { Cause } from '../premise/causes.js';
import type { Disconnect } from '../premise/disconnect.js';
import { hasOwnClaim } from '../premise/power.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { Circumstances, PowerCut } from '../premise/premise.js';

const words: Record<Cause, { why: string; needs: string }> = {
  nonPay: { why: 'for non-payment', needs: 'A payment, and then a reconnect.' },
  clearance: {
    why: 'for a clearance, so that someone can work safely',
    needs: 'A reconnect (RC002), once that work is over.',
  },
  access: {
    why: 'because the TDSP could not get to the meter',
    needs: 'Access to the meter, and then a reconnect (RC004).',
  },
  unlisted: { why: 'at the request of a retailer', needs: 'A reconnect.' },
};

function whatEnds({ market, deadlines }: PremiseRun, one: Disconnect, cause: Cause): string {
  const sent = one.awaited.find(({ order }) => !isInOutbox(order));
  if (sent) {
    const { reference, tdsp } = sent.order;
    return `Reconnect ${reference}, which ${market.tdsp(tdsp).name} should work by ${formatForPeople(deadlines.termsFor(sent).dueAt)}.`;
  }
  if (one.awaited[0]) {
    return `Reconnect ${one.awaited[0].order.reference}, which has yet to leave the outbox.`;
  }
  if (one.tried.length > 0) return 'A new reconnect, since the last one failed.';
  if (hasOwnClaim(one)) return 'A reconnect, which is owed and has not been asked for.';
  return one.owedIs('protected')
    ? 'A reconnect. The customer is now protected, so a person must decide whether it waits for a payment.'
    : words[cause].needs;
}

function cutBy(premise: PremiseRun, one: Disconnect): PowerCut {
  const cause = one.placed.cause ?? 'unlisted';
  return {
    cause,
    reference: one.order.reference,
    since: formatIfKnown(one.isCut ? one.cutAt : null),
    why: `${one.isCut ? 'Disconnected' : 'It may have been disconnected'} ${words[cause].why}.`,
    endsWith: whatEnds(premise, one, cause),
  };
}

const serviceWords = {
  suspended: {
    why: 'The TDSP cut the power itself, as it does for tampering.',
    endsWith: "The TDSP's own reconnect. Ask it what is needed.",
  },
  terminated: {
    why: 'The TDSP has terminated service.',
    endsWith: 'A reactivation by the TDSP, or a move-in (814_16).',
  },
  movedOut: { why: 'The last customer moved out.', endsWith: 'A move-in (814_16).' },
};

function cutOfService({ service, serviceCut, history, timeline }: PremiseRun): PowerCut[] {
  if (!serviceCut) return [];
  const cause = service.hasTag('vacant')
    ? 'movedOut'
    : serviceCut.type === 'service.terminated'
      ? 'terminated'
      : 'suspended';
  const hasCome = ({ id }: { id: string }): boolean =>
    timeline.some((one) => 'requestedAt' in one && [one.id, one.otherId].includes(id));
  const [next] = history.happenings
    .filter((one) => one.type === 'arrival.expected')
    .filter((one) => !hasCome(one));
  const { why, endsWith } = serviceWords[cause];
  const ending =
    next && cause !== 'suspended' ? `Move-in ${next.id}, which is due on ${next.date}.` : endsWith;
  return [{ cause, reference: serviceCut.id, since: formatInstant(serviceCut.at), why, endsWith: ending }];
}

/** Words what the machines know of why a premise stands as it does. */
export function circumstancesOf(premise: PremiseRun, now: Instant): Circumstances {
  const { disconnects, holds, customer, power } = premise;
  const on = holds.filter(({ isOn }) => isOn);
  const unexplained = on.find(({ state }) => state.hasTag('unexplained'));
  const cutting =
    power === 'on' ? [] : disconnects.live.filter((one) => one.isCut || one.isMissing || one.isInDoubt);
  return {
    cuts: [...cutting.map((one) => cutBy(premise, one)), ...cutOfService(premise)],
    holds: on
      .filter((run) => run === unexplained || !run.state.hasTag('unexplained'))
      .map((run) => ({ hold: run === unexplained ? null : run.kind, since: formatIfKnown(run.since) })),
    protections: customer.protections
      .filter(({ until }) => until > now)
      .map(({ reason, from, until }) => ({
        reason: reason as ProtectionReason,
        from: formatInstant(from),
        until: until === Infinity ? null : centralDate(until - 1),
      })),
    specialNeeds: customer.specialNeeds ?? false,
    prepaid: customer.isPrepaid,
  };
}
