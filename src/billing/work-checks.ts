import type { InvoiceLine, InvoiceMessage } from '../edi/messages.js';
import type { OrderStatus } from '../machines/catalog.js';
import { isServiceCharge, workBilledBy } from '../market/charges.js';
import type { Tdsp } from '../market/market.js';
import { billedCents, finding, nameOfLine, type Finding } from './finding.js';

/** What the audit needs to know of an order. */
export interface BilledOrder {
  reference: string;
  status: OrderStatus;
  /** Whether it is a non-pay disconnect that a reconnect stopped in time, or that reconnect. */
  stoppedInTime: boolean;
}

const isCharged = (line: InvoiceLine): boolean => isServiceCharge(line.code) && billedCents(line) > 0;

/** A number that matches no order is no fault: move-ins and customers' own calls have no 650. */
export function checkWorkDone(
  invoice: InvoiceMessage,
  tdsp: Tdsp,
  orderNumbered: (number: string) => BilledOrder | undefined,
): Finding[] {
  const creditFor = (line: InvoiceLine): number =>
    invoice.lines
      .filter((other) => other.code === line.code && other.serviceOrderNumber === line.serviceOrderNumber)
      .reduce((cents, other) => cents + Math.min(0, billedCents(other)), 0);
  return invoice.lines.filter(isCharged).flatMap((line) => {
    const order = line.serviceOrderNumber === null ? undefined : orderNumbered(line.serviceOrderNumber);
    const isFree =
      order?.status === 'rejected' || (order?.stoppedInTime && tdsp.chargesForStoppedDisconnect === false);
    if (!order || !isFree || billedCents(line) + creditFor(line) <= 0) return [];
    const why =
      order.status === 'rejected' ? 'was rejected' : `was stopped in time, which is free at ${tdsp.name}`;
    return [
      finding(
        'chargeWithoutWork',
        `${nameOfLine(line)} is for order ${order.reference}, which ${why}. Dispute it.`,
        billedCents(line),
      ),
    ];
  });
}

/** What a service line is for. Without an order number, only the same work on the same day is the same. */
function workOf(line: InvoiceLine): string | null {
  const occasion =
    line.serviceOrderNumber ??
    (line.workDate && `on ${line.workDate} for ${Math.abs(line.amountCents ?? 0)}`);
  if (!isServiceCharge(line.code) || occasion === null) return null;
  return `${workBilledBy(line.code)} ${occasion} ${line.code === 'SER001' ? line.description : ''}`;
}

/** Finds work that open invoices charge more than once. The first charge stands, and a credit undoes a later one. */
export function checkDuplicates(openInvoices: readonly InvoiceMessage[]): Map<InvoiceMessage, Finding[]> {
  const charges = new Map<string, { invoice: InvoiceMessage; line: InvoiceLine }[]>();
  const credits = new Map<string, number>();
  for (const invoice of openInvoices) {
    for (const line of invoice.lines) {
      const work = workOf(line);
      if (work !== null && billedCents(line) > 0) {
        charges.set(work, [...(charges.get(work) ?? []), { invoice, line }]);
      }
      if (work !== null && billedCents(line) < 0) credits.set(work, (credits.get(work) ?? 0) + 1);
    }
  }
  const findings = new Map<InvoiceMessage, Finding[]>();
  for (const [work, [first, ...repeats]] of charges) {
    for (const { invoice, line } of repeats.slice(credits.get(work) ?? 0)) {
      const where = first?.invoice === invoice ? 'this invoice' : `invoice ${first?.invoice.reference}`;
      const which = line.serviceOrderNumber
        ? `service order ${line.serviceOrderNumber}`
        : `work on ${line.workDate}`;
      const duplicate = finding(
        'duplicateCharge',
        `${nameOfLine(line)} for ${which} was already charged on ${where}. Dispute it.`,
        billedCents(line),
      );
      findings.set(invoice, [...(findings.get(invoice) ?? []), duplicate]);
    }
  }
  return findings;
}
