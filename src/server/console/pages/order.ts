import { html } from 'hono/html';
import { deskOf } from '../../../book/desk.js';
import { parseTransactions } from '../../../edi/read.js';
import type { Market } from '../../../market/market.js';
import { cutsPower, describePurpose, isReconnect } from '../../../market/purposes.js';
import type { OrderDetail } from '../../../rules/orders/order-detail.js';
import { Refusal } from '../../refusal.js';
import { exceptionSection } from '../views/exception-list.js';
import { factList, section, type Content } from '../views/html.js';
import { chargeTable } from '../views/invoice.js';
import { orderLink, premiseLink, premisePath } from '../views/links.js';
import { progressFacts, statusBadges } from '../views/order-facts.js';
import { paged } from '../views/pager.js';
import { withPhones } from '../views/phones.js';
import { hasQueuedReconnect, powerBanner } from '../views/power.js';
import { statechart } from '../views/statechart.js';
import { historyRow, timeline } from '../views/timeline.js';
import type { Reply, Visit } from '../visit.js';

/** An order names no customer, so these come from the text of its original. */
function customerFacts({ layout }: Market, { history, reference }: OrderDetail): [string, Content][] {
  const original = history.find((entry) => entry.type === '650_01' && entry.reference === reference);
  const request = parseTransactions(original?.edi ?? '', { layout })[0]?.message;
  if (request?.type !== '650_01' || !request.customer) return [];
  const { name, address, city, phones } = request.customer;
  return [
    ['Customer', name],
    ['Special needs', request.specialNeeds && 'Yes'],
    ['Address', [...address, city].filter(Boolean).join(', ')],
    [
      'Phone',
      withPhones(phones.map((phone) => phone.replace(/^(\d{3})(\d{3})(\d{4})$/, '$1-$2-$3')).join(', ')),
    ],
  ];
}

function charges({ charges: all }: OrderDetail, url: URL): Content {
  if (all.length === 0) return html`<p class="muted">No invoice in the book cites this order.</p>`;
  const { items, pager } = paged(all, url, { name: 'charges' });
  return [chargeTable(items, ({ invoice, invoiceStatus }) => `invoice ${invoice}, ${invoiceStatus}`), pager];
}

export async function orderPage(visit: Visit): Promise<Reply> {
  const { book: open, param, url, market } = visit;
  const book = await open();
  const order = await book?.order(param('reference'), {
    retailer: param('retailer') || undefined,
    edi: true,
  });
  if (!book || !order) {
    // An exception may name a registration, which shows on its premise's page.
    const [esiId] = book ? await deskOf(book).premisesOfRegistration(param('reference')) : [];
    if (esiId) return { redirect: premisePath(esiId) };
    const advice = 'Check it, with any leading zeros, or ingest the file that has its original.';
    throw new Refusal(404, `No order has reference ${param('reference')}`, advice);
  }
  const { reference, purpose, esiId, cites } = order;
  const premise = (cutsPower(purpose) || isReconnect(purpose)) && (await book.premise(esiId));
  // What keeps the power off matters here even if another order of the premise raised it.
  const exceptions = premise
    ? [...premise.exceptions, ...(await book.exceptions({ esiId, inHand: true }))].filter(
        ({ id, severity, inHand }) =>
          inHand ?? (severity === 'critical' || order.exceptions.some((own) => own.id === id)),
      )
    : order.exceptions;
  const { items, pager } = paged(order.history, url);
  const facts = factList([
    ['Premise', premiseLink(esiId)],
    ...customerFacts(market, order),
    ['Account', order.account],
    ['TDSP', order.tdspName],
    ...progressFacts(market, order),
    ['Cites', cites && orderLink(cites)],
    ['Service order', order.serviceOrderNumber],
  ]);
  return {
    title: `Order ${reference}`,
    body: html`<h1>
        ${describePurpose(purpose)}
        <span class="id muted">${purpose} · ${reference}</span> ${statusBadges(order)}
      </h1>
      ${premise && powerBanner(market, premise, { now: visit.now })}
      ${exceptionSection(exceptions, visit, premise && hasQueuedReconnect(premise) ? [esiId] : [])}
      <div class="split">
        <div>${section('Order', facts)} ${section('Charges', charges(order, url))}</div>
        ${statechart(order, url)}
      </div>
      ${section('Timeline', [timeline(items.map((entry) => historyRow(market, entry))), pager], 'Central time')}`,
  };
}
