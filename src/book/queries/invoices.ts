import type { Instant } from '../../market/dates.js';
import { dataOfKind } from '../../rules/family/record.js';
import { auditPremise, invoicesIn, keyOfInvoice, needsOfAudit } from '../../rules/invoices/account.js';
import type { Invoice } from '../../rules/invoices/audit.js';
import { invoiceKeys } from '../../rules/invoices/family.js';
import { invoiceKind, rankOfInvoice } from '../../rules/invoices/invoice-record.js';
import { matchesFilter, type InvoiceFilter } from '../../rules/invoices/selection.js';
import { orderKind } from '../../rules/orders/order-record.js';
import { checked } from '../arguments.js';
import { giveWay } from '../give-way.js';
import { inPortions } from '../groups.js';
import { JournalView } from '../journal/journal-view.js';
import { otherShelf } from '../state/record-rows.js';
import { allRecordsAt, selectInPages } from '../state/records.js';
import { waitForUpgrade } from '../state/standing.js';
import { comparePlaces } from '../store.js';
import { othersTable } from '../tables.js';
import { placedAfter, type Pager, type Placed } from './places.js';

const inOrder = { where: { kind: invoiceKind.name }, orderBy: ['rank', 'id'] } as const;

/** Format 1 kept no record of an invoice, so there is no old list to give during an upgrade. */
const waitForInvoices = (journal: JournalView): void => waitForUpgrade(journal, 'finished');

/** Findings are worked out when they are asked for, so they can never be stale. */
export async function invoicesAt(
  journal: JournalView,
  esiId: string | null,
  now: Instant,
): Promise<Invoice[]> {
  await journal.load([invoiceKeys.billing(esiId)]);
  const needs = needsOfAudit(journal, esiId);
  await journal.load(needs.keys);
  const records = esiId !== null && needs.orders ? await allRecordsAt(journal, [esiId]) : [];
  return auditPremise(journal, esiId, dataOfKind(records, orderKind), now);
}

async function billedPremises(journal: JournalView, number: string | undefined): Promise<Set<string | null>> {
  if (number !== undefined) {
    return new Set(invoicesIn(await journal.read(keyOfInvoice(number))).map(({ esiId }) => esiId));
  }
  const premises = new Set<string | null>();
  waitForInvoices(journal);
  for await (const rows of selectInPages(journal.reader, othersTable, inOrder)) {
    for (const { esiId } of dataOfKind(rows.map(otherShelf.recordOf), invoiceKind)) premises.add(esiId);
  }
  return premises;
}

/** The matching invoices of some premises, in order. */
async function audited(
  { reader, rules, unfinished }: JournalView,
  premises: Iterable<string | null>,
  isWanted: (invoice: Invoice) => boolean,
  now: Instant,
): Promise<Placed<Invoice>[]> {
  const found: Placed<Invoice>[] = [];
  for (const some of inPortions(
    [...premises].map((esiId) => [esiId]),
    100,
  )) {
    // A view of its own for each portion, so that decoded usage is not kept for the whole list.
    const view = new JournalView(reader, rules, unfinished);
    await view.load(some.map(invoiceKeys.billing));
    for (const esiId of some) {
      await giveWay();
      for (const item of (await invoicesAt(view, esiId, now)).filter(isWanted)) {
        found.push({ item, place: [rankOfInvoice(item), 0] });
      }
    }
  }
  return found.sort((a, b) => comparePlaces(a.place, b.place));
}

async function allInvoices(
  journal: JournalView,
  filter: InvoiceFilter,
  now: Instant,
): Promise<Placed<Invoice>[]> {
  const premises = filter.esiId === undefined ? await billedPremises(journal, filter.number) : [filter.esiId];
  return audited(journal, premises, (one) => matchesFilter(one, filter), now);
}

export async function listInvoices(
  journal: JournalView,
  filter: InvoiceFilter,
  now: Instant,
): Promise<Invoice[]> {
  return (await allInvoices(journal, filter, now)).map(({ item }) => item);
}

export const pageOfInvoices: Pager<InvoiceFilter> = (session, filter, after, limit) =>
  checked('invoices', filter, () =>
    session.scan(async (journal) => {
      const now = session.now();
      if ((filter.esiId ?? filter.number) !== undefined) {
        return placedAfter(await allInvoices(journal, filter, now), after, limit);
      }
      waitForInvoices(journal);
      let found: Placed<Invoice>[] = [];
      for (let [from] = after; found.length < limit;) {
        const rows = await journal.reader.select(othersTable, { ...inOrder, after: [from], limit });
        const listed = dataOfKind(rows.map(otherShelf.recordOf), invoiceKind);
        const ranks = listed.map(rankOfInvoice);
        const wanted = new Set(ranks);
        const premises = new Set(listed.map(({ esiId }) => esiId));
        found = found.concat(
          await audited(
            journal,
            premises,
            (one) => wanted.has(rankOfInvoice(one)) && matchesFilter(one, filter),
            now,
          ),
        );
        if (rows.length < limit) break;
        from = ranks.at(-1) ?? from;
      }
      return found.slice(0, limit);
    }),
  );
