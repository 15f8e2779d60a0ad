import { html } from 'hono/html';
import { deskOf } from '../../../book/desk.js';
import type { OrderBook } from '../../../book/order-book.js';
import { describePurpose } from '../../../market/purposes.js';
import { looksLikeEsiId } from '../../../rules/input/esi-id.js';
import { type PremiseFilter, type PremiseSummary } from '../../../rules/premise/premise.js';
import { Refusal } from '../../refusal.js';
import { storyOfAccount } from '../accounts.js';
import { section, type Content } from '../views/html.js';
import { invoiceSummary } from '../views/invoice.js';
import { orderPath, premisePath } from '../views/links.js';
import { careBadge, powerBadge } from '../views/power.js';
import { bookOf, unknownPremise, type Reply, type Visit } from '../visit.js';
import { plainId } from '../words.js';

interface Match {
  /** Null for an invoice that names no premise, and so has no page. */
  path: string | null;
  name: string;
  detail?: Content;
}

const mostPremises = 50;

const matchOfPremise = ({ esiId, power, account, care }: PremiseSummary): Match => ({
  path: premisePath(esiId),
  name: `Premise ${esiId}`,
  detail: [powerBadge(power), ' ', careBadge(care), account && ` account ${account}`],
});

/** An account that has left leads to its own story, and not to whoever lives there now. */
async function matchOfAccount(book: OrderBook, premise: PremiseSummary, account: string): Promise<Match> {
  const story = await storyOfAccount(book, premise.esiId, account);
  if (!story || story.customer === story.customers) return matchOfPremise(premise);
  const path = `${premisePath(premise.esiId)}/story?customer=${story.customer}&former=1`;
  return {
    path,
    name: `Their story at ${premise.esiId}`,
    detail: `Account ${story.premise.account} has left this premise.`,
  };
}

async function premisesMatching(book: OrderBook, text: string): Promise<Match[]> {
  const id = plainId(text);
  const firstWith = async (filter: PremiseFilter): Promise<PremiseSummary[]> =>
    (await book.page('premises', filter, { limit: mostPremises + 1 })).items;
  const whole = await book.premise(id);
  const found = (whole ? [whole] : /^\d{4,}$/.test(id) ? await firstWith({ endsWith: id }) : []).map(
    matchOfPremise,
  );
  for (const premise of await firstWith({ account: text })) {
    found.push(await matchOfAccount(book, premise, text));
  }
  return [...new Map(found.map((one) => [one.path, one])).values()];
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
  for (const esiId of await deskOf(book).premisesOfRegistration(text)) {
    matches.push({ path: premisePath(esiId), name: `Registration ${text}`, detail: `at ${esiId}` });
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
  const matches = [...documents, ...premises.slice(0, mostPremises)];
  for (const { reference, retailer, esiId } of matches.length > 0
    ? []
    : await deskOf(book).ordersNumbered(text)) {
    matches.push({
      path: orderPath(reference, retailer),
      name: `Order ${reference}`,
      detail: `Service order ${text} at ${esiId}`,
    });
  }
  const [first] = matches;
  if (!first) {
    const advice =
      'Give an ESI ID or at least its last four digits, an account, the reference of an order or a move, a service order number or an invoice number. If it is new, ingest its file first.';
    const way = looksLikeEsiId(visit.market, plainId(text))
      ? unknownPremise(visit, plainId(text)).way
      : undefined;
    throw Object.assign(new Refusal(404, `Nothing matches "${text}"`, advice), { way });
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
