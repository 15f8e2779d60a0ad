import { html } from 'hono/html';
import { compareText } from '../../../market/dates.js';
import type { Market } from '../../../market/market.js';
import type { Invoice } from '../../../rules/invoices/audit.js';
import type { Order } from '../../../rules/orders/order.js';
import { Refusal } from '../../refusal.js';
import { exceptionSection } from '../views/exception-list.js';
import { emptyState, section, type Content } from '../views/html.js';
import { invoiceSummary } from '../views/invoice.js';
import { orderLine } from '../views/order-facts.js';
import { paged } from '../views/pager.js';
import { powerBanner, tellingPair } from '../views/power.js';
import { statechart } from '../views/statechart.js';
import { historyRow, timeline, type TimelineRow } from '../views/timeline.js';
import type { Page, Visit } from '../visit.js';

const orderRow = (market: Market, order: Order): TimelineRow => ({
  date: order.date,
  at: null,
  type: order.purpose,
  content: orderLine(market, order),
});

const invoiceRow = (invoice: Invoice): TimelineRow => ({
  date: invoice.date,
  at: null,
  type: '810_02',
  content: html`Invoice <span class="id">${invoice.number}</span> ${invoiceSummary(invoice)}`,
});

/** Rows are made only for the page that is shown, since a premise can have tens of thousands. */
const later = <T extends { date: string }>(
  items: readonly T[],
  row: (item: T) => TimelineRow,
): { date: string; row: () => TimelineRow }[] =>
  items.map((item) => ({ date: item.date, row: () => row(item) }));

/** The invoice that a search was for, which may be many pages down the timeline. */
const soughtInvoices = (invoices: readonly Invoice[], sought: string): Content =>
  invoices
    .filter(({ number }) => number === sought)
    .map((invoice) => section(`Invoice ${sought}`, invoiceSummary(invoice, { isOpen: true }), invoice.date));

export async function premisePage({ book: open, param, url, now, market }: Visit): Promise<Page> {
  const [book, esiId] = [await open(), param('esiId')];
  const premise = await book?.premise(esiId, { edi: true });
  if (!book || !premise) {
    throw new Refusal(404, `The book has nothing for ESI ID ${esiId}`, 'Check it, or ingest its files.');
  }
  const invoices = await book.invoices({ esiId });
  const entries = [
    ...later(premise.orders, (order) => orderRow(market, order)),
    ...later(premise.history, (entry) => historyRow(market, entry)),
    ...later(invoices, invoiceRow),
  ];
  const { items, pager } = paged(entries.sort((a, b) => compareText(a.date, b.date)).reverse(), url);
  const rows =
    items.length > 0
      ? timeline(items.map(({ row }) => row()))
      : emptyState('No orders, notices or invoices', 'Ingest their files, and they will show here.');
  const pair = tellingPair(premise);
  const tdsp = premise.orders.at(-1)?.tdspName ?? market.tdspServing(esiId)?.name;
  return {
    title: `Premise ${esiId}`,
    body: html`<h1>Premise <span class="id">${esiId}</span> <span class="muted">${tdsp}</span></h1>
      ${powerBanner(market, premise)} ${exceptionSection(premise.exceptions, now, url)}
      ${soughtInvoices(invoices, param('invoice'))}
      ${section('Timeline', [rows, pager], 'Newest first, in Central time')}
      ${pair && (await statechart({ machine: 'pair', state: pair.state }, `Disconnect ${pair.disconnect} and its reconnects`))}`,
  };
}
