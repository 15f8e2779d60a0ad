import { MachineState } from '../../machines/machine-state.js';
import type { PremiseEvent } from '../../machines/premise/events.js';
import { centralDate, startOfDay } from '../../market/central-time.js';
import { stoppedItsDisconnect } from '../../market/codes.js';
import { compareText, type Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { cutsPower } from '../../market/purposes.js';
import { isArrival, type Move, type Payment } from '../family/happening.js';
import type { StoredMoratorium } from '../journal/stored-facts.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { barsOn, covers, type Bar } from './bars.js';
import type { Cause } from './causes.js';
import { isWorkable, OpenOrders, strongestClaim, type OpenDisconnect } from './open-orders.js';
import { countsAgainst, type DisconnectAsked } from './payments.js';
import { isWorked, type PlacedOrder } from './place-orders.js';
import type { Tenancy } from './tenancy.js';
import { saysStopped } from './timeline.js';

export interface RunSetting {
  market: Market;
  customer: Tenancy;
  moratoriums: readonly StoredMoratorium[];
  /** The causes that each resolution with an outcome has dealt with, and from when. */
  denials: readonly { covers: readonly string[]; from: Instant }[];
}

const asked = ({ order, askedAt }: PlacedOrder): DisconnectAsked => ({
  purpose: order.purpose,
  at: askedAt,
  confirmed: order.confirmed,
});

/** Whether a move-in has only a date, and a time falls on it. */
const isDatedMoveIn = (move: Move | null | undefined, at: Instant): boolean =>
  move?.type === 'customer.movedIn' &&
  move.reportedAt !== undefined &&
  centralDate(move.at) === centralDate(at);

/** Gives a premise's timeline to the machine of one cause, saying of each answer which order it belongs to. */
export class PowerRun {
  state: MachineState;
  readonly open = new OpenOrders();
  /** When the present exception's cause happened. */
  alarmSince: Instant = 0;
  /** The payments against a disconnect that the book does not have. */
  strayPayments: Payment[] = [];
  /** The causes that a person has found to be no reason to reconnect. */
  readonly denied = new Set<string>();
  /** Reconnects that were on their way when that was found. Their failure is news all the same. */
  private readonly waived = new Set<PlacedOrder>();
  lastReconnect: PlacedOrder | undefined;
  /** The disconnect that last ran into some bars. */
  barred: { disconnect: OpenDisconnect; bars: Bar[] } | undefined;
  private readonly completed: OrderSummary[] = [];
  private readonly unknown = new Set<PlacedOrder>();

  constructor(
    readonly cause: Cause,
    private readonly setting: RunSetting,
  ) {
    this.state = MachineState.initial('premise', { nonPay: cause === 'nonPay' });
  }

  /** What a resolution of the present exception would deal with. */
  get causes(): string[] {
    const { open, state } = this;
    const waiting = open.reconnects.filter(({ order }) => order.sent || state.hasTag('reconnectDue'));
    return [
      ...open.causes,
      ...this.strayPayments.map(({ id }) => id),
      ...waiting.map(({ order }) => `${order.reference} ${order.sent ? 'sent' : 'queued'}`),
    ];
  }

  get isThreatened(): boolean {
    const { state } = this;
    return state.hasTag('off') || state.hasTag('mayBeOff') || state.hasTag('disconnectPending');
  }

  /** Those that make the power owed, earliest first. */
  get payments(): Payment[] {
    const all = new Set([...this.open.live.flatMap(({ payments }) => payments), ...this.strayPayments]);
    return [...all].sort((a, b) => a.at - b.at || compareText(a.id, b.id));
  }

  ask(placed: PlacedOrder, theirs: boolean): void {
    if (cutsPower(placed.order.purpose)) this.askDisconnect(placed, theirs);
    else this.askReconnect(placed, theirs);
  }

  answer(placed: PlacedOrder, at: Instant): void {
    if (cutsPower(placed.order.purpose)) this.answerDisconnect(placed, at);
    else if (isWorked(placed)) this.completeReconnect(placed, at);
    else if (this.open.takeReconnect(placed) || this.waived.has(placed)) this.endReconnect(placed, at);
    else if (saysStopped(placed)) this.stopDisconnectOf(placed, at);
  }

  pay(payment: Payment): void {
    const { open, setting } = this;
    const counts = (disconnect: PlacedOrder): boolean =>
      countsAgainst(setting.market, payment, asked(disconnect));
    const against = open.disconnects.filter(({ placed }) => counts(placed));
    if (open.live.length > 0 && against.length === 0) return;
    if (!this.state.hasTag('gone')) {
      for (const one of against) one.payments.push(payment);
      if (this.state.hasTag('disconnectUnknown')) this.strayPayments.push(payment);
    }
    this.send(payment.at, { type: 'payment.received' }, counts);
  }

  /** A bar on a pending disconnect is about days to come, so the machine hears of it once the history is told. */
  finish(): void {
    if (this.state.hasTag('disconnectBarred')) return;
    for (const disconnect of this.open.at('pending').filter(({ placed }) => placed.order.mayHaveLeft)) {
      const bars = this.barsOn(disconnect.placed);
      if (bars.length === 0) continue;
      this.state = this.state.step('disconnect.barred').next;
      this.barred = { disconnect, bars };
    }
  }

  confirmPower(at: Instant): void {
    this.restore(
      at,
      { type: 'power.confirmed' },
      ({ placed, arrival }) => arrival !== null || isWorkable(placed, at),
    );
  }

  move(move: Move): void {
    const { at, type } = move;
    if (type !== 'customer.seen' && type !== 'customer.left') {
      this.strayPayments = [];
      for (const one of this.open.disconnects) {
        one.payments = [];
        if (isArrival(move)) one.arrival = move;
      }
    }
    if (type === 'customer.movedIn') this.restore(at, { type }, () => true);
    else if (type !== 'customer.switchedIn') this.send(at, { type });
    else {
      const dayBefore = startOfDay(centralDate(at)) - 1;
      this.send(at, {
        type,
        mayBeWorked: this.open.at('pending').some(({ placed }) => isWorkable(placed, dayBefore)),
      });
    }
  }

  private barsOn({ order }: PlacedOrder): Bar[] {
    return barsOn(order, this.setting.customer, this.setting.moratoriums);
  }

  private askDisconnect(placed: PlacedOrder, theirs: boolean): void {
    const { market, customer } = this.setting;
    const payments = customer.payments.filter((payment) => countsAgainst(market, payment, asked(placed)));
    const event = { type: 'disconnect.sent', afterPayment: payments.length > 0, theirs } as const;
    if (!this.isThreatened) this.open.reconnects = [];
    const view = this.state.step(event).next;
    this.open.addDisconnect({ placed, stage: 'pending', view, payments, tried: [], arrival: null });
    this.send(placed.askedAt, event, null);
  }

  private answerDisconnect(placed: PlacedOrder, at: Instant): void {
    const { open } = this;
    const earlier = placed !== open.last;
    if (isWorked(placed)) {
      open.work(placed, at);
      this.strayPayments = [];
      const claim = earlier || open.live.length > 1 ? strongestClaim(open.live) : undefined;
      this.alarmSince = at;
      const bars = this.barsOn(placed).filter((bar) => covers(bar, centralDate(at)));
      const disconnect = open.live.find((one) => one.placed === placed);
      if (disconnect && bars.length > 0) this.barred = { disconnect, bars };
      const barred = open.at('worked').some((one) => one === this.barred?.disconnect) || undefined;
      const onDayOfMoveIn = isDatedMoveIn(disconnect?.arrival, at) || undefined;
      return this.send(
        at,
        { type: 'disconnect.completed', claim, barred, onDayOfMoveIn, ...open.remaining },
        null,
      );
    }
    const wasLive = open.live.some((one) => one.placed === placed);
    open.leaveUnworked(placed, at);
    if (!wasLive) return;
    if (open.at('worked').length === 0 && !this.state.hasTag('disconnectUnknown')) open.keepWhatOpposes();
    this.send(at, { type: 'disconnect.unworked', earlier, ...open.remaining }, null);
  }

  private askReconnect(placed: PlacedOrder, theirs: boolean): void {
    const { open } = this;
    const { order } = placed;
    open.addReconnect((this.lastReconnect = placed));
    const repeatsOne = ({ cites, date, completedDate }: OrderSummary): boolean =>
      cites === order.cites && (cites !== null || (completedDate ?? date) >= order.date);
    const disconnectKnown =
      open.disconnectOf.has(placed) ||
      (order.undoes === null && open.live.length > 0) ||
      this.completed.some(repeatsOne) ||
      // A response with no request may be a duplicate's, and shows only what was done.
      order.isParked;
    if (!disconnectKnown) {
      this.unknown.add(placed);
      if (!this.isThreatened) open.reconnects = [placed];
    }
    const type = order.sent || order.status !== 'pending' ? 'reconnect.sent' : 'reconnect.queued';
    this.send(placed.askedAt, { type, disconnectKnown, theirs }, (one) => open.opposes(placed, one));
  }

  private completeReconnect(placed: PlacedOrder, at: Instant): void {
    const { open } = this;
    const opposes = (disconnect: PlacedOrder): boolean => open.opposes(placed, disconnect);
    open.takeReconnect(placed);
    this.completed.push(placed.order);
    for (const one of open.disconnects) if (opposes(one.placed)) one.tried.push(placed);
    const ends = ({ placed: disconnect }: OpenDisconnect): boolean =>
      open.disconnectOf.get(placed) === disconnect || (opposes(disconnect) && isWorkable(disconnect, at));
    this.restore(at, { type: 'reconnect.completed' }, ends, opposes);
  }

  private endReconnect(placed: PlacedOrder, at: Instant): void {
    const { open } = this;
    const opposes = (disconnect: PlacedOrder): boolean => open.opposes(placed, disconnect);
    if (placed.order.status === 'cancelled') {
      return this.send(at, { type: 'reconnect.cancelled', ...open.remaining });
    }
    const disconnectKnown = !this.unknown.has(placed);
    if (this.state.hasTag('disconnectUnknown')) open.failedAlone.push(placed);
    for (const one of open.disconnects) {
      if (one.stage !== 'over' || opposes(one.placed)) one.tried.push(placed);
    }
    const newest = open.at('pending').findLast((one) => opposes(one.placed))?.placed;
    // One that was sent for an earlier disconnect does not make up for this one.
    open.reconnects = open.reconnects.filter((other) => open.opposes(other, newest));
    if (saysStopped(placed) && disconnectKnown) {
      const stopped = open.disconnectOf.get(placed) ?? newest;
      open.end(at, (one) => one.placed === stopped && one.stage === 'pending');
    }
    open.tellViews('reconnect.failed', opposes);
    const code = saysStopped(placed) ? stoppedItsDisconnect : undefined;
    const earlier = open.last && !opposes(open.last);
    this.alarmSince = at;
    this.send(at, { type: 'reconnect.failed', code, disconnectKnown, earlier, ...open.remaining }, null);
  }

  /** A reconnect that no longer counts can still say that its disconnect will not be worked. */
  private stopDisconnectOf(reconnect: PlacedOrder, at: Instant): void {
    const own = this.open.disconnectOf.get(reconnect);
    const isInDoubt = this.unknown.has(reconnect)
      ? this.state.hasTag('disconnectUnknown') && reconnect === this.lastReconnect
      : this.open.at('pending').some(({ placed }) => placed === own);
    if (isInDoubt) this.endReconnect(reconnect, at);
  }

  /** Gives the machine evidence that the power is on, which starts a new cycle. */
  private restore(
    at: Instant,
    event: PremiseEvent,
    endsPending: (disconnect: OpenDisconnect) => boolean,
    concerns?: (disconnect: PlacedOrder) => boolean,
  ): void {
    const { open } = this;
    open.end(at, (one) => one.stage === 'worked' || endsPending(one));
    open.keepWhatOpposes();
    this.strayPayments = [];
    open.tellViews(event.type, concerns);
    const earlier = open.last && concerns?.(open.last) === false;
    this.send(at, { ...event, earlier, ...open.remaining }, null);
  }

  /** @param concerns - Which disconnects it is against: all unless given. Null if the views need not hear it. */
  private send(
    at: Instant,
    event: PremiseEvent,
    concerns?: ((disconnect: PlacedOrder) => boolean) | null,
  ): void {
    const { open } = this;
    if (concerns !== null) open.tellViews(event.type, concerns);
    const isEarlier = open.last !== undefined && concerns?.(open.last) === false;
    const before = alarmOf(this.state);
    this.state = this.state.step(isEarlier ? ({ ...event, earlier: true } as PremiseEvent) : event).next;
    if (alarmOf(this.state) !== before) this.alarmSince = at;
    if (this.state.hasTag('owed')) this.applyDenials(at);
    if (!this.state.hasTag('reconnectSent')) {
      open.reconnects = open.reconnects.filter(({ order }) => !order.sent);
    }
  }

  /**
   * A resolution takes effect as soon as all that is owed is what it dealt with. So news that is dated before it
   * still reopens the exception.
   */
  private applyDenials(at: Instant): void {
    const inForce = this.setting.denials.filter(({ from }) => from <= at);
    if (inForce.length === 0) return;
    const { causes } = this;
    if (!inForce.some(({ covers }) => causes.every((cause) => covers.includes(cause)))) return;
    for (const cause of causes) this.denied.add(cause);
    for (const reconnect of this.open.reconnects) this.waived.add(reconnect);
    this.state = this.state.step('claim.denied').next;
  }
}

const powerAlarms = ['stranded', 'disconnectStillLive', 'reconnectFailed', 'reconnectDue'] as const;

export const alarmOf = (state: MachineState): (typeof powerAlarms)[number] | undefined =>
  powerAlarms.find((tag) => state.hasTag(tag));
