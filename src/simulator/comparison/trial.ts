import type { Calendar } from '../../market/calendar.js';
import { centralDate, centralInstant, startOfDay } from '../../market/central-time.js';
import { hour, type Instant } from '../../market/dates.js';
import { isNonPayDisconnect, isNonPayReconnect } from '../../market/purposes.js';
import type { AutomaticSettings, Settings } from '../../rules/settings.js';
import { BackOffice } from '../back-office.js';
import { feesFor } from '../billing/tariff.js';
import type { Payment } from '../population/customer.js';
import { Population, type Size } from '../population/populate.js';
import { storiesAt, type Rates } from '../population/stories.js';
import { bookRetailer, simulatedSettings } from '../retailer.js';
import type { WorkOrder } from '../tdsp/records.js';
import { WireLog } from '../wire-log.js';
import { World } from '../world.js';
import type { Measures, Policy } from './types.js';

/** One policy on one population. */
export interface Trial extends Size {
  seed: number;
  rates: Rates;
  settings: Settings;
  policy: Policy & { automatic?: AutomaticSettings };
}

export type Figures = Record<keyof Measures, number>;

/** PUCT 25.483(n) and 25.498(j)(4). It is spelt out here, and not taken from the rules that are on trial. */
function mustLeaveBy(calendar: Calendar, { at, prepaid }: Payment): Instant {
  if (prepaid) return at + hour;
  const date = centralDate(at);
  const cutoff = ['12:00', '17:00', '19:00']
    .map((time) => centralInstant(date, time))
    .find((one) => at <= one);
  const due =
    calendar.isBusinessDay(date) && cutoff
      ? cutoff + 2 * hour
      : centralInstant(calendar.nextBusinessDay(date), '14:00');
  return Math.min(due, at + 48 * hour);
}

/** Keeps the truth about every payment, from the meters and the wire. */
class Ledger {
  readonly payments: Payment[] = [];
  private feeCents = 0;
  /** When each disconnect stopped holding the power off, or ended unworked. */
  private readonly overAt = new Map<WorkOrder, Instant>();
  private readonly reconnectsSent = new Map<string, Instant[]>();
  private readonly world: World;

  constructor(backOffice: BackOffice) {
    this.world = backOffice.world;
    const { office, agenda } = this.world;
    new WireLog(backOffice, ({ purpose, esiId }) => {
      if (isNonPayReconnect(purpose)) {
        this.reconnectsSent.set(esiId, [...(this.reconnectsSent.get(esiId) ?? []), agenda.now]);
      }
    });
    office.listeners.push(({ kind, order }) => {
      if (kind === 'closed') this.feeCents += feesFor(order, agenda.now).due?.amountCents ?? 0;
      if (kind === 'restored' || (kind === 'closed' && order.status !== 'completed')) {
        this.overAt.set(order, agenda.now);
      }
    });
  }

  figures(): Figures {
    const orders = [...this.world.office.orders.values()];
    return {
      payments: this.payments.length,
      disconnectsWorked: orders.filter(
        ({ request, status }) => isNonPayDisconnect(request.purpose) && status === 'completed',
      ).length,
      darkHours: this.payments.reduce((sum, payment) => sum + this.timeInDark(payment), 0) / hour,
      lateReconnects: this.payments.filter((payment) => this.isLate(payment)).length,
      feeCents: this.feeCents,
    };
  }

  /** A customer who never gets it back counts until the run ends. */
  private timeInDark({ disconnect, at }: Payment): number {
    const order = this.world.office.orders.get(disconnect);
    if (!order || order.completedAt === null) return 0;
    return Math.max(0, (this.overAt.get(order) ?? this.world.agenda.now) - Math.max(at, order.completedAt));
  }

  /** No reconnect is needed for a disconnect that never left, or that is over in time. */
  private isLate(payment: Payment): boolean {
    const order = this.world.office.orders.get(payment.disconnect);
    const dueAt = mustLeaveBy(this.world.market.calendar, payment);
    if (!order || (this.overAt.get(order) ?? Infinity) <= dueAt) return false;
    return !this.reconnectsSent
      .get(payment.meter.esiId)
      ?.some((sentAt) => payment.at <= sentAt && sentAt <= dueAt);
  }
}

export async function runTrial({ seed, rates, policy, settings: given, ...size }: Trial): Promise<Figures> {
  const { automatic, link, ...staffing } = policy;
  const { retailer } = simulatedSettings(given);
  const settings = {
    ...given,
    automatic,
    retailer: { name: retailer.name, duns: retailer.duns, staffedOnWeekends: policy.staffedOnWeekends },
  };
  const world = new World(startOfDay(size.start), { seed, link, settings, isCompared: true });
  const backOffice = new BackOffice(world, bookRetailer(settings), {
    ...staffing,
    isAutomatic: automatic?.reconnect,
  });
  const ledger = new Ledger(backOffice);
  // With no Friday flags, every policy asks for the same disconnects.
  new Population(backOffice, size, {
    fridayShare: 0,
    onPayment: (payment) => ledger.payments.push(payment),
  }).settleIn(storiesAt(rates));
  await world.settle();
  return ledger.figures();
}
