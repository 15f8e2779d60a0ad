import type { MachineState } from '../../machines/machine-state.js';
import { centralDate, startOfDay } from '../../market/central-time.js';
import { addDays, type Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { isArrival, type Move, type Payment, type Payoff, type SpecialNeeds } from '../family/happening.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { barOfNeeds, type Bar } from './bars.js';

/** What is known of whoever lives at a premise now. A new customer inherits none of it. */
export class Tenancy {
  /** The move-in or switch with which the last customer is known to have come. */
  arrival: Move | null = null;
  /** The same, until they leave. */
  newcomer: Move | null = null;
  /** Null while we have a customer there. */
  departure: Move | null = null;
  payments: Payment[] = [];
  /** With those of a customer who has left since. */
  paymentsSinceArrival: Payment[] = [];
  payoffs: Payoff[] = [];
  protections: Bar[] = [];
  /** In the order in which they were asked for. */
  orders: OrderSummary[] = [];
  /** From any request or payment that says so, until a payment says otherwise. */
  isPrepaid = false;
  /** The retailer's own label for them. */
  account: string | null = null;
  needs: SpecialNeeds[] = [];

  /** They stick: a request that says N is no event. Null if nothing has spoken of them. */
  get specialNeeds(): boolean | null {
    const last = this.needs.at(-1);
    return last ? last.type === 'needs.added' : null;
  }

  get bars(): Bar[] {
    const first = this.needs[this.needs.findLastIndex(({ type }) => type === 'needs.removed') + 1];
    return first ? [...this.protections, barOfNeeds(first)] : this.protections;
  }

  /** @param service - The state of that machine, once it has heard of the move. */
  move(move: Move, service: MachineState): void {
    const { departure } = this;
    const isGone = service.hasTag('gone');
    const isSureAlready = departure !== null && move.type === 'customer.left';
    this.departure = isGone || service.hasTag('mayHaveLeft') ? (isSureAlready ? departure : move) : null;
    if (isGone && (!departure || departure.type === 'customer.left')) this.payments = [];
    if (this.departure) this.newcomer = null;
    if (isArrival(move)) {
      [this.arrival, this.newcomer, this.payments, this.paymentsSinceArrival] = [move, move, [], []];
      this.begin(move.requestedAt ?? move.at);
    } else if (departure && !this.departure) this.begin(departure.at);
  }

  /** Gives the payment with the kind of service that it was for. */
  pay(given: Payment): Payment {
    const payment = { ...given, prepaid: (this.isPrepaid = given.prepaid ?? this.isPrepaid) };
    this.payments.push(payment);
    this.paymentsSinceArrival.push(payment);
    return payment;
  }

  /** @param since - What was recorded from this time on is the new customer's. A master meter is the premise's. */
  private begin(since: Instant): void {
    [this.account, this.orders, this.payoffs, this.isPrepaid] = [null, [], [], false];
    this.protections = this.protections.filter(
      ({ from, reason }) => from >= since || reason === 'masterMeter',
    );
    this.needs = this.needs.filter(({ at, isFromOrder }) => at >= since && !isFromOrder);
  }
}

/**
 * Whether a payment or an arrival came too shortly before a disconnect for the customer to have had notice,
 * so that the disconnect comes from a stale list. Prepaid service needs no notice, and runs out all the time.
 */
export function isWithinNotice(
  { deadlines }: Market,
  at: Instant,
  askedAt: Instant,
  isPrepaid: boolean,
): boolean {
  const day = centralDate(askedAt);
  // What has a date and no time stands at midnight, and may have come after the request.
  return isPrepaid
    ? at >= askedAt || at === startOfDay(day)
    : at >= startOfDay(addDays(day, -deadlines.recentPaymentDays));
}

export const paysFor = ({ charges }: Payment, purpose: string): boolean =>
  charges === 'service' || purpose === 'DC005';
