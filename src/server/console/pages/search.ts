import { html } from 'hono/html';
import type { OrderBook } from '../../../book/order-book.js';
import { describePurpose } from '../../../market/purposes.js';
import type { PremiseSummary } from '../../../rules/premise/premise.js';
import { Refusal } from '../../refusal.js';
import { section, type Content } from '../views/html.js';
import { invoiceSummary } from '../views/invoice.js';
import { orderPath, premisePath } from '../views/links.js';
import { powerBadge } from '../views/power.js';
import { bookOf, type Reply, type Visit } from '../visit.js';
import { plainId } from '../words.js';

interface Match {
  /** Null for an invoice that names no premise, and so has no page. */
  path: string | null;
  name: string;
  detail?: Content;
}

const mostPremises = 50;

const matchOfPremise = ({ esiId, power, account }: PremiseSummary): Match => ({
  path: premisePath(esiId),
  name: `Premise ${esiId}`,
  detail: [powerBadge(power), account && ` account ${account}`],
});

async function premisesMatching(book: OrderBook, text: string): Promise<PremiseSummary[]> {
  const id = plainId(text);
  const whole = await book.premise(id);
  const filters = [{ account: text }, ...(!whole && /^\d{4,}$/.test(id) ? [{ endsWith: id }] : [])];
  const found: PremiseSummary[] = whole ? [whole] : [];
  for (const filter of filters) {
    found.push(...(await book.page('premises', filter, { limit: mostPremises + 1 })).items);
  }
  return [...new Map(found.map((one) => [one.esiId, one])).values()];
}

async function documentsWith(book: OrderBook, text: string): Promise<Match[]> {
  const matches: Match[] = [];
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

export async function searchPage(visit: Visit): Promise<Reply> {
  // Our CSV puts an apostrophe before an ESI ID, and a ticket puts its name.
  const text = visit.param('q').replace(/^('|esi[ -]?id\b[\s:#]*)/i, '');
  if (plainId(text) === '') return { redirect: '/' };
  const book = await bookOf(visit);
  const premises = await premisesMatching(book, text);
  let documents = await documentsWith(book, text);
  if (documents.length === 0 && plainId(text) !== text) documents = await documentsWith(book, plainId(text));
  const matches = [...documents, ...premises.slice(0, mostPremises).map(matchOfPremise)];
  const [first] = matches;
  if (!first) {
    const advice =
      "Give an ESI ID or at least its last four digits, an account, an order's reference, or an invoice number. If it is new, ingest its file first.";
    throw new Refusal(404, `Nothing matches "${text}"`, advice);
  }
  if (first.path && matches.length === 1) return { redirect: first.path };
  const items = matches.map(
    ({ path, name, detail }) => html`<li>${path ? html`<a href="${path}">${name}</a>` : name} ${detail}</li>`,
  );
  const more =
    premises.length > mostPremises && `Only the first ${mostPremises} premises are shown. Give more digits.`;
  return {
    title: 'Search',
    body: html`<h1>Search</h1>
      ${section(
        `Matches for "${text}"`,
        html`<ul class="rows">
          ${items}
        </ul>`,
        more,
      )}`,
  };
}
