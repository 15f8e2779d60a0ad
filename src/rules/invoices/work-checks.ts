import type { InvoiceLine, InvoiceMessage } from '../../edi/messages.js';
import { isServiceCharge, workBilledBy } from '../../market/charges.js';
import type { Market, Tdsp } from '../../market/market.js';
import { isReconnect } from '../../market/purposes.js';
import type { OrderSummary } from '../orders/order-summary.js';
import { billedCents } from './amounts.js';
import { fault, nameOfLine, type Fault } from './finding.js';

/** What the audit needs to know of an order. */
export interface BilledOrder extends Pick<OrderSummary, 'reference' | 'purpose' | 'status' | 'priority'> {
  /** Whether it is a non-pay disconnect that a reconnect stopped in time, or that reconnect. */
  stoppedInTime: boolean;
}

export type OrderNumbered = (serviceOrderNumber: string) => BilledOrder | undefined;

interface Billed {
  invoice: InvoiceMessage;
  line: InvoiceLine;
  tdsp: Tdsp;
  /** A number that matches no order is no fault: a move-in has no 650. */
  order: BilledOrder | undefined;
}

/** What a service line is for. Without an order number, only the same work on the same day is the same. */
function workOf(line: InvoiceLine): string | null {
  const occasion =
    line.serviceOrderNumber ??
    (line.workDate && `on ${line.workDate} for ${Math.abs(line.amountCents ?? 0)}`);
  if (!isServiceCharge(line.code) || occasion === null) return null;
  return `${workBilledBy(line.code)} ${occasion} ${line.code === 'SER001' ? line.description : ''}`;
}

/** Why the work should have cost nothing. */
function whyFree({ order, tdsp }: Billed): string | null {
  if (!order) return null;
  if (order.status === 'rejected') return 'was rejected';
  if (order.stoppedInTime && tdsp.chargesForStoppedDisconnect === false) {
    return `was stopped in time, and so is free at ${tdsp.name}`;
  }
  const isCancelledReconnect = order.status === 'cancelled' && isReconnect(order.purpose);
  return isCancelledReconnect && tdsp.chargesForCancelledReconnect === false
    ? `was cancelled, and so is free at ${tdsp.name}`
    : null;
}

/** A priority code that the TDSP does not list is worked as standard. */
function isUnrequestedPriority({ line, order, tdsp }: Billed): boolean {
  if (!order || !isReconnect(order.purpose) || !tdsp.sameDayReconnectCharges?.includes(line.code)) {
    return false;
  }
  const { sameDay, weekend, holiday, prepaid } = tdsp.priorities;
  return ![sameDay, weekend, holiday, prepaid].some((code) => code === order.priority);
}

/** One invoice may itemize one job, such as its materials, under one code. */
const repeats = (later: Billed, earlier: Billed): boolean =>
  later.invoice !== earlier.invoice ||
  later.line.description === earlier.line.description ||
  later.line.code !== earlier.line.code;

function faultsIn(charge: Billed, earlier: readonly Billed[]): Fault[] {
  const { invoice, line, order } = charge;
  const free = whyFree(charge);
  if (free) {
    return [
      fault('chargeWithoutWork', `${nameOfLine(line)} is for order ${order?.reference}, which ${free}.`),
    ];
  }
  const faults: Fault[] = [];
  const first = earlier.find((other) => repeats(charge, other));
  if (first) {
    const where = first.invoice === invoice ? 'this invoice' : `invoice ${first.invoice.reference}`;
    const which = line.serviceOrderNumber
      ? `service order ${line.serviceOrderNumber}`
      : `work on ${line.workDate}`;
    const message = `${nameOfLine(line)} is for ${which}, which is also charged as ${first.line.code} on ${where}.`;
    faults.push(fault('duplicateCharge', message));
  }
  if (isUnrequestedPriority(charge)) {
    const message = `${nameOfLine(line)} is a same-day fee, but reconnect ${order?.reference} asked for standard work.`;
    faults.push(fault('priorityNotRequested', message));
  }
  return faults;
}

/** The charges for one piece of work that no credit exactly takes back, and what other credits come to. */
function afterCredits(lines: readonly Billed[]): { charges: Billed[]; credit: number } {
  const charges = lines.filter(({ line }) => billedCents(line) > 0);
  let credit = 0;
  for (const { line: refund } of lines.filter(({ line }) => billedCents(line) < 0)) {
    const index = charges.findLastIndex(
      ({ line }) => line.code === refund.code && billedCents(line) === -billedCents(refund),
    );
    if (index >= 0) charges.splice(index, 1);
    else credit -= billedCents(refund);
  }
  return { charges, credit };
}

/** Finds charges for work that was not done, not asked for, or charged already. A credit lessens what is at stake. */
export function checkWork(
  market: Market,
  invoices: readonly InvoiceMessage[],
  orderNumbered: OrderNumbered,
): Map<InvoiceMessage, Fault[]> {
  const byWork = new Map<string, Billed[]>();
  for (const invoice of invoices) {
    const tdsp = market.tdsp(invoice.tdsp.duns);
    for (const line of invoice.lines) {
      const work = workOf(line);
      const order = line.serviceOrderNumber === null ? undefined : orderNumbered(line.serviceOrderNumber);
      if (work !== null) byWork.set(work, [...(byWork.get(work) ?? []), { invoice, line, tdsp, order }]);
    }
  }
  const found = new Map<InvoiceMessage, Fault[]>();
  for (const lines of byWork.values()) {
    const net = afterCredits(lines);
    // Of two fees for one reconnect, one that was never asked for is the extra, even if it came first.
    const charges = net.charges.sort(
      (a, b) => Number(isUnrequestedPriority(a)) - Number(isUnrequestedPriority(b)),
    );
    let { credit } = net;
    for (const [index, charge] of charges.entries()) {
      const { invoice, line } = charge;
      const faults = faultsIn(charge, charges.slice(0, index));
      if (faults.length === 0) continue;
      const amountCents = billedCents(line) - credit;
      credit = Math.max(0, -amountCents);
      if (amountCents <= 0) continue;
      const priced = faults.map((one) => ({ ...one, amountCents, line, voids: line }));
      found.set(invoice, [...(found.get(invoice) ?? []), ...priced]);
    }
  }
  return found;
}
