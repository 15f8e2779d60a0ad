import { isArrival, type Move, type Payment } from '../family/happening.js';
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
  /** In the order in which they were asked for. */
  orders: OrderSummary[] = [];
  specialNeeds: boolean | null = null;

  /** @param isGone - What the premise machine says, once it has heard of the move. */
  move(move: Move, isGone: boolean): void {
    if (isArrival(move)) [this.arrival, this.paymentsSinceArrival] = [move, []];
    if (move.type !== 'customer.seen' && (!isGone || this.departure === null)) {
      [this.payments, this.specialNeeds] = [[], null];
    }
    if (!isGone && (isArrival(move) || this.departure)) this.orders = [];
    this.departure = isGone ? move : null;
  }

  pay(payment: Payment): void {
    this.payments.push(payment);
    this.paymentsSinceArrival.push(payment);
  }

  ask(order: OrderSummary): void {
    this.orders.push(order);
    this.specialNeeds = order.specialNeeds ?? this.specialNeeds;
  }
}
