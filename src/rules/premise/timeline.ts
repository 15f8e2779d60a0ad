import { stoppedItsDisconnect } from '../../market/codes.js';
import { compareText, type Instant } from '../../market/dates.js';
import { cutsPower } from '../../market/purposes.js';
import type { TimelyHappening } from '../family/happening.js';
import { isWorked, type PlacedOrder } from './place-orders.js';

export interface OrderMoment {
  type: 'order.asked' | 'order.answered';
  at: Instant;
  id: string;
  placed: PlacedOrder;
}

/** One thing that happened at a premise. */
export type Moment = TimelyHappening | OrderMoment;

/** What goes first when two things have the same time, as all do that have only a date. */
const ties = [
  'disconnect.asked',
  'order.asked',
  'customer.seen',
  'moveOut.sent',
  'moveOut.dropped',
  'customer.left',
  'customer.movedOut',
  'customer.switchedAway',
  'customer.switchedIn',
  'customer.movedIn',
  'customer.named',
  'customer.protected',
  'needs.removed',
  'needs.added',
  'meter.remote',
  'payment.received',
  'charges.paid',
  'order.unworked',
  'reconnect.stoppedItsDisconnect',
  'reconnect.completed',
  'disconnect.completed',
  'reconnect.completedAfterItsDisconnect',
  'service.suspended',
  'service.terminated',
  'service.reactivated',
  'power.confirmed',
  'hold.shown',
] as const;

export const saysStopped = ({ order }: PlacedOrder): boolean =>
  order.status === 'unexecutable' && order.reasons.some(({ code }) => code === stoppedItsDisconnect);

function tieOf(moment: Moment): (typeof ties)[number] {
  if (!('placed' in moment)) {
    return moment.type === 'hold.added' || moment.type === 'hold.removed' ? 'hold.shown' : moment.type;
  }
  const { placed, at } = moment;
  const isDisconnect = cutsPower(placed.order.purpose);
  if (moment.type === 'order.asked') return isDisconnect ? 'disconnect.asked' : 'order.asked';
  if (!isWorked(placed)) return saysStopped(placed) ? 'reconnect.stoppedItsDisconnect' : 'order.unworked';
  if (isDisconnect) return 'disconnect.completed';
  return placed.disconnect?.answeredAt === at
    ? 'reconnect.completedAfterItsDisconnect'
    : 'reconnect.completed';
}

/** An order that was withdrawn from the outbox never happened. */
export const wasWithdrawn = ({ order }: PlacedOrder): boolean => !order.sent && order.status === 'cancelled';

/** Everything in the order in which it happened, which no order of arrival can change. */
export function timelineOf(orders: readonly PlacedOrder[], happenings: readonly TimelyHappening[]): Moment[] {
  const moments: Moment[] = [...happenings];
  for (const placed of orders) {
    if (wasWithdrawn(placed)) continue;
    const id = placed.order.reference;
    moments.push({ type: 'order.asked', at: placed.askedAt, id, placed });
    if (placed.answeredAt !== null) {
      moments.push({ type: 'order.answered', at: placed.answeredAt, id, placed });
    }
  }
  return moments.sort(
    (a, b) =>
      a.at - b.at ||
      ties.indexOf(tieOf(a)) - ties.indexOf(tieOf(b)) ||
      compareText(a.id, b.id) ||
      compareText(b.type, a.type),
  );
}
