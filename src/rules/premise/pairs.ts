import { MachineState } from '../../machines/machine-state.js';
import type { PairEvent } from '../../machines/pair.js';
import { stoppedItsDisconnect } from '../../market/codes.js';
import { cutsPower } from '../../market/purposes.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { isWorked, type PlacedOrder } from './place-orders.js';
import type { PremiseRun } from './premise-run.js';
import { saysStopped, wasWithdrawn, type OrderMoment } from './timeline.js';

/** A disconnect, its reconnects, and where the pair machine says they stand. */
export interface PowerPair {
  disconnect: OrderSummary;
  reconnects: OrderSummary[];
  state: MachineState;
}

function eventsOf({ type, placed }: OrderMoment): PairEvent[] {
  const { purpose, status, sent } = placed.order;
  if (cutsPower(purpose)) {
    return type === 'order.asked'
      ? []
      : [{ type: isWorked(placed) ? 'disconnect.completed' : 'disconnect.unworked' }];
  }
  if (type === 'order.asked') return sent || status !== 'pending' ? [{ type: 'reconnect.sent' }] : [];
  if (status === 'completed' || status === 'rejected' || status === 'cancelled') {
    return [{ type: `reconnect.${status}` }];
  }
  return [{ type: 'reconnect.unexecutable', code: saysStopped(placed) ? stoppedItsDisconnect : 'other' }];
}

/** Runs the pair machine on each disconnect, with its own orders' events as they happened. */
export function pairsOf({ orders, timeline, runs }: PremiseRun): PowerPair[] {
  const disconnectOf = (one: PlacedOrder): PlacedOrder | undefined =>
    wasWithdrawn(one)
      ? one.disconnect
      : one.cause
        ? runs.get(one.cause)?.open.disconnectOf.get(one)
        : undefined;
  const pairs = new Map<PlacedOrder | undefined, PowerPair>();
  for (const one of orders.filter(({ order }) => cutsPower(order.purpose))) {
    const state = MachineState.initial('pair').after(wasWithdrawn(one) ? ['disconnect.unworked'] : []);
    pairs.set(one, { disconnect: one.order, reconnects: [], state });
  }
  for (const one of orders) pairs.get(disconnectOf(one))?.reconnects.push(one.order);
  for (const moment of timeline) {
    if (!('placed' in moment)) continue;
    const pair = pairs.get(moment.placed) ?? pairs.get(disconnectOf(moment.placed));
    if (pair) pair.state = pair.state.after(eventsOf(moment));
  }
  for (const { open } of runs.values()) {
    for (const ended of open.endedAt.keys()) {
      const pair = pairs.get(ended);
      if (pair) pair.state = pair.state.step('power.restored').next;
    }
  }
  return [...pairs.values()];
}
