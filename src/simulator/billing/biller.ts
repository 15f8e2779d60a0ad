import type { InvoiceLine, Period, UsageMessage } from '../../edi/messages.js';
import { centralDate } from '../../market/central-time.js';
import { addDays, dayNumber, hour, type IsoDate } from '../../market/dates.js';
import type { FindingKind } from '../../rules/invoices/finding.js';
import type { Random } from '../random.js';
import type { Office } from '../tdsp/office.js';
import type { Meter, WorkOrder } from '../tdsp/records.js';
import { BillingDesk } from './desk.js';
import { faults, type Bill } from './faults.js';
import { playSequel } from './sequels.js';
import { feesFor, line, type Fees } from './tariff.js';

export const cycleDays = 30;
const kwhPerLight = 40;

/** Bills premises for their usage and for the work done there, and knows what is wrong with each invoice. */
export class Biller {
  /** Each original and replacement by number, with the fault that was planted in it. */
  readonly invoices = new Map<string, FindingKind | null>();
  private readonly unbilled = new Map<Meter, Fees[]>();
  private readonly billedTo = new Map<Meter, IsoDate>();
  private readonly planted = new Set<FindingKind>();

  constructor(
    private readonly office: Office,
    private readonly random: Random,
    private readonly faultRate: number,
  ) {
    office.listeners.push(({ kind, order }) => kind === 'closed' && this.charge(order));
  }

  /** Sends a premise's monthly usage and invoice. */
  bill(meter: Meter): void {
    const { office, random } = this;
    const desk = new BillingDesk(office, meter, this.invoices);
    const bill = this.draft(meter, desk.dueDate);
    const [kind, changes] = this.chooseFault(bill) ?? [null, {}];
    Object.assign(bill, changes);
    if (kind === null && random.chance(0.02)) bill.sequel = 'rebill';
    if (bill.isUsageSent) desk.post(bill.usage);
    const invoice = desk.invoice('PR', bill.lines, bill.usage.reference);
    invoice.dueDate = bill.dueDate;
    invoice.totalCents = (invoice.totalCents ?? 0) + bill.addedToTotalCents;
    // An invoice that is sent twice is sound the first time.
    desk.post(invoice, kind === 'duplicateInvoice' ? null : kind);
    if (bill.sequel) office.agenda.after(3 * hour, () => playSequel(desk, random, invoice, bill));
    if (random.chance(0.01)) desk.post(desk.invoice('BD', [line('B2B', ['LPC001', '2.35'])]));
    if (random.chance(0.005)) desk.post(desk.invoice('A5', [line('ACCOUNT', ['SER072', '150.00'])]));
  }

  /** Bills the work that was done after a premise's last cycle. */
  billWhatIsLeft(): void {
    for (const [meter, fees] of [...this.unbilled]) {
      if (fees.some(({ due }) => due)) this.bill(meter);
    }
  }

  private charge(order: WorkOrder): void {
    const { meter } = order;
    const fees = feesFor(order, this.office.agenda.now);
    if (fees.due || fees.waived) this.unbilled.set(meter, [...(this.unbilled.get(meter) ?? []), fees]);
  }

  private draft(meter: Meter, dueDate: IsoDate): Bill {
    const { random, office } = this;
    const today = centralDate(office.agenda.now);
    const period: Period = { from: this.billedTo.get(meter) ?? addDays(today, -cycleDays), to: today };
    const lights = random.chance(0.03) ? random.between(1, 6) : 0;
    const days = dayNumber(period.to) - dayNumber(period.from) + 1;
    const kwh = String(lights ? lights * kwhPerLight : days * random.between(10, 60));
    const devices = String(lights);
    const usage: UsageMessage = {
      type: '867_03',
      ...office.mailroom.header('M', meter.tdsp, office.retailer),
      action: 'original',
      esiId: meter.esiId,
      summaries: [{ period, kwh }],
      unmetered: lights ? [{ period, deviceType: 'MV', devices, kwhEach: String(kwhPerLight), kwh }] : [],
    };
    // A move-in and a credit have no 650 behind them, and are no fault.
    const moveIn = (): InvoiceLine =>
      line('ACCOUNT', ['SER019', '14.00'], {
        workDate: today,
        serviceOrderNumber: office.mailroom.nextNumber('MI'),
      });
    const fees = this.unbilled.get(meter) ?? [];
    const lines = [
      line('RATE', ['BAS001', '4.25']),
      line('RATE', ['DIS001', '.038714'], { unit: 'KH', quantity: kwh }),
      ...(lights ? [line('RATE', ['ODL005', '7.60'], { quantity: devices, period })] : []),
      ...fees.flatMap(({ due }) => due ?? []),
      ...(random.chance(0.01) ? [moveIn()] : []),
      ...(random.chance(0.01)
        ? [line('ACCOUNT', ['CRE030', '-5.00'], { description: 'OUTAGE CREDIT' })]
        : []),
    ];
    this.billedTo.set(meter, today);
    this.unbilled.delete(meter);
    return { usage, lines, dueDate, fees, isUsageSent: true, addedToTotalCents: 0, sequel: null };
  }

  /** A kind that has not been planted yet is planted at its first chance, so that a small run has them all. */
  private chooseFault(bill: Bill): [FindingKind, Partial<Bill>] | null {
    if (this.faultRate === 0) return null;
    const possible = (Object.keys(faults) as FindingKind[]).flatMap(
      (kind): [FindingKind, Partial<Bill>][] => {
        const changes = faults[kind](bill);
        return changes ? [[kind, changes]] : [];
      },
    );
    const fault =
      possible.findLast(([kind]) => !this.planted.has(kind)) ??
      (this.random.chance(this.faultRate) ? this.random.pick(possible) : null);
    if (fault) this.planted.add(fault[0]);
    return fault;
  }
}
