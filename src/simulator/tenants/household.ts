import { formatInstant } from '../../market/central-time.js';
import { day } from '../../market/dates.js';
import type { Task } from '../agenda.js';
import { isDark } from '../tdsp/records.js';
import type { Clerks } from './clerks.js';
import { cutterOf, type Debt, type Disconnect, type Home, type Payment, type Tenant } from './home.js';
import { turnOver } from './moves.js';
import { RegisteredMoves } from './registered-moves.js';
import type { Town } from './town.js';

/** A bill and its notice take longer than this, so no one is lawfully cut off sooner after paying or coming. */
const shortestTimeToDisconnect = 15 * day;

type PaymentFact = { kind: 'payment' | 'tamperingPaid'; esiId: string; at: string; prepaid?: true };

/** What the tenants of one home do. The rates are made up, and high. */
export class Household {
  private readonly registeredMoves: RegisteredMoves | null;

  constructor(
    private readonly town: Town,
    private readonly clerks: Clerks,
    private readonly home: Home,
    /** The chance of falling behind, each time that something may happen. */
    private readonly hardship: number,
  ) {
    this.registeredMoves =
      town.ercot && new RegisteredMoves(town, town.ercot, home, () => this.noticeDarkness());
  }

  /** Something may happen about twice a month. */
  live(): void {
    const { town, home } = this;
    town.afterDays(0, 30, async () => {
      const { tenant } = home;
      if (tenant && town.random.chance(0.015)) await this.leave(tenant);
      else if (tenant && town.random.chance(this.hardship)) await this.fallBehind(tenant);
      this.live();
    });
  }

  /** A tenant in the dark pays, leaves or, with nothing to pay, calls. They keep at it until the power is on. */
  noticeDarkness(): void {
    const { town, home } = this;
    const { tenant } = home;
    const cutter = cutterOf(home);
    if (!tenant || !cutter) return;
    const react = async (): Promise<void> => {
      if (cutterOf(home) !== cutter) return;
      if (!tenant.debt) await this.clerks.reconnect(home, cutter);
      else if (town.random.chance(0.15)) await this.leave(tenant);
      else await this.pay(tenant, cutter);
      if (home.tenant === tenant) this.whileHere(tenant, 48, 120, react);
    };
    this.whileHere(tenant, 1, 72, react);
  }

  private whileHere(tenant: Tenant, leastHours: number, mostHours: number, task: Task): void {
    this.town.afterHours(leastHours, mostHours, () => this.home.tenant === tenant && task());
  }

  private get isUndisturbed(): boolean {
    return !isDark(this.home.meter) && this.town.truth.liveDisconnects(this.home).length === 0;
  }

  private async leave(tenant: Tenant): Promise<void> {
    if (this.registeredMoves) this.registeredMoves.askToLeave(tenant);
    else await turnOver(this.town, this.home, () => this.noticeDarkness());
  }

  private async fallBehind(tenant: Tenant): Promise<void> {
    const { agenda, random } = this.town;
    const settledAt = Math.max(tenant.cameAt, ...tenant.payments.map(({ at }) => at));
    if (tenant.debt || !this.isUndisturbed || agenda.now < settledAt + shortestTimeToDisconnect) return;
    this.town.backOffice.world.tally.paidAt.delete(this.home.meter.esiId);
    tenant.debt = !tenant.isPrepaid && random.chance(0.05) ? 'DC005' : 'DC001';
    if (tenant.isPrepaid && random.chance(0.5)) {
      // A small top-up, which runs out the same day.
      await this.recordPayment(tenant, 'DC001');
      this.whileHere(tenant, 3, 9, () => this.faceDisconnect(tenant));
    } else if (!tenant.isPrepaid && random.chance(0.15)) await this.pay(tenant, null);
    else await this.faceDisconnect(tenant);
  }

  private async faceDisconnect(tenant: Tenant): Promise<void> {
    const { random } = this.town;
    if (!tenant.debt || !this.isUndisturbed) return;
    const disconnect = await this.clerks.disconnect(this.home, tenant.debt);
    const pay = (): Promise<void> => this.pay(tenant, disconnect);
    if (random.chance(0.1)) this.whileHere(tenant, 1, 24, () => this.leave(tenant));
    else if (random.chance(0.4)) this.whileHere(tenant, 0.25, random.pick([1, 48]), pay);
    // If the power is never cut, they pay in the end.
    else this.whileHere(tenant, 240, 480, () => disconnect === (this.lastDisconnect ?? disconnect) && pay());
  }

  private get lastDisconnect(): Disconnect | undefined {
    return this.home.disconnects.at(-1);
  }

  /** @param disconnect - What the clerks should undo, unless they forget. */
  private async pay(tenant: Tenant, disconnect: Disconnect | null): Promise<void> {
    const { town, home, clerks } = this;
    const { random } = town;
    const { debt } = tenant;
    if (!debt) return;
    tenant.debt = null;
    const { payment, fact } = await this.recordPayment(tenant, debt);
    if (debt === 'DC005') await clerks.removeTamperingHold(home);
    if (disconnect && random.chance(0.85)) {
      this.whileHere(tenant, 0.05, 0.5, () => clerks.reconnect(home, disconnect));
    }
    if (town.truth.isWronglyMovingOut(home) && random.chance(0.5)) clerks.cancelMoveOut(home);
    if (tenant.isPrepaid) return;
    this.whileHere(tenant, 6, 48, async () => {
      // A payment that bounces while the power is still off is the harder case, so it is made more common.
      if (random.chance(isDark(home.meter) ? 0.4 : 0.1)) await this.bounce(tenant, payment, fact);
      else if (random.chance(disconnect ? 0.06 : 0.6)) {
        town.afterDays(0, random.pick([2, 2, 12]), () => clerks.disconnectFromStaleList(home, debt));
      }
    });
  }

  private async recordPayment(tenant: Tenant, debt: Debt): Promise<{ payment: Payment; fact: PaymentFact }> {
    const { agenda, backOffice, events } = this.town;
    const payment = { at: agenda.now, debt };
    const fact: PaymentFact = {
      kind: debt === 'DC005' ? 'tamperingPaid' : 'payment',
      esiId: this.home.meter.esiId,
      at: formatInstant(agenda.now),
      ...(tenant.isPrepaid && { prepaid: true }),
    };
    tenant.payments.push(payment);
    events.push('payments');
    await (tenant.debt ? backOffice.tell(fact) : backOffice.record(fact));
    return { payment, fact };
  }

  private async bounce(tenant: Tenant, payment: Payment, fact: PaymentFact): Promise<void> {
    const { backOffice, events } = this.town;
    tenant.payments = tenant.payments.filter((one) => one !== payment);
    tenant.debt = payment.debt;
    events.push('bounced payments');
    await backOffice.retract(fact);
    this.whileHere(tenant, 24, 240, () => this.faceDisconnect(tenant));
  }
}
