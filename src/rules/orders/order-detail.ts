import type { InvoiceStatus } from '../../machines/invoice.js';
import type { Instant } from '../../market/dates.js';
import { exceptionsAt, type OrderException, type StoredException } from '../exceptions/exception.js';
import { historyAt, inTimeOrder, type HistoryEntry } from '../family/history.js';
import type { Journal } from '../journal/journal.js';
import { overdueAt } from './order-clock.js';
import { chainHistory } from './order-history.js';
import { pathOfOrder, type PathStep } from './order-path.js';
import { summarize } from './order-summary.js';
import { toOrder, type Order } from './order.js';
import type { OrderRun } from './run-order.js';

/** A line of an invoice that cites an order. */
export interface Charge {
  invoice: string;
  invoiceStatus: InvoiceStatus;
  date: string;
  code: string;
  description: string | null;
  amountCents: number | null;
}

/** An order with all that is known of it. */
export interface OrderDetail extends Order {
  history: HistoryEntry[];
  /** What happened to it, in the order in which it happened. */
  path: PathStep[];
  exceptions: OrderException[];
  charges: Charge[];
}

/** What the other families know of an order. */
export interface Surroundings {
  history: readonly HistoryEntry[];
  /** Its own and its premise's. */
  exceptions: readonly StoredException[];
  charges: Charge[];
}

export function detailOf(
  journal: Journal,
  run: OrderRun,
  around: Surroundings,
  now: Instant,
  withEdi: boolean,
): OrderDetail {
  const { market } = journal.rules;
  const summary = summarize(market, run);
  const order = toOrder(market, summary, now);
  const history = [...chainHistory(journal, run, withEdi), ...around.history];
  const path = pathOfOrder(run);
  if (order.overdue) {
    history.push(historyAt(overdueAt(market, summary) ?? now, 'deadline', null, 'Overdue'));
    path.push({ event: 'deadline.passed', from: summary.state, to: order.state });
  }
  const isAboutIt = ({ esiId, reference }: StoredException): boolean =>
    esiId === order.esiId &&
    reference !== null &&
    (reference === order.reference || reference === order.cites);
  return {
    ...order,
    history: inTimeOrder(history),
    path,
    exceptions: exceptionsAt(around.exceptions.filter(isAboutIt), now),
    charges: around.charges,
  };
}
