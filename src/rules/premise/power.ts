import type { MachineState } from '../../machines/machine-state.js';
import { centralDate, startOfDay } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { startDate } from '../orders/order-summary.js';
import type { Disconnect } from './disconnect.js';
import { reconnectTimes, type PremiseMachines } from './duties.js';

/** Whether a premise has power. Doubt counts as off. */
export type Power = 'on' | 'off' | 'mayBeOff';

export const powers: readonly Power[] = ['on', 'off', 'mayBeOff'];

/** A meter read has no time, so a move-in may have been worked after a cut on its date. */
export const isCutOnDayOfMoveIn = ({ arrival, cutAt }: Disconnect): boolean =>
  arrival?.type === 'customer.movedIn' &&
  arrival.reportedAt !== undefined &&
  centralDate(arrival.at) === centralDate(cutAt ?? 0);

/** @param live - The disconnects that hold the power off, or may yet. */
export function powerOf(service: MachineState, live: readonly Disconnect[]): Power {
  if (service.hasTag('off') || live.some((one) => one.isCut && !isCutOnDayOfMoveIn(one))) return 'off';
  return live.some((one) => one.isCut || one.isMissing || one.isInDoubt) ? 'mayBeOff' : 'on';
}

/** Whether the customer has a claim to power that does not rest on our reconnect. It has no date. */
export const hasOwnClaim = (one: Disconnect): boolean =>
  one.owedIs('paid', 'newCustomer', 'cutWhileProtected');

/** From when a disconnect's cell says that power is owed. Infinity if it does not. */
export function owedFrom(premise: PremiseMachines, one: Disconnect): Instant {
  const { alarm, isCut, isMissing, placed, awaited, tried } = one;
  // A bar alone is a reason to stop a disconnect, and for a person to look at a lawful cut.
  if (!alarm || (one.owedIs('protected') && awaited.length + tried.length === 0)) return Infinity;
  if (alarm !== 'reconnectLate' || hasOwnClaim(one)) return -Infinity;
  // A clearance is meant to be worked, so nothing is owed before that, unless its reconnect is late too.
  const isUnworkedClearance = placed.cause !== 'nonPay' && !isCut && !isMissing;
  return Math.min(
    ...awaited.map((each) =>
      isUnworkedClearance ? reconnectTimes(premise, each).dueAt : startOfDay(startDate(each.order)),
    ),
  );
}

/** Whether it cut the power before the present customer switched to us, which takes an RC003 whoever sent it. */
export const isInherited = ({ isCut, cutAt, arrival }: Disconnect): boolean =>
  isCut && arrival?.type === 'customer.switchedIn' && (cutAt ?? Infinity) <= arrival.at;
