import { MachineState } from '../../machines/machine-state.js';
import type { ServiceEvent } from '../../machines/service.js';
import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { cutsPower, isReconnect } from '../../market/purposes.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import type { Care } from '../exceptions/exception.js';
import {
  isArrival,
  type Happening,
  type Move,
  type MoveOutRequest,
  type ServiceNotice,
} from '../family/happening.js';
import type { StoredMoratorium, StoredResolution, StoredRestraint } from '../journal/stored-facts.js';
import { isWorked, type OrderSummary } from '../orders/order-summary.js';
import { barOfNeeds, barOfProtection, moratoriumStarts, type Bar } from './bars.js';
import { linkOrders, showsEndOf } from './causes.js';
import { DeadlineLog } from './deadline-log.js';
import type { Disconnect } from './disconnect.js';
import { Disconnects } from './disconnects.js';
import { HoldRun, showHold } from './hold-run.js';
import { withMovesTold } from './moves.js';
import { owedFrom, powerOf, type Power } from './power.js';
import { Tenancy } from './tenancy.js';
import { placeOrders, timelineOf, type Moment, type OrderMoment, type PlacedOrder } from './timeline.js';

/** All that is known at one ESI ID, in any order. */
export interface PremiseHistory {
  esiId: string;
  /** Its disconnects, reconnects and switch-hold orders. */
  orders: readonly OrderSummary[];
  happenings: readonly Happening[];
  resolutions: readonly StoredResolution[];
  moratoriums: readonly StoredMoratorium[];
  /** In the order in which they were noted. Only an exception's words depend on them. */
  restraints?: readonly StoredRestraint[];
}

/** A disconnect, its own reconnects, and where `pair` says they stand. */
export interface PowerPair {
  disconnect: OrderSummary;
  reconnects: OrderSummary[];
  state: MachineState;
}

const withdrawnPair = (): MachineState => MachineState.initial('pair').step('disconnect.unworked').next;

/** Sees a premise after each moment of its history. */
export type Watcher = (premise: PremiseRun, moment: Moment) => void;

/** Puts a premise's history in order, and gives each thing in it to the machines that it concerns. */
export class PremiseRun {
  readonly esiId: string;
  /** In sending order. */
  readonly orders: readonly PlacedOrder[];
  readonly timeline: readonly Moment[];
  readonly customer = new Tenancy();
  readonly disconnects: Disconnects;
  readonly holds: readonly [plan: HoldRun, tampering: HoldRun];
  readonly deadlines = new DeadlineLog();
  service = MachineState.initial('service');
  /** The notice or the move-out with which `service` turned the power off. */
  serviceCut: Moment | null = null;
  /** Ours that are pending, in the order in which they were sent. */
  moveOuts: MoveOutRequest[] = [];
  lastMoveOut: MoveOutRequest | null = null;
  /** The notices that service is terminated, until that is settled. */
  terminations: ServiceNotice[] = [];
  hasRemoteMeter = false;
  power: Power = 'on';
  /** When the power came to be as it is. Null if nothing has ever cut it. */
  since: Instant | null = null;
  /** Null unless power is owed, or will be on the date for which a reconnect is booked. */
  owedSince: Instant | null = null;
  /** Whether `owedSince` is such a date. */
  isBooked = false;

  /** @param retailer - Whose customer to follow. Unless given, anyone's is ours. */
  constructor(
    readonly market: Market,
    readonly history: PremiseHistory,
    private readonly retailer?: string,
    watch?: Watcher,
  ) {
    const { esiId, orders, resolutions, moratoriums } = history;
    const happenings = [
      ...withMovesTold(market, history.happenings),
      ...moratoriumStarts(moratoriums, orders),
    ];
    const waivers = resolutions.filter(({ outcome }) => outcome === 'notOwed');
    this.esiId = esiId;
    this.orders = placeOrders(linkOrders(orders), happenings);
    this.timeline = timelineOf(this.orders, happenings);
    this.disconnects = new Disconnects(market, this.customer, waivers);
    this.holds = [new HoldRun('paymentPlan', market), new HoldRun('tampering', market)];
    for (const moment of this.timeline) {
      const before = this.service;
      this.hear(moment);
      if (this.service !== before) this.noteServiceCut(before, moment);
      this.disconnects.dropThoseOver();
      this.fold(moment.at);
      this.deadlines.see(this, moment);
      watch?.(this, moment);
    }
  }

  /** True if either hold is on, and null if nothing has shown either. */
  get switchHold(): boolean | null {
    const [plan, tampering] = this.holds;
    return plan.isOn || (tampering.isOn ?? plan.isOn);
  }

  get tdsp(): string | null {
    return this.orders.at(-1)?.order.tdsp || (this.market.tdspServing(this.esiId)?.duns ?? null);
  }

  /** When the TDSP should have the power on. Null unless a reconnect is on its way for all that holds it off. */
  get powerDueAt(): Instant | null {
    const { live } = this.disconnects;
    const onItsWay = (one: Disconnect): PlacedOrder[] =>
      one.awaited.filter(({ order }) => order.sent && !order.isParked);
    const times = live
      .filter((one) => one.isCut || onItsWay(one).length > 0)
      .map((one) => Math.min(...onItsWay(one).map((placed) => this.deadlines.termsFor(placed).dueAt)));
    const staysOff =
      this.service.hasTag('off') && !live.flatMap(onItsWay).some((placed) => showsEndOf('tdsp', placed));
    const dueAt = Math.max(...times);
    return Number.isFinite(dueAt) && !staysOff ? dueAt : null;
  }

  /** Null unless the power is off, owed or under threat. */
  get care(): Care | null {
    const { specialNeeds, protections, departure } = this.customer;
    const { live } = this.disconnects;
    if (departure || (this.power === 'on' && live.length === 0)) return null;
    const since = Math.min(this.serviceCut?.at ?? Infinity, ...live.map(({ placed }) => placed.askedAt));
    const standing = protections.filter(({ until }) => until > since);
    if (specialNeeds || standing.some(({ reason }) => reason === 'medical')) return 'specialNeeds';
    return standing.length > 0 ? 'protected' : null;
  }

  get account(): string | null {
    return this.customer.account;
  }

  /** Each disconnect with its own reconnects, in sending order. One that was withdrawn ended unworked. */
  get pairs(): PowerPair[] {
    return this.orders.flatMap(({ order }) => {
      if (!cutsPower(order.purpose)) return [];
      const { pair = withdrawnPair(), ownReconnects = [] } = this.disconnects.byOrder.get(order) ?? {};
      return { disconnect: order, reconnects: ownReconnects, state: pair };
    });
  }

  private hear(moment: Moment): void {
    const { customer, disconnects } = this;
    const { at } = moment;
    switch (moment.type) {
      case 'order.asked':
        return this.ask(moment);
      case 'order.leftLate':
        return disconnects.leaveLate(moment.placed, at);
      case 'order.answered':
        return this.answer(moment);
      case 'payment.received':
        return disconnects.pay(customer.pay(moment));
      case 'power.confirmed':
        return this.confirmPower(at);
      case 'customer.protected':
        customer.protections.push(barOfProtection(moment));
        return disconnects.beginBar(barOfProtection(moment));
      case 'moratorium.began':
        return disconnects.beginMoratorium(moment.moratorium);
      case 'needs.added':
        if (!customer.specialNeeds) disconnects.beginBar(barOfNeeds(moment));
        return void customer.needs.push(moment);
      case 'needs.removed':
        customer.needs.push(moment);
        return this.endBars(at, ({ reason }) => reason === 'specialNeeds');
      case 'charges.paid':
        customer.payoffs.push(moment);
        if (moment.hold === 'paymentPlan') {
          this.endBars(at, ({ reason, from }) => reason === 'arrangement' && from < at);
        }
        return this.holds.find(({ kind }) => kind === moment.hold)?.pay(moment);
      case 'hold.added':
      case 'hold.removed':
        return showHold(this.holds, moment);
      case 'customer.named':
        return void (customer.account = moment.account);
      case 'meter.marked':
        return void (this.hasRemoteMeter = moment.isRemote);
      case 'service.suspended':
      case 'service.terminated':
      case 'service.reactivated':
        if (moment.type === 'service.terminated') this.terminations.push(moment);
        return this.tellService(moment.type);
      case 'moveOut.sent':
        if (this.isTheirs(moment.retailer)) return;
        this.moveOuts.push((this.lastMoveOut = moment));
        return this.tellAll('moveOut.sent', at);
      case 'moveOut.dropped':
        return this.closeMoveOuts(at, ({ id }) => id === moment.id);
      default:
        this.move(moment);
        if (moment.type === 'customer.seen') this.tellAll('meter.used', at);
    }
  }

  private isTheirs(retailer: string | null): boolean {
    return retailer !== null && this.retailer !== undefined && !mayBeSameParty(retailer, this.retailer);
  }

  private ask(moment: OrderMoment): void {
    const { at, id, placed } = moment;
    const { order, cause } = placed;
    const { customer } = this;
    if (cause && customer.departure) this.move({ type: 'customer.seen', at, id, retailer: order.retailer });
    customer.orders.push(order);
    customer.isPrepaid ||= order.prepaid;
    if (!this.isTheirs(order.retailer)) customer.account = order.account ?? customer.account;
    if (cause) this.disconnects.ask(placed);
    else for (const run of this.holds) run.hearOrder(moment);
  }

  private answer(moment: OrderMoment): void {
    const { at, placed } = moment;
    if (!placed.cause) return this.holds.forEach((run) => run.hearOrder(moment));
    this.disconnects.answer(placed, at);
    const isCutSince =
      cutsPower(placed.order.purpose) && (this.serviceCut?.at ?? -Infinity) >= placed.askedAt;
    if (isWorked(placed.order) && showsEndOf('tdsp', placed) && !isCutSince) this.tellService('power.seen');
    if (isWorked(placed.order) && isReconnect(placed.order.purpose)) this.tellAll('meter.used', at);
  }

  private confirmPower(at: Instant): void {
    this.disconnects.seePowerOn(at);
    this.tellAll('power.confirmed', at);
  }

  private move(move: Move): void {
    const { type, id, at } = move;
    if (this.isTheirs(move.retailer)) {
      if (type === 'customer.movedIn') this.confirmPower(at);
      // A premise has one retailer, so another's gain is our loss, whether or not we were told.
      if (isArrival(move) && !this.customer.departure) {
        this.move({ type: 'customer.switchedAway', id, at, retailer: null });
      }
      return;
    }
    const event = isArrival(move) ? 'customer.arrived' : (type as Exclude<typeof type, `${string}In`>);
    this.disconnects.move(move);
    if (type === 'customer.movedIn') this.confirmPower(at);
    // Only an open account can be switched, so someone has moved in since our move-out.
    else if (type === 'customer.switchedIn' && this.service.hasTag('vacant')) this.disconnects.seePowerOn(at);
    this.tellService(event);
    if (move.cutsPower) this.tellService('moveOut.completed');
    this.customer.move(move, this.service);
    // A new customer inherits no move-out that should have come before them.
    this.closeMoveOuts(at, (one) => one.id === id || (isArrival(move) && one.date <= centralDate(at)));
    if (event !== 'customer.left' && event !== 'customer.seen') {
      for (const run of this.holds) run.send(event, move);
    }
  }

  private endBars(at: Instant, ends: (bar: Bar) => boolean): void {
    this.customer.protections = this.customer.protections.filter((bar) => !ends(bar));
    this.disconnects.endBars(ends, at);
  }

  private closeMoveOuts(at: Instant, isClosed: (moveOut: MoveOutRequest) => boolean): void {
    this.moveOuts = this.moveOuts.filter((one) => !isClosed(one));
    if (this.moveOuts.length === 0) this.tellAll('moveOut.closed', at);
  }

  private tellAll(
    type: 'moveOut.sent' | 'moveOut.closed' | 'power.confirmed' | 'meter.used',
    at: Instant,
  ): void {
    this.tellService(type);
    this.disconnects.hearOfAccount(type, at);
  }

  private tellService(type: ServiceEvent['type']): void {
    this.service = this.service.step(type).next;
    if (!this.service.hasTag('terminated')) this.terminations = [];
  }

  private noteServiceCut(before: MachineState, moment: Moment): void {
    const isNewCause =
      this.service.hasTag('vacant') !== before.hasTag('vacant') || moment.type === 'service.terminated';
    this.serviceCut = !this.service.hasTag('off') ? null : isNewCause ? moment : (this.serviceCut ?? moment);
  }

  private fold(at: Instant): void {
    const { live } = this.disconnects;
    const power = powerOf(this.service, live);
    if (power !== this.power) [this.power, this.since] = [power, at];
    // Each disconnect may await every reconnect, so asking all of a crowd is slow. One that is owed now settles it.
    const isOwedNow = live.some((one) => owedFrom(this, one) <= at);
    const from = isOwedNow ? at : Math.min(...live.map((one) => owedFrom(this, one)));
    const isOwedAlready = this.owedSince !== null && this.owedSince <= at && from === at;
    if (!isOwedAlready) this.owedSince = from === Infinity ? null : from;
    this.isBooked = from > at && from < Infinity;
  }
}
