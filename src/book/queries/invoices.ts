import { audit, type Invoice } from '../../billing/audit.js';
import type { BilledOrder } from '../../billing/work-checks.js';
import { compareText, type Instant } from '../../market/dates.js';
import { isNonPayDisconnect } from '../../market/purposes.js';
import { entryOfRow, is, only } from '../journal/entry.js';
import { JournalView } from '../journal/journal-view.js';
import { keys } from '../journal/keys.js';
import type { OrderSummary } from '../state/order-summary.js';
import { bySendingOrder, derivePower, type PowerPair } from '../state/power.js';
import { inPages, ordersIn, recordsAtPremise } from '../state/records.js';

/** Which invoices to list. */
export interface InvoiceFilter {
  esiId?: string;
  number?: string;
}

/** A reject often has no service order number, and some TDSPs use the retailer's reference as one. */
export const serviceOrderNumberOf = (order: OrderSummary): string =>
  order.serviceOrderNumber ?? order.reference;

/** A crew that went out and was turned away may be billed, even if the customer paid as well. */
function wasStoppedInTime({ state, disconnect, reconnects }: PowerPair): boolean {
  if (state.status !== 'averted' || !isNonPayDisconnect(disconnect.purpose)) return false;
  const codes = disconnect.reasons.map(({ code }) => code);
  if (codes.includes('V005')) return true;
  const hasOwnCause = codes.some((code) => code !== 'T018');
  return (
    !hasOwnCause &&
    reconnects.some(
      ({ date, status }) => status === 'unexecutable' && date <= (disconnect.answeredOn ?? date),
    )
  );
}

async function billedOrdersAt({ reader }: JournalView, esiId: string): Promise<Map<string, BilledOrder>> {
  const orders = ordersIn(await recordsAtPremise(reader, esiId, 'all'))
    .map(({ data }) => data)
    .sort(bySendingOrder);
  const stopped = derivePower(orders, []).pairs.filter(wasStoppedInTime);
  const stoppedInTime = new Set(stopped.flatMap(({ disconnect, reconnects }) => [disconnect, ...reconnects]));
  const billed = new Map<string, BilledOrder>();
  for (const order of orders) {
    const { reference, status } = order;
    // Where a rejected duplicate shares a number with the order that was worked, the work counts.
    if (billed.get(serviceOrderNumberOf(order))?.status === 'completed') continue;
    billed.set(serviceOrderNumberOf(order), {
      reference,
      status,
      stoppedInTime: status === 'unexecutable' && stoppedInTime.has(order),
    });
  }
  return billed;
}

/** Findings are worked out when they are asked for, so they can never be stale. */
export async function auditPremise(
  journal: JournalView,
  esiId: string | null,
  now: Instant,
): Promise<Invoice[]> {
  const entries = await journal.read(keys.billing(esiId));
  const own = only(entries, '810_02');
  if (own.length === 0) return [];
  // A cancel or replacement counts even if it names another premise, or none.
  const documents = own.map(({ content }) => keys.document('810_02', content.reference));
  await journal.load(documents);
  const invoices = [
    ...new Set([...own, ...documents.flatMap((key) => only(journal.under(key), '810_02'))]),
  ].map(({ content }) => content);
  const citesOrders = invoices.some(({ lines }) =>
    lines.some(({ serviceOrderNumber }) => serviceOrderNumber !== null),
  );
  const orders = esiId !== null && citesOrders ? await billedOrdersAt(journal, esiId) : undefined;
  const usage = only(entries, '867_03').map(({ content }) => content);
  const audited = audit(
    journal.rules.market,
    { invoices, usage, orderNumbered: (number) => orders?.get(number) },
    now,
  );
  return audited.filter((invoice) => invoice.esiId === esiId);
}

async function billedPremises(journal: JournalView, number: string | undefined): Promise<Set<string | null>> {
  if (number !== undefined) {
    return new Set(
      only(await journal.read(keys.document('810_02', number)), '810_02').map(({ content }) => content.esiId),
    );
  }
  const premises = new Set<string | null>();
  for await (const rows of inPages((after, limit) => journal.reader.journalPage(after, limit, '810_02'))) {
    for (const entry of rows.map((row) => entryOfRow(row, journal.rules.market.layout))) {
      if (is(entry, '810_02')) premises.add(entry.content.esiId);
    }
  }
  return premises;
}

export async function listInvoices(
  journal: JournalView,
  { esiId, number }: InvoiceFilter,
  now: Instant,
): Promise<Invoice[]> {
  const premises = esiId === undefined ? [...(await billedPremises(journal, number))] : [esiId];
  const invoices: Invoice[] = [];
  const pageSize = 500;
  for (let from = 0; from < premises.length; from += pageSize) {
    // A view of its own for each page, so that decoded usage is not kept for the whole list.
    const view = new JournalView(journal.reader, journal.rules);
    const page = premises.slice(from, from + pageSize);
    await view.load(page.map(keys.billing));
    for (const premise of page) invoices.push(...(await auditPremise(view, premise, now)));
  }
  return invoices
    .filter((invoice) => invoice.number === (number ?? invoice.number))
    .sort(
      (a, b) => compareText(a.date, b.date) || compareText(a.number, b.number) || compareText(a.tdsp, b.tdsp),
    );
}
