import type { CrossingEvent } from '../../machines/crossing.js';
import { pairEventOfEnding } from '../../machines/pair-events.js';
import { startOfDay } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { cutsPower } from '../../market/purposes.js';
import { isArrival, type Move, type Payment } from '../family/happening.js';
import type { StoredMoratorium, StoredResolution } from '../journal/stored-facts.js';
import { responseDueAt } from '../orders/order-clock.js';
import { isInOutbox, isWorked, sentAt, startDate, type OrderSummary } from '../orders/order-summary.js';
import { barOfMoratorium, reaches, type Bar } from './bars.js';
import { showsEndOf } from './causes.js';
import { Disconnect } from './disconnect.js';
import { isWithinNotice, paysFor, type Tenancy } from './tenancy.js';
import type { PlacedOrder } from './timeline.js';

const isNonPay = ({ placed }: Disconnect): boolean => placed.cause === 'nonPay';
const isConfirmed = ({ order }: Disconnect, ...ids: (string | undefined)[]): boolean =>
  order.confirmed?.some((id) => ids.includes(id)) ?? false;

/** One that is over is still listening while a crew may report it worked, or a move-out follows it. */
const isListening = (one: Disconnect): boolean =>
  one.isLive ||
  (one.cutAt === null && !one.isMissing && (isWorked(one.order) || one.pairIs('threatened.stopped'))) ||
  one.crossing.hasTag('movingOut');

/** Says which of a premise's disconnects hear each thing that happens there. */
export class Disconnects {
  /** In the order in which they were asked for. */
  listening: Disconnect[] = [];
  /** By its request, or by the reconnect that stands in for that. */
  readonly byOrder = new Map<OrderSummary | undefined, Disconnect>();
  /** Each reconnect that has no answer, with its own disconnect and all that it is against. */
  readonly reconnects = new Map<PlacedOrder, { own: Disconnect | undefined; against: Disconnect[] }>();
  private readonly completed: PlacedOrder[] = [];
  private readonly moratoriums: StoredMoratorium[] = [];

  constructor(
    private readonly market: Market,
    private readonly customer: Tenancy,
    private readonly waivers: readonly StoredResolution[],
  ) {}

  get live(): Disconnect[] {
    return this.listening.filter(({ isLive }) => isLive);
  }

  dropThoseOver(): void {
    this.listening = this.listening.filter(isListening);
  }

  ask(placed: PlacedOrder): void {
    if (cutsPower(placed.order.purpose)) this.askDisconnect(placed);
    else this.askReconnect(placed);
  }

  answer(placed: PlacedOrder, at: Instant): void {
    const { order, cause, askedAt } = placed;
    const disconnect = cutsPower(order.purpose) ? this.byOrder.get(order) : undefined;
    const endsOther = ({ placed: its }: Disconnect): boolean => showsEndOf(its.cause ?? 'nonPay', placed);
    if (!disconnect) {
      if (isWorked(order)) this.seePowerOn(at, (one) => one.placed.cause !== cause && endsOther(one));
      return this.answerReconnect(placed, at);
    }
    if (isWorked(order)) {
      // Rule 4: a disconnect that is worked shows that the power was on when it was asked for, and no later.
      const isEarlier = (one: Disconnect): boolean =>
        (one.placed.cause === cause || endsOther(one)) && (one.cutAt ?? one.placed.askedAt) < askedAt;
      disconnect.outlived = this.live.find(
        (one) => one.placed.cause === 'clearance' && one.isCut && isEarlier(one),
      )?.order;
      this.seePowerOn(at, isEarlier, askedAt);
      disconnect.cutAt = disconnect.since = at;
    }
    // A cut breaks no bar that may be another county's, so that one is heard as if it began afterwards.
    const inForce = disconnect.bars.filter(({ until }) => until > at);
    const isOnlyDoubt = inForce.length > 0 && inForce.every(({ isDoubtful }) => isDoubtful);
    if (isOnlyDoubt) disconnect.hear('bar.ended', at);
    disconnect.hear(pairEventOfEnding(order).type, at);
    if (isOnlyDoubt) disconnect.hear('bar.began', at);
  }

  /** The reconnects that have left before a disconnect are not against it. */
  leaveLate({ order }: PlacedOrder, at: Instant): void {
    const one = this.byOrder.get(order);
    if (!one || one.cutAt !== null) return;
    for (const placed of one.awaited.filter((each) => each.order.sent && sentAt(each.order) <= at)) {
      const reconnect = this.reconnects.get(placed);
      if (reconnect) reconnect.against = reconnect.against.filter((other) => other !== one);
      one.awaited = one.awaited.filter((other) => other !== placed);
      one.tried.push(placed);
    }
    // One that was only queued by then leaves after it, and so serves.
    const later = one.awaited.filter((each) => !isInOutbox(each.order));
    if (one.tried.length === 0) return;
    one.hear('disconnect.leftLate', at);
    later.forEach(() => one.hear('reconnect.sent', at));
  }

  /** Rule 3: evidence that the power is on ends a cut. It ends a threat only once that one's answer is overdue. */
  seePowerOn(at: Instant, hears: (disconnect: Disconnect) => boolean = () => true, asOf = at): void {
    for (const one of this.listening.filter(hears)) {
      const hasLapsed =
        !one.isCut &&
        (one.isMissing || (one.order.mayHaveLeft && asOf >= responseDueAt(this.market, one.order)));
      one.hear(hasLapsed ? 'disconnect.lapsed' : 'power.restored', at);
      one.isInDoubt = false;
    }
  }

  pay(payment: Payment, hearers = this.listening, at = payment.at): void {
    for (const one of hearers) {
      if (!isNonPay(one) || !paysFor(payment, one.order.purpose) || isConfirmed(one, payment.id)) continue;
      one.lastPayment = payment;
      if (!one.owedIs('gone', 'switchedAway')) one.payments.push(payment);
      one.hear('payment.received', at);
    }
  }

  /** A disconnect in the outbox hears of no bar and no arrival, since the guards withdraw it. */
  beginBar(bar: Bar, hearers = this.listening, at = bar.from): void {
    for (const one of hearers) {
      const { order, isMissing } = one;
      const isKnownToSender = bar.reason === 'specialNeeds' && order.specialNeeds;
      const isOverBy = Math.max(at, startOfDay(startDate(order)));
      if (!isNonPay(one) || isMissing || !order.mayHaveLeft || isKnownToSender || bar.until <= isOverBy) {
        continue;
      }
      one.bars.push(bar);
      one.hear('bar.began', at);
    }
  }

  /** Weather is a reason not to cut, and none to reconnect. */
  beginMoratorium(moratorium: StoredMoratorium): void {
    this.moratoriums.push(moratorium);
    for (const one of this.listening.filter(
      ({ cutAt, order }) => cutAt === null && reaches(moratorium, order),
    )) {
      this.beginBar(barOfMoratorium(moratorium, one.order.place), [one]);
    }
  }

  endBars(ends: (bar: Bar) => boolean, at: Instant): void {
    for (const one of this.listening) {
      one.bars = one.bars.map((bar) => (ends(bar) ? { ...bar, until: Math.min(bar.until, at) } : bar));
    }
  }

  move(move: Move, hearers = this.listening, at = move.at): void {
    const { type } = move;
    if (type === 'customer.left') return;
    for (const one of hearers) {
      if (type !== 'customer.seen') one.payments = [];
      if (!isArrival(move)) one.hear(type as `customer.${'movedOut' | 'switchedAway' | 'seen'}`, at);
      // A clearance that has been worked is for the wires' sake, whoever lives there.
      else if (
        one.order.mayHaveLeft &&
        (isNonPay(one) || one.cutAt === null) &&
        !isConfirmed(one, move.id, move.otherId)
      ) {
        one.arrival = move;
        one.hear('customer.arrived', at);
      }
    }
  }

  /** A move-out follows only a disconnect for non-payment that is in force when it is sent. */
  hearOfAccount(type: CrossingEvent['type'], at: Instant): void {
    for (const one of type === 'moveOut.sent' ? this.live : this.listening) one.hear(type, at);
  }

  private add(placed: PlacedOrder): Disconnect {
    const disconnect = new Disconnect(placed, this.waivers);
    this.listening.push(disconnect);
    this.byOrder.set(placed.order, disconnect);
    return disconnect;
  }

  /** Rule 1: it hears the arrival and the payments of the days of notice, and every bar that is still in force. */
  private askDisconnect(placed: PlacedOrder): void {
    const { order, askedAt, cause } = placed;
    const { newcomer, payments, bars, isPrepaid } = this.customer;
    const hearers = [this.add(placed)];
    const isRecent = ({ at }: { at: Instant }): boolean =>
      isWithinNotice(this.market, at, askedAt, isPrepaid);
    if (cause !== 'nonPay') return;
    if (newcomer && isRecent(newcomer)) this.move(newcomer, hearers, askedAt);
    for (const payment of payments.filter(isRecent)) this.pay(payment, hearers, askedAt);
    const weather = this.moratoriums
      .filter((one) => reaches(one, order))
      .map((one) => barOfMoratorium(one, order.place));
    for (const bar of [...bars, ...weather]) this.beginBar(bar, hearers, askedAt);
  }

  /** Rule 2: a reconnect is against its own disconnect, and any of that kind which was asked for before it. */
  private askReconnect(placed: PlacedOrder): void {
    const { order, askedAt, cause } = placed;
    const own = this.ownOf(placed);
    // On a tie it is taken to be the later, so that its failure is seen. But a reconnect that was worked ends a cycle.
    const isEarlier = (one: Disconnect): boolean => one.placed.askedAt < askedAt || !isWorked(order);
    const against = this.listening.filter(
      (one) => one !== own && one.placed.cause === cause && isEarlier(one),
    );
    if (own) against.push(own);
    own?.ownReconnects.push(order);
    this.reconnects.set(placed, { own, against });
    for (const one of against) {
      one.awaited.push(placed);
      // A clearance's reconnect is asked for in advance, so it is not due before the power is off.
      if (!isInOutbox(order)) one.hear('reconnect.sent', askedAt);
      else if (isNonPay(one) || one.isMissing || isWorked(one.order)) one.hear('reconnect.queued', askedAt);
    }
  }

  /** If nothing in the book explains a reconnect, then a disconnect that the book lacks may hold the power off. */
  private ownOf(placed: PlacedOrder): Disconnect | undefined {
    const { order, cause } = placed;
    const own = this.byOrder.get(placed.own);
    if (own && (order.undoes !== null || (own.endedAt ?? Infinity) >= startOfDay(order.date))) return own;
    const live = this.live.filter((one) => one.placed.cause === cause);
    const repeatsOne = ({ order: { cites, date, completedDate }, cause: its }: PlacedOrder): boolean =>
      its === cause && cites === order.cites && (cites !== null || (completedDate ?? date) >= order.date);
    // A response with no request may be a duplicate's, and shows only what was done.
    const isExplained =
      order.isParked ||
      this.completed.some(repeatsOne) ||
      live.some((one) => one.isCut || order.undoes === null);
    return live.find(({ isMissing }) => isMissing) ?? (isExplained ? undefined : this.add(placed));
  }

  /** Only its own disconnect hears a reconnect complete, or come back V005. To the others it has failed. */
  private answerReconnect(placed: PlacedOrder, at: Instant): void {
    const { order, cause } = placed;
    const { own, against = [] } = this.reconnects.get(placed) ?? {};
    const event = pairEventOfEnding(order);
    const isCancelled = event.type === 'reconnect.cancelled';
    this.reconnects.delete(placed);
    for (const one of against) {
      one.awaited = one.awaited.filter((other) => other !== placed);
      if (!isCancelled) one.tried.push(placed);
      one.hear(one === own || isCancelled ? event : 'reconnect.rejected', at);
      if (one.isMissing && one.pairIs('threatened.unopposed') && one.owedIs('no')) {
        one.hear('disconnect.lapsed', at);
      }
    }
    if (!isWorked(order)) return;
    this.completed.push(placed);
    this.seePowerOn(at, (one) => one.placed.cause === cause);
  }
}
