import type { CrossingEvent } from '../../machines/crossing.js';
import { MachineState } from '../../machines/machine-state.js';
import type { OwedEvent } from '../../machines/owed.js';
import type { PairEvent } from '../../machines/pair.js';
import {
  powerTable,
  rowOf,
  type OwedState,
  type PairState,
  type PowerAlarm,
} from '../../machines/power-table.js';
import type { Instant } from '../../market/dates.js';
import { cutsPower } from '../../market/purposes.js';
import type { Move, Payment } from '../family/happening.js';
import type { StoredResolution } from '../journal/stored-facts.js';
import { isInOutbox, type OrderSummary } from '../orders/order-summary.js';
import type { Bar } from './bars.js';
import type { PlacedOrder } from './timeline.js';

type Heard = PairEvent | (PairEvent | OwedEvent | CrossingEvent)['type'];

/** A cause's name is its order's reference or its fact's id, and for an order its stage. */
const withoutStage = (cause: string): string => cause.replace(/ (pending|worked|queued|sent)$/, '');

/** One disconnect's machines, with what they have heard, which exceptions name. */
export class Disconnect {
  pair = MachineState.initial('pair');
  owed = MachineState.initial('owed');
  crossing = MachineState.initial('crossing');
  /** When the cause of its present exception happened. */
  since: Instant;
  cutAt: Instant | null = null;
  /** When it stopped holding the power off, or being a threat. */
  endedAt: Instant | null = null;
  /** Whether it has come to be still live since the power was last seen on. */
  isInDoubt = false;
  /** A clearance that only this one's being worked shows to be over. */
  outlived: OrderSummary | undefined;
  /** The present customer's. */
  payments: Payment[] = [];
  lastPayment: Payment | null = null;
  bars: Bar[] = [];
  arrival: Move | null = null;
  /** Those that cite it, or can be for no other. */
  readonly ownReconnects: OrderSummary[] = [];
  /** The reconnects against it that have no answer, with those in the outbox. */
  awaited: PlacedOrder[] = [];
  /** Those that have come and gone. */
  readonly tried: PlacedOrder[] = [];
  readonly heard: Heard[] = [];
  /** The causes that a person has found to be no reason for power. */
  waived: readonly string[] = [];

  /**
   * @param placed - Its request. If the book lacks that, the first reconnect for it stands in.
   * @param waivers - The premise's resolutions that say `notOwed`.
   */
  constructor(
    readonly placed: PlacedOrder,
    private readonly waivers: readonly StoredResolution[],
  ) {
    this.since = placed.askedAt;
  }

  get order(): OrderSummary {
    return this.placed.order;
  }

  get isMissing(): boolean {
    return !cutsPower(this.order.purpose);
  }

  /** Its cell of the table. */
  get alarm(): PowerAlarm | undefined {
    return powerTable[rowOf(this.pair)]?.[this.owed.path as OwedState];
  }

  /** Whether it holds the power off, or may yet. */
  get isLive(): boolean {
    return rowOf(this.pair) in powerTable;
  }

  get isCut(): boolean {
    return this.pairIs('disconnected.unopposed', 'disconnected.reconnecting', 'disconnected.stranded');
  }

  get isThreat(): boolean {
    return this.isLive && !this.isCut;
  }

  /** All that bears on its exception, each by a name that a resolution can keep. */
  get causes(): string[] {
    return [
      ...(this.isMissing ? [] : [`${this.order.reference} ${this.isCut ? 'worked' : 'pending'}`]),
      ...[...this.payments, ...this.bars, ...(this.arrival ? [this.arrival] : [])].map(({ id }) => id),
      ...this.tried.map(({ order }) => order.reference),
      ...this.awaited.map(({ order }) => `${order.reference} ${isInOutbox(order) ? 'queued' : 'sent'}`),
    ];
  }

  pairIs(...states: PairState[]): boolean {
    return states.includes(rowOf(this.pair));
  }

  owedIs(...states: OwedState[]): boolean {
    return states.includes(this.owed.path as OwedState);
  }

  /** Each machine takes the events that it knows, and drops the rest. */
  hear(event: Heard, at: Instant): void {
    const [before, wasStillLive] = [this.alarm, this.isStillLive];
    this.heard.push(event);
    // Until something else happens, the end of the last bar is only the time at which its exception clears.
    if (this.bars.length > 0 && this.bars.every(({ until }) => until <= at)) {
      this.owed = this.owed.step('bar.ended').next;
    }
    this.pair = this.pair.step(event).next;
    this.owed = this.owed.step(event).next;
    this.crossing = this.crossing.step(event).next;
    this.isInDoubt ||= this.isStillLive && !wasStillLive;
    this.endedAt = this.isLive ? null : (this.endedAt ?? at);
    if (this.waivers.some((one) => this.isAllKnownTo(one))) {
      this.owed = this.owed.step('resolution.notOwed').next;
      this.waived = this.causes;
    }
    if (this.alarm !== before) this.since = at;
  }

  private get isStillLive(): boolean {
    return this.pairIs('threatened.stillLive') || this.alarm === 'disconnectStillLive';
  }

  /** A person's word follows all that they knew of, and comes before all that they did not, whatever its date. */
  private isAllKnownTo(resolution: StoredResolution): boolean {
    const named = (resolution.covers ?? []).map(withoutStage);
    const known = [...named, ...this.unnamedIn(resolution).map(withoutStage)];
    const causes = this.causes.map(withoutStage);
    return causes.some((cause) => named.includes(cause)) && causes.every((cause) => known.includes(cause));
  }

  /** Format 2 named no bar, no arrival before a request, and nothing of a disconnect that it took to be over. */
  unnamedIn({ rules, covers = [], at }: StoredResolution): string[] {
    const { order, placed, arrival, bars, cutAt, tried, isMissing } = this;
    if (rules !== undefined || placed.askedAt > at || isMissing) return [];
    const wasTakenToBeOver = !covers.map(withoutStage).includes(order.reference);
    return [
      `${order.reference} ${(cutAt ?? Infinity) <= at ? 'worked' : 'pending'}`,
      ...(arrival && arrival.at < placed.askedAt ? [arrival.id] : []),
      ...bars.flatMap(({ id, from }) => (from <= at ? id : [])),
      ...(wasTakenToBeOver ? tried.map((one) => one.order.reference) : []),
    ];
  }
}
