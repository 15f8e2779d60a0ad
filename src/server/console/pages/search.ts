import { html } from 'hono/html';
import type { OrderBook } from '../../../book/order-book.js';
import { describePurpose } from '../../../market/purposes.js';
import { Refusal } from '../../refusal.js';
import { section, type Content } from '../views/html.js';
import { invoiceSummary } from '../views/invoice.js';
import { orderPath, premisePath } from '../views/links.js';
import type { Reply, Visit } from '../visit.js';

interface Match {
  /** Null for an invoice that names no premise, and so has no page. */
  path: string | null;
  name: string;
  detail?: Content;
}

async function matchesOf(book: OrderBook, text: string): Promise<Match[]> {
  const matches: Match[] = [];
  // People paste an ESI ID in groups of digits.
  const premise = await book.premise(text.replace(/[\s-]/g, ''));
  if (premise) matches.push({ path: premisePath(premise.esiId), name: `Premise ${premise.esiId}` });
  const order = await book.order(text);
  if (order) {
    const { reference, purpose, esiId } = order;
    // The reference that was given may be all that tells this retailer's order from another's.
    const path = orderPath(reference, reference === text ? undefined : order.retailer);
    matches.push({ path, name: `Order ${reference}`, detail: `${describePurpose(purpose)} at ${esiId}` });
  }
  for (const invoice of await book.invoices({ number: text })) {
    const { esiId, number } = invoice;
    const path = esiId && `${premisePath(esiId)}?invoice=${encodeURIComponent(number)}`;
    matches.push({ path, name: `Invoice ${number}`, detail: invoiceSummary(invoice) });
  }
  return matches;
}

export async function searchPage({ book: open, param }: Visit): Promise<Reply> {
  // Our CSV puts an apostrophe before an ESI ID, and people paste from it.
  const text = param('q').replace(/^'/, '');
  if (text === '') return { redirect: '/' };
  const book = await open();
  let matches = book ? await matchesOf(book, text) : [];
  if (book && matches.length === 0 && text !== text.toUpperCase()) {
    matches = await matchesOf(book, text.toUpperCase());
  }
  const [first] = matches;
  if (!first) {
    const advice =
      'Give the whole of an ESI ID, of any BGN02 in an order, or of an invoice number, with its leading zeros. If it is new, ingest its file first.';
    throw new Refusal(404, `Nothing matches "${text}"`, advice);
  }
  if (first.path && matches.length === 1) return { redirect: first.path };
  const items = matches.map(
    ({ path, name, detail }) => html`<li>${path ? html`<a href="${path}">${name}</a>` : name} ${detail}</li>`,
  );
  return {
    title: 'Search',
    body: html`<h1>Search</h1>
      ${section(
        `Matches for "${text}"`,
        html`<ul class="rows">
          ${items}
        </ul>`,
      )}`,
  };
}
