import { formatForPeople } from '../../market/central-time.js';
import { always, type ExceptionDetails } from '../exceptions/exception.js';
import { responseDueAt } from '../orders/order-clock.js';
import { whenWorked } from '../orders/wording.js';
import { emergencyAdvice, remedyOr } from './advice.js';
import type { Bar } from '../premise/bars.js';
import type { Disconnect } from '../premise/disconnect.js';
import type { PremiseRun } from '../premise/premise-run.js';

/** A reconnect in the outbox keeps the exception until it has left. */
function endOf(bars: readonly Bar[], { awaited }: Disconnect): number | null {
  const until = Math.max(...bars.map((bar) => bar.until));
  return until === Infinity || awaited.length > 0 ? null : until;
}

/** It keeps its id when the disconnect is worked all the same, and turns critical. */
export function disconnectBarred({ market }: PremiseRun, disconnect: Disconnect): ExceptionDetails[] {
  const { order, placed, bars, cutAt } = disconnect;
  const tdsp = market.tdsp(order.tdsp);
  const common = { about: order, cause: order.retailer };
  const bar = bars.find(({ until, isDoubtful }) => cutAt === null || (until > cutAt && !isDoubtful));
  if (!bar) return [];
  if (cutAt !== null) {
    const message = `${bar.words}, but disconnect ${order.reference} was worked ${whenWorked(order)}. ${remedyOr(disconnect, 'Send a reconnect')} now, and ${emergencyAdvice(tdsp)}.`;
    return [{ ...common, since: cutAt, criticalAt: always, message }];
  }
  // One that begins after the disconnect's answer is due matters only if there is still none then.
  const isSoon = bar.from < responseDueAt(market, order) || disconnect.awaited.length > 0;
  const longest = bars.reduce((one, other) => (other.until > one.until ? other : one));
  const message = `${longest.words}, and disconnect ${order.reference} may have reached ${tdsp.name}. It cannot be cancelled. ${remedyOr(disconnect, 'Send a reconnect that cites it')} now, to stop it.`;
  return [
    {
      ...common,
      since: isSoon ? placed.askedAt : bar.from,
      from: isSoon ? always : bar.from,
      until: endOf(bars, disconnect),
      message,
    },
  ];
}

/** One for each bar that began after a lawful cut, or that may not be the premise's. */
export function protectedWhileOff({ market }: PremiseRun, disconnect: Disconnect): ExceptionDetails[] {
  const { order, bars, cutAt } = disconnect;
  return bars
    .filter(({ until }) => until > (cutAt ?? Infinity))
    .map((bar) => {
      const { id, reason, from, words } = bar;
      const isUrgent = reason === 'medical' || reason === 'specialNeeds';
      const remedy = remedyOr(disconnect, 'Decide whether to reconnect');
      const ifUrgent = isUrgent ? ` If it cannot wait, ${emergencyAdvice(market.tdsp(order.tdsp))}.` : '';
      const [when, check] = bar.isDoubtful
        ? [
            `. Disconnect ${order.reference} was worked`,
            ' If the premise is in that county, the power is owed.',
          ]
        : [`, from ${formatForPeople(from)}. Disconnect ${order.reference} was worked before that,`, ''];
      return {
        about: order,
        cause: `${order.retailer} ${id}`,
        since: from,
        from: reason === 'specialNeeds' || disconnect.awaited.length > 0 ? always : from,
        criticalAt: isUrgent ? always : null,
        until: endOf([bar], disconnect),
        message: `${words}${when} ${whenWorked(order)}, and the power is still off.${check} ${remedy}.${ifUrgent}`,
      };
    });
}
