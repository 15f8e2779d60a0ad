import { readDate } from '../../edi/elements.js';
import type { InvoiceStatus } from '../../billing/audit.js';
import type { Instant } from '../../market/dates.js';
import { exceptionsAt, type OrderException } from '../exceptions/alert.js';
import { only } from '../journal/entry.js';
import type { JournalView } from '../journal/journal-view.js';
import { affectsPremise, keys } from '../journal/keys.js';
import type { Exchange } from '../state/chain.js';
import { overdueAt } from '../state/order-clock.js';
import { summarize, type OrderSummary } from '../state/order-summary.js';
import { alertsOf, lookups, recordOfRow } from '../state/records.js';
import type { OrderRun } from '../state/run-order.js';
import { verdictsOn } from '../state/transmissions.js';
import { historyAt, historyOf, historyOfEntries, inTimeOrder, type HistoryEntry } from './history.js';
import { auditPremise, serviceOrderNumberOf } from './invoices.js';
import { toOrder, type Order } from './order.js';

/** A line of an invoice that cites an order. */
export interface Charge {
  invoice: string;
  invoiceStatus: InvoiceStatus;
  date: string;
  code: string;
  description: string | null;
  amountCents: number | null;
}

/** One transition of an order's machine. */
export interface PathStep {
  event: string;
  from: string;
  to: string;
}

/** An order with all that is known of it. */
export interface OrderDetail extends Order {
  history: HistoryEntry[];
  /** The way that its machine took to the present state. */
  path: PathStep[];
  exceptions: OrderException[];
  charges: Charge[];
}

function exchangeHistory(
  journal: JournalView,
  run: OrderRun,
  { request, responses }: Exchange,
  withEdi: boolean,
): HistoryEntry[] {
  const { market } = journal.rules;
  const { reference, date } = request.content;
  const withdrawn = request.meta.dispatch?.withdrawn;
  const acknowledgements = verdictsOn(journal, request).map(
    ({ acknowledgement, envelope, rejected }): HistoryEntry => {
      const dates = acknowledgement.envelopes
        .flatMap(({ group }) => readDate(group?.date ?? '') ?? [])
        .sort();
      const summary = `${rejected ? 'Rejected as unreadable' : 'Received'} by the TDSP (${reference}, group ${envelope.group?.control})`;
      return {
        date: dates[0] ?? date,
        at: null,
        type: '997',
        reference: null,
        summary,
        ...(withEdi && { edi: acknowledgement.text }),
      };
    },
  );
  const flagged = (lines: HistoryEntry[], entry: unknown): HistoryEntry[] => {
    const kind = run.irregularities.find((irregularity) => irregularity.entry === entry)?.kind;
    return lines.map((line) =>
      kind
        ? { ...line, summary: `${line.summary} [${kind === 'conflict' ? 'conflict' : 'breaks a rule'}]` }
        : line,
    );
  };
  return [
    ...flagged(historyOf(market, request, withEdi), request),
    ...(withdrawn
      ? [{ date, at: null, type: 'outbox', reference, summary: `Withdrawn before it left. ${withdrawn}` }]
      : []),
    ...acknowledgements.sort((a, b) => (a.summary < b.summary ? -1 : 1)),
    ...responses.flatMap((response) =>
      flagged(historyOf(market, response, withEdi, request.content), response),
    ),
  ];
}

function chainHistory(journal: JournalView, run: OrderRun, withEdi: boolean): HistoryEntry[] {
  const { original, amendments } = run.chain;
  const { market } = journal.rules;
  const [request, ...answers] = exchangeHistory(journal, run, original, withEdi);
  const updates = only(
    run.steps.map(({ entry }) => entry),
    '814_20',
  );
  const resolutions = only(journal.under(keys.order(run.details.reference)), 'resolution');
  return [
    ...(request ? [request] : []),
    ...answers.filter(({ type }) => type !== '650_02'),
    ...amendments.flatMap((amendment) => exchangeHistory(journal, run, amendment, withEdi)),
    ...answers.filter(({ type }) => type === '650_02'),
    ...historyOfEntries(market, [...updates, ...resolutions], withEdi),
  ];
}

async function exceptionsOf(
  { reader, rules }: JournalView,
  id: number,
  order: OrderSummary,
  now: Instant,
): Promise<OrderException[]> {
  const atPremise = affectsPremise(order.purpose)
    ? await reader.statesAt([lookups.premise(order.esiId)])
    : [];
  const rows = [...(await reader.statesById([id])), ...atPremise.filter(({ kind }) => kind === 'premise')];
  const isAboutIt = (reference: string | null): boolean =>
    reference !== null && (reference === order.reference || reference === order.cites);
  const alerts = rows
    .flatMap((row) => alertsOf(recordOfRow(row), rules))
    .filter(({ esiId, reference }) => esiId === order.esiId && isAboutIt(reference));
  return exceptionsAt(alerts, now);
}

async function chargesOf(journal: JournalView, order: OrderSummary, now: Instant): Promise<Charge[]> {
  return (await auditPremise(journal, order.esiId, now)).flatMap(({ number, status, date, lines }) =>
    lines
      .filter(({ serviceOrderNumber }) => serviceOrderNumber === serviceOrderNumberOf(order))
      .map(({ code, description, amountCents }) => ({
        invoice: number,
        invoiceStatus: status,
        date,
        code,
        description,
        amountCents,
      })),
  );
}

export async function detailOf(
  journal: JournalView,
  run: OrderRun,
  now: Instant,
  withEdi: boolean,
): Promise<OrderDetail> {
  const { market } = journal.rules;
  const summary = summarize(market, run);
  const order = toOrder(market, summary, now);
  const history = chainHistory(journal, run, withEdi);
  const path = run.steps
    .filter(({ step }) => step.handled)
    .map(({ event, from, step }) => ({ event: event, from: from.path, to: step.next.path }));
  if (order.overdue) {
    history.push(historyAt(overdueAt(market, summary) ?? now, 'deadline', null, 'Overdue'));
    path.push({ event: 'deadline.passed', from: summary.state, to: order.state });
  }
  return {
    ...order,
    history: inTimeOrder(history),
    path,
    exceptions: await exceptionsOf(journal, run.chain.original.request.id, summary, now),
    charges: await chargesOf(journal, summary, now),
  };
}
