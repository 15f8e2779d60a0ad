import type { Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { isReconnect } from '../../market/purposes.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import { isArrival, type Happening, type Move } from '../family/happening.js';
import type { StoredMoratorium, StoredResolution } from '../journal/stored-facts.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { showsEndOf, type Cause } from './causes.js';
import { HoldRun, showHold } from './hold-run.js';
import { withMovesTold } from './moves.js';
import type { OpenDisconnect } from './open-orders.js';
import { isWorked, placeOrders, type PlacedOrder } from './place-orders.js';
import { PowerRun } from './power-run.js';
import { ServiceRun } from './service-run.js';
import { Tenancy } from './tenancy.js';
import { timelineOf, type Moment, type OrderMoment } from './timeline.js';

/** Whether a premise has power. Doubt counts as off. */
export type Power = 'on' | 'off' | 'mayBeOff';

export const powers: readonly Power[] = ['on', 'off', 'mayBeOff'];

/** All that is known at one ESI ID, in any order. */
export interface PremiseHistory {
  esiId: string;
  /** Its disconnects, reconnects and switch-hold orders. */
  orders: readonly OrderSummary[];
  happenings: readonly Happening[];
  resolutions: readonly StoredResolution[];
  moratoriums: readonly StoredMoratorium[];
}

/** Sees a premise after each moment of its history. */
export type Watcher = (premise: PremiseRun, moment: Moment) => void;

/** Puts a premise's history in order, and gives each thing in it to the machines that it concerns. */
export class PremiseRun {
  readonly esiId: string;
  /** In sending order. */
  readonly orders: readonly PlacedOrder[];
  readonly timeline: readonly Moment[];
  readonly customer: Tenancy;
  readonly runs = new Map<Cause, PowerRun>();
  readonly holds: readonly [plan: HoldRun, tampering: HoldRun];
  readonly service = new ServiceRun();
  hasRemoteMeter = false;
  power: Power = 'on';
  /** When the power came to be as it is. Null if nothing has ever cut it. */
  since: Instant | null = null;
  /** Null unless power is owed. */
  owedSince: Instant | null = null;
  private readonly nonPay: PowerRun;

  /** @param retailer - Whose customer to follow. Unless given, anyone's is ours. */
  constructor(
    readonly market: Market,
    readonly history: PremiseHistory,
    private readonly retailer?: string,
    watch?: Watcher,
  ) {
    const { esiId, resolutions, moratoriums } = history;
    const happenings = withMovesTold(market, history.happenings);
    this.esiId = esiId;
    this.orders = placeOrders(
      history.orders,
      happenings.filter((one): one is Move => isArrival(one)),
    );
    this.timeline = timelineOf(this.orders, happenings);
    this.customer = new Tenancy(happenings.filter((one) => one.type === 'customer.protected'));
    this.holds = [new HoldRun('paymentPlan', market), new HoldRun('tampering', market)];

    // What was not owed never was. What was owed until the power was found on stays in the premise's story.
    const denials = resolutions.flatMap(({ outcome, covers, at }) =>
      outcome && covers ? [{ covers, from: outcome === 'powerOn' ? at : -Infinity }] : [],
    );
    const setting = { market, customer: this.customer, moratoriums, denials };
    this.runs.set('nonPay', (this.nonPay = new PowerRun('nonPay', setting)));
    for (const { cause } of this.orders) {
      if (cause && !this.runs.has(cause)) this.runs.set(cause, new PowerRun(cause, setting));
    }
    for (const moment of this.timeline) {
      this.hear(moment);
      this.readPower(moment.at);
      watch?.(this, moment);
    }
    this.nonPay.finish();
  }

  /** True if either hold is on, and null if nothing has shown either. */
  get switchHold(): boolean | null {
    const [plan, tampering] = this.holds;
    return plan.isOn || (tampering.isOn ?? plan.isOn);
  }

  get account(): string | null {
    return this.customer.account;
  }

  /** The disconnects that are pending or hold the power off, in the order in which they were asked for. */
  get liveDisconnects(): OpenDisconnect[] {
    return [...this.runs.values()]
      .flatMap(({ open }) => open.live)
      .sort((a, b) => a.placed.askedAt - b.placed.askedAt);
  }

  /** The reconnects that are on their way or in the outbox. */
  get openReconnects(): PlacedOrder[] {
    return [...this.runs.values()].flatMap(({ open }) => open.reconnects);
  }

  isOpposed({ placed }: OpenDisconnect): boolean {
    const open = placed.cause && this.runs.get(placed.cause)?.open;
    return open?.reconnects.some((one) => open.disconnectOf.get(one) === placed) ?? false;
  }

  private hear(moment: Moment): void {
    switch (moment.type) {
      case 'order.asked':
        return this.ask(moment);
      case 'order.answered':
        return this.answer(moment);
      case 'payment.received':
        this.customer.pay(moment);
        this.service.pay(moment);
        return this.nonPay.pay(moment);
      case 'power.confirmed':
        return this.confirmPower(moment.at);
      case 'needs.added':
      case 'needs.removed':
        return this.customer.hearOfNeeds(moment);
      case 'customer.named':
        this.customer.account = moment.account;
        return;
      case 'customer.protected':
        return;
      case 'meter.remote':
        this.hasRemoteMeter = true;
        return;
      case 'charges.paid':
        this.customer.payoffs.push(moment);
        return this.holds.find(({ kind }) => kind === moment.hold)?.pay(moment);
      case 'hold.added':
      case 'hold.removed':
        return showHold(this.holds, moment);
      case 'service.suspended':
      case 'service.terminated':
      case 'service.reactivated':
        return this.service.hear(moment);
      case 'moveOut.sent':
        if (this.isTheirs(moment.retailer)) return;
        return this.service.askMoveOut(moment, this.nonPay.isThreatened, this.nonPay.payments.at(-1));
      case 'moveOut.dropped':
        return this.service.closeMoveOuts(({ id }) => id === moment.id);
      case 'customer.seen':
        this.move(moment);
        return this.service.send('meter.used');
      default:
        return this.move(moment);
    }
  }

  private isTheirs(retailer: string | null): boolean {
    return retailer !== null && this.retailer !== undefined && !mayBeSameParty(retailer, this.retailer);
  }

  private ask(moment: OrderMoment): void {
    const { at, id, placed } = moment;
    const { order, cause } = placed;
    const theirs = this.isTheirs(order.retailer);
    if (cause && this.customer.departure) {
      this.move({ type: 'customer.seen', at, id, retailer: order.retailer });
    }
    this.customer.orders.push(order);
    if (!theirs) this.customer.account = order.account ?? this.customer.account;
    if (cause) this.runs.get(cause)?.ask(placed, theirs);
    else for (const run of this.holds) run.hearOrder(moment);
  }

  private answer(moment: OrderMoment): void {
    const { at, placed } = moment;
    if (!placed.cause) return this.holds.forEach((run) => run.hearOrder(moment));
    for (const run of this.runs.values()) {
      if (run.cause === placed.cause) run.answer(placed, at);
      else if (isWorked(placed) && showsEndOf(run.cause, placed)) run.confirmPower(at);
    }
    if (isWorked(placed) && showsEndOf('tdsp', placed)) this.service.send('power.seen');
    if (isWorked(placed) && isReconnect(placed.order.purpose)) this.service.send('meter.used');
  }

  private confirmPower(at: Instant): void {
    for (const run of this.runs.values()) run.confirmPower(at);
    this.service.send('power.confirmed');
  }

  private move(move: Move): void {
    const { type } = move;
    if (this.isTheirs(move.retailer)) {
      return type === 'customer.movedIn' ? this.confirmPower(move.at) : undefined;
    }
    // Only an open account can be switched, so someone has moved in since our move-out.
    const followsVacancy = type === 'customer.switchedIn' && this.service.state.hasTag('vacant');
    for (const run of this.runs.values()) {
      run.move(followsVacancy ? { ...move, type: 'customer.movedIn' } : move);
    }
    this.customer.move(move, this.nonPay.state);
    this.service.move(move);
    if (type === 'customer.movedOut' || type === 'customer.switchedAway') {
      for (const run of this.holds) run.send(type);
    }
  }

  /** The premise is off if any of its machines says so. */
  private readPower(at: Instant): void {
    let [isOff, mayBeOff, isOwed] = [this.service.state.hasTag('off'), false, false];
    for (const { state } of this.runs.values()) {
      isOff ||= state.hasTag('off');
      mayBeOff ||= state.hasTag('mayBeOff');
      isOwed ||= state.hasTag('owed');
    }
    const power = isOff ? 'off' : mayBeOff ? 'mayBeOff' : 'on';
    if (power !== this.power) [this.power, this.since] = [power, at];
    this.owedSince = isOwed ? (this.owedSince ?? at) : null;
  }
}
