import type { MachineState } from '../../machines/machine-state.js';
import type { Claim, OrderPlace, PremiseEvent } from '../../machines/premise/events.js';
import { startOfDay } from '../../market/central-time.js';
import { cached, type Instant } from '../../market/dates.js';
import type { Move, Payment } from '../family/happening.js';
import { startDate } from '../orders/order-summary.js';
import { isWorked, type PlacedOrder } from './place-orders.js';

/** A disconnect that is pending, holds the power off, or is over but will yet be reported worked. */
export interface OpenDisconnect {
  placed: PlacedOrder;
  stage: 'pending' | 'worked' | 'over';
  /** The premise machine as it would be if no disconnect had been sent since this one. */
  view: MachineState;
  /** The present customer's that count against it. */
  payments: Payment[];
  /** The reconnects that have come and gone against it. */
  tried: PlacedOrder[];
  /** A new customer's, since it was sent. */
  arrival: Move | null;
}

export const claimOf = ({ view }: OpenDisconnect): Claim =>
  view.hasTag('promisedIfWorked') ? 'promised' : view.hasTag('dueIfWorked') ? 'due' : 'none';

export function strongestClaim(disconnects: readonly OpenDisconnect[]): Claim | undefined {
  const claims = disconnects.map(claimOf);
  return (['promised', 'due', 'none'] as const).find((claim) => claims.includes(claim));
}

/** Whether it cut the power before the present customer switched to us, which takes an RC003 whoever sent it. */
export const isInherited = ({ placed, stage, arrival }: OpenDisconnect): boolean =>
  stage === 'worked' &&
  arrival?.type === 'customer.switchedIn' &&
  (placed.answeredAt ?? Infinity) <= arrival.at;

/** Whether the TDSP could have worked a disconnect by a time. */
export const isWorkable = ({ order }: PlacedOrder, at: Instant): boolean =>
  order.sent && startOfDay(startDate(order)) <= at;

/** Remembered by the state itself, since a crowded premise takes this step millions of times. */
const afterEarlier = cached((type: PremiseEvent['type']) =>
  cached((view: MachineState) => view.step({ type, earlier: true }).next),
);

/** Which of one cause's orders are still open, and which belong together. It decides no state. */
export class OpenOrders {
  /** In the order in which they were asked for. */
  disconnects: OpenDisconnect[] = [];
  /** Those in the outbox too. */
  reconnects: PlacedOrder[] = [];
  /** The reconnects that failed with no disconnect open. */
  failedAlone: PlacedOrder[] = [];
  last: PlacedOrder | undefined;
  /** When each disconnect stopped being pending or holding the power off. */
  readonly endedAt = new Map<PlacedOrder, Instant>();
  /** Each reconnect's own disconnect. */
  readonly disconnectOf = new Map<PlacedOrder, PlacedOrder>();
  private readonly answered = new Set<PlacedOrder>();

  at(stage: OpenDisconnect['stage']): OpenDisconnect[] {
    return this.disconnects.filter((one) => one.stage === stage);
  }

  get live(): OpenDisconnect[] {
    return this.disconnects.filter(({ stage }) => stage !== 'over');
  }

  /** What an event must say of the orders that it leaves open. */
  get remaining(): OrderPlace {
    return {
      stillPending: strongestClaim(this.at('pending')),
      reconnectPending: this.reconnects.some(({ order }) => order.sent),
    };
  }

  /** A reconnect is against its own disconnect, and against any that was asked for before it. */
  opposes(reconnect: PlacedOrder, disconnect: PlacedOrder | undefined): boolean {
    return (
      !disconnect || reconnect.askedAt > disconnect.askedAt || this.disconnectOf.get(reconnect) === disconnect
    );
  }

  addDisconnect(disconnect: OpenDisconnect): void {
    this.disconnects.push(disconnect);
    this.last = disconnect.placed;
  }

  /** One that cites nothing is for a disconnect that was still in force on its day. */
  addReconnect(reconnect: PlacedOrder): void {
    const { disconnect, order } = reconnect;
    const endedAt = disconnect && this.endedAt.get(disconnect);
    if (disconnect && (order.undoes !== null || (endedAt ?? Infinity) >= startOfDay(order.date))) {
      this.disconnectOf.set(reconnect, disconnect);
    }
    this.reconnects.push(reconnect);
  }

  /** False if a new cycle has put it aside already. */
  takeReconnect(reconnect: PlacedOrder): boolean {
    const wasOpen = this.reconnects.includes(reconnect);
    this.reconnects = this.reconnects.filter((one) => one !== reconnect);
    return wasOpen;
  }

  end(at: Instant, ends: (disconnect: OpenDisconnect) => boolean): void {
    for (const one of this.live.filter(ends)) {
      one.stage = 'over';
      this.endedAt.set(one.placed, at);
    }
    this.disconnects = this.disconnects.filter(
      ({ stage, placed }) => stage !== 'over' || (isWorked(placed) && !this.answered.has(placed)),
    );
  }

  /** A disconnect that is worked ends what earlier ones left open. */
  work(worked: PlacedOrder, at: Instant): void {
    this.answered.add(worked);
    this.endedAt.delete(worked);
    for (const one of this.disconnects) if (one.placed === worked) one.stage = 'worked';
    this.end(at, ({ stage, placed }) =>
      stage === 'worked'
        ? (placed.answeredAt ?? at) < worked.askedAt
        : placed.askedAt < worked.askedAt && isWorkable(placed, at),
    );
    const cuts = this.at('worked');
    this.reconnects = this.reconnects.filter(
      (one) =>
        one.askedAt >= worked.askedAt || cuts.some(({ placed }) => this.disconnectOf.get(one) === placed),
    );
    this.failedAlone = [];
  }

  leaveUnworked(disconnect: PlacedOrder, at: Instant): void {
    this.answered.add(disconnect);
    this.end(at, ({ placed }) => placed === disconnect);
  }

  /** The power is on, so a reconnect matters only against a disconnect that may still be worked. */
  keepWhatOpposes(): void {
    const pending = this.at('pending');
    const threats = pending.length > 0 ? pending : this.disconnects;
    this.failedAlone = [];
    this.reconnects = this.reconnects.filter((one) =>
      threats.some(({ placed }) => this.opposes(one, placed)),
    );
  }

  /** Gives an event to each disconnect's view. @param concerns - Which disconnects it is against: all unless given. */
  tellViews(type: PremiseEvent['type'], concerns?: (disconnect: PlacedOrder) => boolean): void {
    for (const one of this.disconnects) {
      one.view = concerns?.(one.placed) === false ? afterEarlier(type)(one.view) : one.view.step(type).next;
    }
  }

  /** What makes the power owed, each by a name that a resolution can keep. */
  get causes(): string[] {
    const names = this.live.flatMap(({ placed, stage, payments, tried, arrival }) => [
      `${placed.order.reference} ${stage}`,
      ...payments.map(({ id }) => id),
      ...tried.map(({ order }) => order.reference),
      ...(arrival ? [arrival.id] : []),
    ]);
    return [...new Set([...names, ...this.failedAlone.map(({ order }) => order.reference)])];
  }
}
