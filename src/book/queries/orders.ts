import type { OrderStatus } from '../../machines/catalog.js';
import { compareText, type Instant } from '../../market/dates.js';
import { historyOfEntries } from '../../rules/families.js';
import { exceptionsOf, recordsOfKind } from '../../rules/family/record.js';
import { chargesFor } from '../../rules/invoices/account.js';
import { runOrderWith } from '../../rules/orders/find-order.js';
import { affectsPremise } from '../../rules/orders/keys.js';
import { detailOf, type OrderDetail } from '../../rules/orders/order-detail.js';
import { entriesAbout } from '../../rules/orders/order-history.js';
import { summarize } from '../../rules/orders/order-summary.js';
import type { OrderCount } from '../../rules/orders/order.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import type { JournalView } from '../journal/journal-view.js';
import { loadOrders } from '../journal/related.js';
import { recordsAt, recordsById } from '../state/records.js';
import { talliesTable } from '../tables.js';
import { invoicesAt } from './invoices.js';

export async function countOrders({ reader }: JournalView): Promise<OrderCount[]> {
  return (await reader.select(talliesTable))
    .filter(({ count }) => count > 0)
    .map(({ day, status, count }) => ({ date: day, status: status as OrderStatus, count }))
    .sort((a, b) => compareText(a.date, b.date) || compareText(a.status, b.status));
}

export async function findOrder(
  journal: JournalView,
  reference: string,
  { retailer, withEdi }: { retailer: { only?: string; preferred?: string }; withEdi: boolean },
  now: Instant,
): Promise<OrderDetail | null> {
  const { rules } = journal;
  await loadOrders(journal, [reference]);
  const run = runOrderWith(journal, reference, retailer);
  if (!run) return null;
  const { esiId, purpose } = run.details;
  const atPremise = affectsPremise(purpose) ? await recordsAt(journal, [esiId]) : [];
  const records = [
    ...(await recordsById(journal, [run.chain.original.request.id])),
    ...recordsOfKind(atPremise, premiseKind),
  ];
  const around = {
    history: historyOfEntries(rules.market, entriesAbout(journal, run), withEdi),
    exceptions: records.flatMap((record) => exceptionsOf(record, rules)),
    charges: chargesFor(summarize(rules.market, run), await invoicesAt(journal, esiId, now)),
  };
  return detailOf(journal, run, around, now, withEdi);
}
