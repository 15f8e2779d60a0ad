import { centralDate } from '../../market/central-time.js';
import { day, type Instant } from '../../market/dates.js';
import { responseDeadline } from '../../market/deadlines.js';
import type { Office } from '../tdsp/office.js';
import { dateOf } from '../tdsp/records.js';
import { cutterOf, type Disconnect, type Home, type Payment, type Tenant } from './home.js';
import type { Truth } from './truth.js';
import type { WireLog } from '../wire-log.js';

/** What any book could know, from the messages and facts that have reached the retailer. */
export class Knowledge {
  constructor(
    private readonly office: Office,
    private readonly wire: WireLog,
    private readonly truth: Truth,
  ) {}

  /** For a home that is dark and owed power. An unanswered disconnect is doubt enough, until it has lapsed. */
  couldKnowOwed(home: Home): boolean {
    const cutter = cutterOf(home);
    if (home.untoldMoves > 0) return false;
    if (!home.tenant && this.truth.isWronglyMovingOut(home)) return true;
    if (!cutter || !this.hasGroundsAgainst(home, cutter)) return false;
    return this.isAnswered(cutter) || this.mayYetBeWorked(home, cutter);
  }

  /** For a home that is fine. A missing answer is an excuse only if it leaves something owed in doubt. */
  couldKnowFine(home: Home): boolean {
    if (home.untoldMoves > 0) return false;
    const since = this.cycleStart(home);
    const mayHaveCut = (one: Disconnect): boolean =>
      this.mayYetBeWorked(home, one) && this.hasGroundsAgainst(home, one);
    const mayBeWorked = (one: Disconnect): boolean => !this.isAnswered(one) || this.isKnownDone(one);
    return (
      home.unseenOnAt <= since &&
      !home.disconnects.some(mayHaveCut) &&
      !this.mayBeCutSinceFirstRead(home) &&
      !home.reconnects.some((one) => this.isAwaited(one, since) && mayBeWorked(one.disconnect))
    );
  }

  /** An 814_24 does not say whether the tenant asked for it, so one who paid after a disconnect may mean to stay. */
  mayBeWronglyMovingOut({ moveOuts }: Home): boolean {
    return moveOuts.some(
      ({ order, tenant, follows }) =>
        (order.status === 'completed' || !order.told.end) &&
        follows.some((disconnect) => this.hasPaidAgainst(tenant, disconnect)),
    );
  }

  /** Those that are pending or hold the power off, or that may for all that the retailer has heard. */
  disconnectsInQuestion(home: Home): Disconnect[] {
    const since = this.cycleStart(home);
    return home.disconnects.filter((one) => {
      const cutAt = this.office.orders.get(one.reference)?.completedAt ?? -Infinity;
      return this.isKnownDone(one) ? cutAt >= since : this.mayYetBeWorked(home, one);
    });
  }

  /** Whether the retailer has heard of every move, and of all that has been done to the power in this cycle. */
  isUpToDate(home: Home): boolean {
    const since = this.cycleStart(home);
    const cutter = cutterOf(home);
    return (
      home.untoldMoves === 0 &&
      home.unseenOnAt <= since &&
      (!cutter || this.isAnswered(cutter)) &&
      ![...home.disconnects, ...home.reconnects].some((one) => this.isAwaited(one, since))
    );
  }

  /** Whether the retailer has on record a reason why this disconnect should not stand. */
  private hasGroundsAgainst(home: Home, disconnect: Disconnect): boolean {
    const { tenant } = home;
    if (this.truth.isPromisedPower(home, disconnect)) return true;
    return tenant !== null && (disconnect.askedAt < tenant.cameAt || this.hasPaidAgainst(tenant, disconnect));
  }

  private hasPaidAgainst(tenant: Tenant, disconnect: Disconnect): boolean {
    const lookBack = tenant.isPrepaid ? 0 : this.office.market.deadlines.recentPaymentDays * day;
    const counts = ({ at, debt }: Payment): boolean =>
      at >= disconnect.askedAt - lookBack && (debt === 'DC001' || disconnect.purpose === 'DC005');
    return tenant.payments.some(counts);
  }

  private lastSeenOn({ seenOnAt, reconnects }: Home): Instant {
    const done = reconnects.filter((one) => this.isKnownDone(one));
    return Math.max(
      seenOnAt,
      ...done.map((one) => this.office.orders.get(one.reference)?.completedAt ?? -Infinity),
    );
  }

  /** Power that is seen on, or a new disconnect that is reported worked, settles all that came before. */
  private cycleStart(home: Home): Instant {
    const worked = home.disconnects.filter((one) => this.isKnownDone(one));
    return Math.max(this.lastSeenOn(home), ...worked.map(({ askedAt }) => askedAt));
  }

  /** Lights that are on say nothing of a crew that has yet to come, until its answer is overdue. */
  private mayYetBeWorked(home: Home, disconnect: Disconnect): boolean {
    if (this.isAnswered(disconnect) || this.isKnownStopped(home, disconnect)) return false;
    const order = this.office.orders.get(disconnect.reference);
    const date = order ? dateOf(order) : centralDate(disconnect.askedAt);
    return (
      this.cycleStart(home) < responseDeadline(this.office.market, home.meter.tdsp, disconnect.purpose, date)
    );
  }

  /** A read has no time, so it cannot show that it came after a disconnect that was worked on its date. */
  private mayBeCutSinceFirstRead(home: Home): boolean {
    const wasWorkedThatDay = (one: Disconnect): boolean => {
      const cutAt = this.office.orders.get(one.reference)?.completedAt ?? null;
      return cutAt !== null && this.isKnownDone(one) && centralDate(cutAt) === home.firstReadOn;
    };
    return this.cycleStart(home) === home.tenant?.cameAt && home.disconnects.some(wasWorkedThatDay);
  }

  private isKnownStopped({ reconnects }: Home, disconnect: Disconnect): boolean {
    return reconnects.some(
      (one) =>
        one.disconnect === disconnect &&
        (this.isKnownDone(one) || this.wire.answers.get(one.reference)?.reasons[0]?.code === 'V005'),
    );
  }

  private isAwaited(order: { reference: string }, since: Instant): boolean {
    const sent = this.wire.sent.get(order.reference);
    return sent !== undefined && sent.at >= since && !this.isAnswered(order);
  }

  private isAnswered({ reference }: { reference: string }): boolean {
    return this.wire.answers.has(reference);
  }

  private isKnownDone({ reference }: { reference: string }): boolean {
    return this.wire.answers.get(reference)?.answer === 'complete';
  }
}
