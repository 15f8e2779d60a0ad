import type { HoldEvent } from '../../machines/hold.js';
import { MachineState } from '../../machines/machine-state.js';
import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { afterBusinessDays } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { holdOf, holdRequestedBy, type HoldKind } from '../../market/purposes.js';
import type { HoldSighting, Move, Payoff } from '../family/happening.js';
import { hasFailed, sentAt, type OrderSummary } from '../orders/order-summary.js';
import type { OrderMoment } from './timeline.js';

/** Gives one hold's part of a timeline to its machine, and keeps what its exceptions name. */
export class HoldRun {
  state = MachineState.initial('hold');
  /** The requests that the machine is waiting on. */
  waiting: OrderSummary[] = [];
  /** What made the removal due: a payoff, or a hold that came on after its reason had gone. */
  reason: Payoff | HoldSighting | Move | undefined;
  lastPayoff: Payoff | undefined;
  /** The last removal that failed, and whether the hold has been shown or asked for since. */
  private failed: { order: OrderSummary; isOutdated: boolean } | undefined;
  /** When it came to be on. */
  since: Instant | null = null;
  /** When each request to add it was acknowledged, until a report of that time has used it up. */
  private readonly acknowledgedAt: Instant[] = [];

  constructor(
    readonly kind: HoldKind,
    private readonly market: Market,
  ) {}

  /** Null if nothing has shown it. */
  get isOn(): boolean | null {
    return this.state.hasTag('held') ? true : this.state.hasTag('notHeld') ? false : null;
  }

  /** That one, if it bears on the removal that is due now. */
  get failedRemoval(): OrderSummary | undefined {
    const { order, isOutdated } = this.failed ?? {};
    return order && (!isOutdated || order.date >= centralDate(this.reason?.at ?? 0)) ? order : undefined;
  }

  /** When an 814_20 should have confirmed a request. */
  confirmationDueAt(order: OrderSummary): Instant {
    const { market } = this;
    const days = market.deadlines.holdConfirmationBusinessDays;
    return afterBusinessDays(market.tdsp(order.tdsp), centralDate(sentAt(order)), days);
  }

  hearOrder({ type, at, placed: { order } }: OrderMoment): void {
    if (!order.sent || holdOf(order.purpose) !== this.kind) return;
    const request = holdRequestedBy(order.purpose) ? 'add' : 'removal';
    if (type === 'order.asked') {
      this.waiting.push(order);
      return this.send(`${request}.sent`);
    }
    if (!hasFailed(order) && order.status !== 'cancelled') {
      if (request === 'removal') return;
      this.acknowledgedAt.push(at);
      return this.send('add.acknowledged');
    }
    if (!this.waiting.includes(order)) return;
    this.waiting = this.waiting.filter((other) => other !== order);
    if (request === 'removal' && hasFailed(order)) this.failed = { order, isOutdated: false };
    const makesUpForIt = (other: OrderSummary): boolean =>
      other.purpose === order.purpose && (request === 'add' || this.confirmationDueAt(other) > sentAt(order));
    if (!this.waiting.some(makesUpForIt)) this.send(`${request}.failed`);
  }

  /** Of two acknowledgements with only a date, the second may have come just before the day's second report. */
  recallAcknowledgement(reportedAt: Instant): void {
    if (this.acknowledgedAt.pop() === reportedAt) this.send('add.acknowledged');
  }

  pay(payoff: Payoff): void {
    const removals = this.waiting.filter(({ purpose }) => !holdRequestedBy(purpose));
    if (removals.every((order) => this.confirmationDueAt(order) <= payoff.at)) this.send('deadline.passed');
    if (!this.state.hasTag('holdRemovalDue')) this.reason = payoff;
    this.lastPayoff = payoff;
    this.send('charges.paid');
  }

  /** @param news - What brings the event, if that could make the removal due. */
  send(type: HoldEvent['type'], news?: HoldSighting | Move): void {
    const wasDue = this.state.hasTag('holdRemovalDue');
    const state = (this.state = this.state.step(type).next);
    this.since = this.isOn ? (this.since ?? news?.at ?? null) : null;
    if (news && !wasDue && state.hasTag('holdRemovalDue')) this.reason = news;
    if (this.failed && (type === 'add.sent' || type.startsWith('hold.'))) this.failed.isOutdated = true;
    this.waiting = this.waiting.filter(({ purpose }) =>
      state.hasTag(holdRequestedBy(purpose) ? 'addOpen' : 'removalWaiting'),
    );
  }
}

/** One that does not say which hold it means confirms the order that is open for it. Any removal ends an unexplained hold. */
export function showHold(holds: readonly HoldRun[], sighting: HoldSighting): void {
  const { type, hold } = sighting;
  const isAdded = type === 'hold.added';
  if (isAdded) for (const run of holds) run.recallAcknowledgement(sighting.at);
  const meant = holds.filter(({ kind, state }) =>
    hold ? kind === hold : state.hasTag(isAdded ? 'addOpen' : 'removalWaiting'),
  );
  for (const run of holds) {
    if (meant.includes(run)) run.send(type, sighting);
    else if (meant.length === 0) run.send(isAdded ? 'hold.doubted' : type, sighting);
    else if (!isAdded && run.state.hasTag('unexplained')) run.send(type);
  }
}
