import { orderStatuses, type OrderStatus } from '../../machines/catalog.js';
import { compareText, type Instant } from '../../market/dates.js';
import { historyOfEntries } from '../../rules/families.js';
import { dataOfKind, exceptionsOf, recordsOfKind, type StateRecord } from '../../rules/family/record.js';
import { chargesFor } from '../../rules/invoices/account.js';
import { keys } from '../../rules/journal/keys.js';
import { runOrderWith } from '../../rules/orders/find-order.js';
import { affectsPremise } from '../../rules/orders/keys.js';
import { detailOf, type OrderDetail } from '../../rules/orders/order-detail.js';
import { entriesAbout } from '../../rules/orders/order-history.js';
import { orderKind } from '../../rules/orders/order-record.js';
import { summarize } from '../../rules/orders/order-summary.js';
import {
  inListOrder,
  toOrder,
  type Order,
  type OrderCount,
  type OrderFilter,
} from '../../rules/orders/order.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import { checkChoice } from '../arguments.js';
import type { JournalView } from '../journal/journal-view.js';
import { loadOrders } from '../journal/related.js';
import { allRecordsAt, inPages, recordOfRow, recordsAt } from '../state/records.js';
import { invoicesAt } from './invoices.js';

export async function listOrders(
  { reader, rules }: JournalView,
  { status, purpose, esiId }: OrderFilter,
  now: Instant,
): Promise<Order[]> {
  checkChoice('status', status, orderStatuses);
  const orders: Order[] = [];
  const take = (records: readonly StateRecord[]): void => {
    for (const order of dataOfKind(records, orderKind)) {
      if (order.status === (status ?? order.status) && order.purpose === (purpose ?? order.purpose)) {
        orders.push(toOrder(rules.market, order, now));
      }
    }
  };
  if (esiId !== undefined) {
    take(await allRecordsAt(reader, esiId));
  } else {
    const filter = { kind: orderKind.name, status, purpose };
    for await (const rows of inPages((after, limit) => reader.statePage(after, limit, filter))) {
      take(rows.map(recordOfRow));
    }
  }
  return orders.sort(inListOrder);
}

export async function countOrders({ reader }: JournalView): Promise<OrderCount[]> {
  return (await reader.tallies())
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
  const { reader, rules } = journal;
  await loadOrders(journal, [reference]);
  const run = runOrderWith(journal, reference, retailer);
  if (!run) return null;
  const { esiId, purpose } = run.details;
  const atPremise = affectsPremise(purpose) ? await recordsAt(reader, [keys.premise(esiId)]) : [];
  const records = [
    ...(await reader.statesById([run.chain.original.request.id])).map(recordOfRow),
    ...recordsOfKind(atPremise, premiseKind),
  ];
  const around = {
    history: historyOfEntries(rules.market, entriesAbout(journal, run), withEdi),
    exceptions: records.flatMap((record) => exceptionsOf(record, rules)),
    charges: chargesFor(summarize(rules.market, run), await invoicesAt(journal, esiId, now)),
  };
  return detailOf(journal, run, around, now, withEdi);
}
