import type { MachineState } from '../../machines/machine-state.js';
import type { Instant } from '../../market/dates.js';
import {
  isArrival,
  type Move,
  type Payment,
  type Payoff,
  type Protection,
  type SpecialNeeds,
} from '../family/happening.js';
import type { OrderSummary } from '../orders/order-summary.js';

/** What is known of whoever lives at a premise now. A new customer inherits none of it. */
export class Tenancy {
  /** The move-in or switch with which the last customer is known to have come. */
  arrival: Move | null = null;
  /** Null while we have a customer there. */
  departure: Move | null = null;
  payments: Payment[] = [];
  /** With those of a customer who has left since. */
  paymentsSinceArrival: Payment[] = [];
  payoffs: Payoff[] = [];
  /** In the order in which they were asked for. */
  orders: OrderSummary[] = [];
  private needs: SpecialNeeds[] = [];
  /** The retailer's own label for them. */
  account: string | null = null;
  /** What was recorded from this time on is the present customer's. */
  private since = -Infinity;

  /** @param everyProtection - One counts for its whole first day, so it must be known before its time. */
  constructor(private readonly everyProtection: readonly Protection[]) {}

  /** They stick: a request that says N is no event. Null if nothing has spoken of them. */
  get specialNeeds(): boolean | null {
    const last = this.needs.at(-1);
    return last ? last.type === 'needs.added' : null;
  }

  /** A master meter belongs to the premise. */
  get protections(): Protection[] {
    return this.everyProtection.filter(({ at, reason }) => at >= this.since || reason === 'masterMeter');
  }

  get isPrepaid(): boolean {
    return (
      this.payments.findLast(({ charges, at }) => charges === 'service' && at >= this.since)?.prepaid ?? false
    );
  }

  /** @param state - The premise machine's, once it has heard of the move. */
  move(move: Move, state: MachineState): void {
    const { departure } = this;
    const isGone = state.hasTag('gone');
    const isSureAlready = departure !== null && move.type === 'customer.left';
    this.departure = isGone || state.hasTag('mayHaveLeft') ? (isSureAlready ? departure : move) : null;
    if (isGone && (!departure || departure.type === 'customer.left')) this.payments = [];
    if (isArrival(move)) {
      [this.arrival, this.payments, this.paymentsSinceArrival] = [move, [], []];
      this.begin(move.requestedAt ?? move.at);
    } else if (departure && !this.departure) this.begin(departure.at);
  }

  pay(payment: Payment): void {
    this.payments.push(payment);
    this.paymentsSinceArrival.push(payment);
  }

  hearOfNeeds(needs: SpecialNeeds): void {
    this.needs.push(needs);
  }

  private begin(since: Instant): void {
    this.since = since;
    this.account = null;
    this.orders = [];
    this.payoffs = [];
    this.needs = this.needs.filter(({ at, isFromOrder }) => at >= since && !isFromOrder);
  }
}
