import type { FindingKind } from '../../rules/invoices/finding.js';
import type { InvoiceLine, InvoiceMessage, Period, UsageMessage } from '../../edi/messages.js';
import { centralDate, centralInstant } from '../../market/central-time.js';
import { addDays, dayNumber, hour, type IsoDate } from '../../market/dates.js';
import type { Random } from '../random.js';
import type { Office } from '../tdsp/office.js';
import type { Meter, WorkOrder } from '../tdsp/records.js';
import { faults, type Bill } from './faults.js';
import { disconnectAtMeter, line, priceOf, serviceLine, wasStoppedInTime } from './tariff.js';

export const cycleDays = 30;
const kwhPerLight = 40;

const totalOf = (lines: readonly InvoiceLine[]): number =>
  lines.reduce((cents, { charged, amountCents }) => cents + (charged ? (amountCents ?? 0) : 0), 0);

/** Bills premises for their usage and for the work done there, and knows what is wrong with each invoice. */
export class Biller {
  /** Each original and replacement by number, with the fault that was planted in it. */
  readonly invoices = new Map<string, FindingKind | null>();
  private readonly unbilled = new Map<Meter, InvoiceLine[]>();
  private readonly waived = new Map<Meter, InvoiceLine>();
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
    const sound = this.draft(meter);
    const [kind, changes] = this.chooseFault(sound) ?? [null, {}];
    const bill = { ...sound, ...changes };
    if (kind === null && this.random.chance(0.02)) bill.sequel = 'cancelAndReplace';
    if (bill.isUsageSent) this.post(meter, bill.usage);
    const invoice = this.invoiceFor(meter, bill.lines, bill.usage.reference);
    invoice.dueDate = bill.dueDate;
    invoice.totalCents = totalOf(bill.lines) + bill.addedToTotalCents;
    this.post(meter, invoice, kind);
    if (bill.sequel) this.office.agenda.after(3 * hour, () => this.cancel(meter, invoice, bill));
    if (this.random.chance(0.01)) {
      this.post(meter, this.invoiceFor(meter, [line('B2B', ['LPC001', '2.35'])], null));
    }
  }

  /** Bills the work that was done after a premise's last cycle. */
  billWhatIsLeft(): void {
    for (const meter of [...this.unbilled.keys()]) this.bill(meter);
  }

  private charge(order: WorkOrder): void {
    const { meter, tdsp } = order;
    const { now } = this.office.agenda;
    const price = priceOf(order, now);
    if (price) this.unbilled.set(meter, [...(this.unbilled.get(meter) ?? []), price]);
    else if (wasStoppedInTime(order) && tdsp.chargesForStoppedDisconnect === false) {
      this.waived.set(meter, serviceLine(order, disconnectAtMeter, now));
    }
  }

  private draft(meter: Meter): Bill {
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
    const lines = [
      line('RATE', ['BAS001', '4.25']),
      line('RATE', ['DIS001', '.038714'], { unit: 'KH', quantity: kwh }),
      ...(lights ? [line('RATE', ['ODL005', '7.60'], { quantity: devices, period })] : []),
      ...(this.unbilled.get(meter) ?? []),
      ...(random.chance(0.01) ? [moveIn()] : []),
      ...(random.chance(0.01)
        ? [line('ACCOUNT', ['CRE030', '-5.00'], { description: 'OUTAGE CREDIT' })]
        : []),
    ];
    const waived = this.waived.get(meter) ?? null;
    this.billedTo.set(meter, today);
    this.unbilled.delete(meter);
    this.waived.delete(meter);
    const dueDate = this.dueDateAt(meter);
    return { usage, lines, dueDate, waived, isUsageSent: true, addedToTotalCents: 0, sequel: null };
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

  private dueDateAt({ tdsp }: Meter): IsoDate {
    const { agenda, market } = this.office;
    return tdsp.calendar.businessDayOnOrAfter(
      addDays(centralDate(agenda.now), market.deadlines.invoiceDueDays),
    );
  }

  /** With no usage, it is a late-payment invoice. */
  private invoiceFor(meter: Meter, lines: InvoiceLine[], usageReference: string | null): InvoiceMessage {
    return {
      type: '810_02',
      ...this.office.mailroom.header('I', meter.tdsp, this.office.retailer),
      action: 'original',
      invoiceType: usageReference === null ? 'BD' : 'PR',
      esiId: meter.esiId,
      usageReference,
      dueDate: this.dueDateAt(meter),
      lines: lines.map((one, index) => ({ ...one, subline: index + 1 })),
      taxes: [],
      totalCents: totalOf(lines),
    };
  }

  private cancel(meter: Meter, original: InvoiceMessage, { sequel, lines, usage }: Bill): void {
    const { agenda, market } = this.office;
    const again = (action: InvoiceMessage['action']): InvoiceMessage => ({
      ...this.invoiceFor(meter, lines, usage.reference),
      action,
      cites: original.reference,
    });
    this.post(meter, { ...again('cancel'), dueDate: original.dueDate });
    if (sequel === 'cancelAndReplace') return this.post(meter, again('replace'));
    // The run must last until the replacement can be called missing.
    const days = market.deadlines.replacementBusinessDays + 1;
    agenda.at(centralInstant(meter.tdsp.calendar.addBusinessDays(centralDate(agenda.now), days)), () => {});
  }

  private post(
    { tdsp }: Meter,
    message: InvoiceMessage | UsageMessage,
    fault: FindingKind | null = null,
  ): void {
    if (message.type === '810_02' && message.action !== 'cancel') this.invoices.set(message.reference, fault);
    this.office.mailroom.post(tdsp, this.office.retailer.duns, message);
  }
}
