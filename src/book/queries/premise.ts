import type { Instant } from '../../market/dates.js';
import { exceptionsAt, type OrderException } from '../exceptions/alert.js';
import type { JournalView } from '../journal/journal-view.js';
import { keys } from '../journal/keys.js';
import { derivePremise, holdAt } from '../state/premise.js';
import { alertsOf, ordersIn, recordsAtPremise } from '../state/records.js';
import { historyOfEntries, inTimeOrder, type HistoryEntry } from './history.js';
import { inListOrder, toOrder, type Order } from './order.js';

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

export async function premiseOf(
  journal: JournalView,
  esiId: string,
  now: Instant,
  withEdi: boolean,
): Promise<Premise | null> {
  const { market } = journal.rules;
  const records = await recordsAtPremise(journal.reader, esiId, 'all');
  const entries = await journal.read(keys.premise(esiId));
  if (records.length + entries.length === 0 && (await journal.read(keys.billing(esiId))).length === 0) {
    return null;
  }
  const orders = ordersIn(records).map(({ data }) => data);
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
      records.flatMap((record) => alertsOf(record, journal.rules)),
      now,
    ),
  };
}
