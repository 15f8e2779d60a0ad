import type { HoldEvent } from '../../machines/hold.js';
import { MachineState } from '../../machines/machine-state.js';
import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { afterBusinessDays } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { holdOf, holdRequestedBy, type HoldKind } from '../../market/purposes.js';
import type { HoldSighting, Payoff } from '../family/happening.js';
import { hasFailed, sentAt, type OrderSummary } from '../orders/order-summary.js';
import type { OrderMoment } from './timeline.js';

/** Gives one hold's part of a timeline to its machine, and keeps the orders and payments that its exceptions name. */
export class HoldRun {
  state = MachineState.initial('hold');
  /** The requests that the machine is waiting on. */
  waiting: OrderSummary[] = [];
  /** The payment that made the removal due, and the last of all. */
  payoff: Payoff | undefined;
  lastPayoff: Payoff | undefined;
  /** The last removal that failed, and whether the hold has been shown or asked for since. */
  failed: { order: OrderSummary; isOutdated: boolean } | undefined;

  constructor(
    readonly kind: HoldKind,
    private readonly market: Market,
  ) {}

  /** Null if nothing has shown it. */
  get isOn(): boolean | null {
    return this.state.hasTag('held') ? true : this.state.hasTag('notHeld') ? false : null;
  }

  /** When an 814_20 should have confirmed a request. */
  confirmationDueAt(order: OrderSummary): Instant {
    const { market } = this;
    const days = market.deadlines.holdConfirmationBusinessDays;
    return afterBusinessDays(market.tdsp(order.tdsp), centralDate(sentAt(order)), days);
  }

  hearOrder({ type, placed: { order } }: OrderMoment): void {
    if (!order.sent || holdOf(order.purpose) !== this.kind) return;
    const request = holdRequestedBy(order.purpose) ? 'add' : 'removal';
    if (type === 'order.asked') {
      if (request === 'add' && this.failed) this.failed.isOutdated = true;
      this.waiting.push(order);
      return this.send(`${request}.sent`);
    }
    if (!this.waiting.includes(order) || !(hasFailed(order) || order.status === 'cancelled')) return;
    this.waiting = this.waiting.filter((other) => other !== order);
    if (request === 'removal' && hasFailed(order)) this.failed = { order, isOutdated: false };
    const makesUpForIt = (other: OrderSummary): boolean =>
      other.purpose === order.purpose && this.confirmationDueAt(other) > sentAt(order);
    if (!this.waiting.some(makesUpForIt)) this.send(`${request}.failed`);
  }

  pay(payoff: Payoff): void {
    const removals = this.waiting.filter(({ purpose }) => !holdRequestedBy(purpose));
    if (removals.every((order) => this.confirmationDueAt(order) <= payoff.at)) this.send('deadline.passed');
    if (!this.state.hasTag('holdRemovalDue')) this.payoff = payoff;
    this.lastPayoff = payoff;
    this.send('charges.paid');
  }

  send(type: HoldEvent['type']): void {
    const state = (this.state = this.state.step(type).next);
    if (this.failed && (type === 'hold.added' || type === 'hold.removed')) this.failed.isOutdated = true;
    this.waiting = this.waiting.filter(({ purpose }) =>
      state.hasTag(holdRequestedBy(purpose) ? 'addWaiting' : 'removalWaiting'),
    );
  }
}

/** One that does not say which hold it means confirms the order that is waiting for it. */
export function showHold([plan, tampering]: readonly [HoldRun, HoldRun], { type, hold }: HoldSighting): void {
  const both = [plan, tampering];
  const meant = both.filter(({ kind, state }) =>
    hold === null ? state.hasTag(type === 'hold.added' ? 'addWaiting' : 'removalWaiting') : kind === hold,
  );
  if (meant.length > 0) for (const run of meant) run.send(type);
  else if (type === 'hold.removed') for (const run of both) run.send(type);
  else {
    plan.send(type);
    tampering.send('hold.doubted');
  }
}
