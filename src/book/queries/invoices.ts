import { compareText, type Instant } from '../../market/dates.js';
import { dataOfKind } from '../../rules/family/record.js';
import {
  auditPremise,
  invoicesIn,
  invoiceType,
  keyOfInvoice,
  needsOfAudit,
} from '../../rules/invoices/account.js';
import type { Invoice } from '../../rules/invoices/audit.js';
import { invoiceKeys } from '../../rules/invoices/family.js';
import { matchesFilter, type InvoiceFilter } from '../../rules/invoices/selection.js';
import { orderKind } from '../../rules/orders/order-record.js';
import { JournalView } from '../journal/journal-view.js';
import { entryOfRow } from '../journal/rows.js';
import { allRecordsAt, inPages } from '../state/records.js';

export type { InvoiceFilter };

/** Findings are worked out when they are asked for, so they can never be stale. */
export async function invoicesAt(
  journal: JournalView,
  esiId: string | null,
  now: Instant,
): Promise<Invoice[]> {
  await journal.load([invoiceKeys.billing(esiId)]);
  const needs = needsOfAudit(journal, esiId);
  await journal.load(needs.keys);
  const records = esiId !== null && needs.orders ? await allRecordsAt(journal.reader, esiId) : [];
  return auditPremise(journal, esiId, dataOfKind(records, orderKind), now);
}

async function billedPremises(journal: JournalView, number: string | undefined): Promise<Set<string | null>> {
  if (number !== undefined) {
    return new Set(invoicesIn(await journal.read(keyOfInvoice(number))).map(({ esiId }) => esiId));
  }
  const premises = new Set<string | null>();
  for await (const rows of inPages((after, limit) => journal.reader.journalPage(after, limit, invoiceType))) {
    for (const { esiId } of invoicesIn(rows.map((row) => entryOfRow(row, journal.rules.market.layout)))) {
      premises.add(esiId);
    }
  }
  return premises;
}

export async function listInvoices(
  journal: JournalView,
  filter: InvoiceFilter,
  now: Instant,
): Promise<Invoice[]> {
  const { esiId, number } = filter;
  const premises = esiId === undefined ? [...(await billedPremises(journal, number))] : [esiId];
  const invoices: Invoice[] = [];
  const pageSize = 500;
  for (let from = 0; from < premises.length; from += pageSize) {
    // A view of its own for each page, so that decoded usage is not kept for the whole list.
    const view = new JournalView(journal.reader, journal.rules);
    const page = premises.slice(from, from + pageSize);
    await view.load(page.map(invoiceKeys.billing));
    for (const premise of page) invoices.push(...(await invoicesAt(view, premise, now)));
  }
  return invoices
    .filter((invoice) => matchesFilter(invoice, filter))
    .sort(
      (a, b) => compareText(a.date, b.date) || compareText(a.number, b.number) || compareText(a.tdsp, b.tdsp),
    );
}
