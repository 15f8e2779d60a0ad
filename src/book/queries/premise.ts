import type { Instant } from '../../market/dates.js';
import { exceptionsAt, type OrderException } from '../../rules/exceptions/exception.js';
import { historyOfEntries } from '../../rules/families.js';
import { inTimeOrder, type HistoryEntry } from '../../rules/family/history.js';
import { dataOfKind, exceptionsOf } from '../../rules/family/record.js';
import { invoiceKeys } from '../../rules/invoices/family.js';
import { keys } from '../../rules/journal/keys.js';
import { orderKind } from '../../rules/orders/order-record.js';
import { inListOrder, toOrder, type Order } from '../../rules/orders/order.js';
import { derivePremise, holdAt } from '../../rules/premise/premise.js';
import type { JournalView } from '../journal/journal-view.js';
import { allRecordsAt } from '../state/records.js';

/** A disconnect and its reconnects, by reference. */
export interface Pair {
  disconnect: string;
  reconnects: string[];
  /** The pair machine's state, such as `averted`, `restored` or `disconnected.stranded`. */
  state: string;
}

/** One ESI ID. */
export interface Premise {
  esiId: string;
  /** Whether the last thing done there was a disconnect. */
  disconnected: boolean;
  /** Null if nothing has shown it. */
  switchHold: boolean | null;
  orders: Order[];
  pairs: Pair[];
  /** Its notices, 814_20s and recorded facts. */
  history: HistoryEntry[];
  exceptions: OrderException[];
}

export async function isKnownPremise(journal: JournalView, esiId: string): Promise<boolean> {
  return (
    (await journal.read(keys.premise(esiId))).length > 0 ||
    (await allRecordsAt(journal.reader, esiId)).length > 0 ||
    (await journal.read(invoiceKeys.billing(esiId))).length > 0
  );
}

export async function premiseOf(
  journal: JournalView,
  esiId: string,
  now: Instant,
  withEdi: boolean,
): Promise<Premise | null> {
  const { market } = journal.rules;
  const records = await allRecordsAt(journal.reader, esiId);
  const entries = await journal.read(keys.premise(esiId));
  if (records.length === 0 && !(await isKnownPremise(journal, esiId))) return null;
  const orders = dataOfKind(records, orderKind);
  const premise = derivePremise(esiId, orders, entries);
  return {
    esiId,
    disconnected: premise.power.disconnected,
    switchHold: holdAt(premise),
    orders: orders.map((order) => toOrder(market, order, now)).sort(inListOrder),
    pairs: premise.power.pairs.map(({ disconnect, reconnects, state }) => ({
      disconnect: disconnect.reference,
      reconnects: reconnects.map(({ reference }) => reference),
      state: state.path,
    })),
    history: inTimeOrder(historyOfEntries(market, entries, withEdi)),
    exceptions: exceptionsAt(
      records.flatMap((record) => exceptionsOf(record, journal.rules)),
      now,
    ),
  };
}
