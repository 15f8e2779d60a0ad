import type { InvoiceLine, InvoiceMessage, TdspMessage, UsageMessage } from '../../edi/messages.js';
import { centralDate, centralInstant } from '../../market/central-time.js';
import { addDays, type IsoDate } from '../../market/dates.js';
import type { FindingKind } from '../../rules/invoices/finding.js';
import type { Office } from '../tdsp/office.js';
import type { Meter } from '../tdsp/records.js';

/** Numbers, totals and sends one premise's invoices, and notes the fault that each has. */
export class BillingDesk {
  constructor(
    readonly office: Office,
    private readonly meter: Meter,
    private readonly planted: Map<string, FindingKind | null>,
  ) {}

  get dueDate(): IsoDate {
    const { agenda, market } = this.office;
    return this.meter.tdsp.calendar.businessDayOnOrAfter(
      addDays(centralDate(agenda.now), market.deadlines.invoiceDueDays),
    );
  }

  header(prefix: string): TdspMessage {
    return this.office.mailroom.header(prefix, this.meter.tdsp, this.office.retailer);
  }

  invoice(
    invoiceType: string,
    lines: readonly InvoiceLine[],
    usageReference: string | null = null,
  ): InvoiceMessage {
    return {
      type: '810_02',
      ...this.header('I'),
      action: 'original',
      invoiceType,
      esiId: this.meter.esiId,
      usageReference,
      dueDate: this.dueDate,
      lines: lines.map((one, index) => ({ ...one, subline: index + 1 })),
      taxes: [],
      totalCents: lines.reduce(
        (cents, { charged, amountCents }) => cents + (charged ? (amountCents ?? 0) : 0),
        0,
      ),
    };
  }

  post(message: InvoiceMessage | UsageMessage, fault: FindingKind | null = null): void {
    if (message.type === '810_02' && message.action !== 'cancel') this.planted.set(message.reference, fault);
    this.office.mailroom.post(this.meter.tdsp, this.office.retailer.duns, message);
  }

  /** Makes the run last until what was due in so many business days can be called missing. */
  outlast(businessDays: number): void {
    const { agenda } = this.office;
    const date = this.meter.tdsp.calendar.addBusinessDays(centralDate(agenda.now), businessDays + 1);
    agenda.at(centralInstant(date), () => {});
  }
}
