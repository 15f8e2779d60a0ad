import type { InvoiceLine, InvoiceMessage } from '../../edi/messages.js';
import type { OrderStatus } from '../../machines/catalog.js';
import { isServiceCharge, workBilledBy } from '../../market/charges.js';
import type { Market } from '../../market/market.js';
import { billedCents, finding, nameOfLine, type Finding } from './finding.js';

/** What the audit needs to know of an order. */
export interface BilledOrder {
  reference: string;
  status: OrderStatus;
  /** Whether it is a non-pay disconnect that a reconnect stopped in time, or that reconnect. */
  stoppedInTime: boolean;
}

export type OrderNumbered = (serviceOrderNumber: string) => BilledOrder | undefined;

interface Billed {
  invoice: InvoiceMessage;
  line: InvoiceLine;
}

/** What a service line is for. Without an order number, only the same work on the same day is the same. */
function workOf(line: InvoiceLine): string | null {
  const occasion =
    line.serviceOrderNumber ??
    (line.workDate && `on ${line.workDate} for ${Math.abs(line.amountCents ?? 0)}`);
  if (!isServiceCharge(line.code) || occasion === null) return null;
  return `${workBilledBy(line.code)} ${occasion} ${line.code === 'SER001' ? line.description : ''}`;
}

/** Why the work should have cost nothing. A number that matches no order is no fault: a move-in has no 650. */
function whyFree(market: Market, { invoice, line }: Billed, orderNumbered: OrderNumbered): string | null {
  const order = line.serviceOrderNumber === null ? undefined : orderNumbered(line.serviceOrderNumber);
  const tdsp = market.tdsp(invoice.tdsp.duns);
  if (order?.status === 'rejected') return `order ${order.reference}, which was rejected`;
  const isFree = order?.stoppedInTime && tdsp.chargesForStoppedDisconnect === false;
  return isFree
    ? `order ${order.reference}, which was stopped in time, and so is free at ${tdsp.name}`
    : null;
}

/** One invoice may itemize one job, such as its materials, under one code. */
const repeats = (later: Billed, earlier: Billed): boolean =>
  later.invoice !== earlier.invoice ||
  later.line.description === earlier.line.description ||
  later.line.code !== earlier.line.code;

function faultIn(
  charge: Billed,
  earlier: readonly Billed[],
  free: string | null,
): Omit<Finding, 'amountCents'> | null {
  const { invoice, line } = charge;
  if (free) return finding('chargeWithoutWork', `${nameOfLine(line)} is for ${free}. Dispute it.`);
  const first = earlier.find((other) => repeats(charge, other));
  if (!first) return null;
  const where = first.invoice === invoice ? 'this invoice' : `invoice ${first.invoice.reference}`;
  const which = line.serviceOrderNumber
    ? `service order ${line.serviceOrderNumber}`
    : `work on ${line.workDate}`;
  return finding(
    'duplicateCharge',
    `${nameOfLine(line)} for ${which} was already charged on ${where}. Dispute it.`,
  );
}

/** Finds charges for work that was not done, or was charged already. A credit for that work lessens what is at stake. */
export function checkWork(
  market: Market,
  invoices: readonly InvoiceMessage[],
  orderNumbered: OrderNumbered,
): Map<InvoiceMessage, Finding[]> {
  const byWork = new Map<string, Billed[]>();
  for (const invoice of invoices) {
    for (const line of invoice.lines) {
      const work = workOf(line);
      if (work !== null) byWork.set(work, [...(byWork.get(work) ?? []), { invoice, line }]);
    }
  }
  const findings = new Map<InvoiceMessage, Finding[]>();
  for (const lines of byWork.values()) {
    const charges = lines.filter(({ line }) => billedCents(line) > 0);
    let credit = lines.reduce((cents, { line }) => cents - Math.min(0, billedCents(line)), 0);
    for (const [index, charge] of charges.entries()) {
      const fault = faultIn(charge, charges.slice(0, index), whyFree(market, charge, orderNumbered));
      if (!fault) continue;
      const amountCents = billedCents(charge.line) - credit;
      credit = Math.max(0, -amountCents);
      if (amountCents > 0) {
        findings.set(charge.invoice, [...(findings.get(charge.invoice) ?? []), { ...fault, amountCents }]);
      }
    }
  }
  return findings;
}
