import { html } from 'hono/html';
import { isReconnect } from '../../../market/purposes.js';
import type { Invoice } from '../../../rules/invoices/audit.js';
import type { Premise } from '../../../rules/premise/premise.js';
import type { Story, StoryEvent } from '../../../rules/story/story.js';
import { retractForm } from '../actions/retract.js';
import { seenOfPremise } from '../seen.js';
import { guessFootnote } from '../views/deadlines.js';
import { exceptionSection } from '../views/exception-list.js';
import { emptyState, section, type Content, type Html } from '../views/html.js';
import { invoiceSummary } from '../views/invoice.js';
import { premisePath } from '../views/links.js';
import { orderLine } from '../views/order-facts.js';
import { paged, pagedFromTheEnd } from '../views/pager.js';
import { withPhones } from '../views/phones.js';
import { hasQueuedReconnect, powerBanner } from '../views/power.js';
import { nothingIsSending } from '../views/sending.js';
import { disconnectCharts } from '../views/statechart.js';
import { retractable, timelineByCustomer } from '../views/story.js';
import { explainedEdi } from '../views/timeline.js';
import { mayAct, premiseIn, type Page, type Visit } from '../visit.js';

const needsReconnect = ({ powerOwed, orders }: Premise): boolean =>
  powerOwed && !orders.some(({ purpose, status }) => status === 'pending' && isReconnect(purpose));

const actionBar = (path: string, premise: Premise, visit: Visit): Html =>
  html`<div class="actions">
    ${
      mayAct(visit) &&
      html`<a class="button ${needsReconnect(premise) && 'primary'}" href="${path}/reconnect"
          >Send a reconnect…</a
        >
        <a class="button" href="${path}/record?kind=payment">Record a payment…</a>
        <a class="button" href="${path}/record?kind=energized">The power is on…</a>
        <a class="button" href="${path}/record?kind=protected">Record something else…</a>`
    }
    <a class="button" href="${path}/story">Story for a regulator</a>
  </div>`;

const retractionEffect =
  'The book goes on as if this had never been entered. It stays in the story, marked as retracted.';

function timelineSection(visit: Visit, premise: Premise, story: Story): Html {
  const { events, customers } = story;
  const standing = new Set(mayAct(visit) ? retractable(events) : []);
  const more = (event: StoryEvent): Content => [
    event.edi && explainedEdi(visit.market, event.edi, `EDI of ${event.reference ?? event.type}`, false),
    standing.has(event) &&
      retractForm(
        `${premisePath(premise.esiId)}/retract`,
        seenOfPremise(premise),
        { id: event.reference ?? '', serial: event.serial },
        retractionEffect,
      ),
  ];
  const { items, pager } = pagedFromTheEnd(events, visit.url);
  const rows =
    items.length > 0
      ? timelineByCustomer(items, customers, more)
      : emptyState('Nothing has happened here yet', 'Ingest its files, and they will show here.');
  return section(
    'Timeline',
    [rows, guessFootnote({ ...story, deadlines: [] }), pager],
    'Oldest first, in Central time',
  );
}

/** Newest first. */
function shortList<Item>(
  heading: string,
  all: readonly Item[],
  url: URL,
  line: (item: Item) => Content,
): Content {
  const { items, pager } = paged(all.toReversed(), url, { name: heading.toLowerCase(), size: 10 });
  return (
    items.length > 0 &&
    section(heading, [
      html`<ul class="rows">
        ${items.map((item) => html`<li>${line(item)}</li>`)}
      </ul>`,
      pager,
    ])
  );
}

/** The invoice that a search was for, which may be many pages down. */
const soughtInvoices = (invoices: readonly Invoice[], sought: string): Content =>
  invoices
    .filter(({ number }) => number === sought)
    .map((invoice) => section(`Invoice ${sought}`, invoiceSummary(invoice, { isOpen: true }), invoice.date));

export async function premisePage(visit: Visit): Promise<Page> {
  const { param, url, market } = visit;
  const { book, premise } = await premiseIn(visit);
  const { esiId, orders, account } = premise;
  const [story, invoices] = [await book.story(esiId), await book.invoices({ esiId })];
  const duns = orders.at(-1)?.tdsp;
  const tdsp = duns ? market.tdsp(duns) : market.tdspServing(esiId);
  const about = [
    account && `Account ${account}`,
    tdsp?.name,
    tdsp?.emergencyContact && `For an emergency reconnect, call ${tdsp.emergencyContact}`,
  ];
  return {
    title: `Premise ${esiId}`,
    isLive: true,
    body: html`<h1>
        Premise <span class="id">${esiId}</span>
        <span class="muted">${withPhones(about.filter(Boolean).join(' · '))}</span>
      </h1>
      ${orders.some(({ inOutbox }) => inOutbox) && nothingIsSending(await book.status())}
      ${powerBanner(market, premise, { now: visit.now })} ${actionBar(premisePath(esiId), premise, visit)}
      ${exceptionSection([...premise.exceptions, ...(await book.exceptions({ esiId, inHand: true }))], visit, hasQueuedReconnect(premise) ? [esiId] : [])}
      ${soughtInvoices(invoices, param('invoice'))}
      ${story && [timelineSection(visit, premise, story), disconnectCharts(story.states, url)]}
      ${shortList('Orders', orders, url, (order) => html`<time class="muted">${order.date}</time> ${orderLine(market, order)}`)}
      ${shortList('Invoices', invoices, url, (invoice) => html`<time class="muted">${invoice.date}</time> Invoice <span class="id">${invoice.number}</span> ${invoiceSummary(invoice)}`)}`,
  };
}
