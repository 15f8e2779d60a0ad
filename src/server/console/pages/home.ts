import { html } from 'hono/html';
import { checkChoice } from '../../../book/arguments.js';
import { exceptionColumns } from '../../../files/columns.js';
import { centralDate } from '../../../market/central-time.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import { exceptionKindNames, severities } from '../../../rules/exceptions/kinds.js';
import type { OrderCount } from '../../../rules/orders/order.js';
import { download } from '../download.js';
import { exceptionList } from '../views/exception-list.js';
import { emptyState, mark, section, select, type Html, type Tone } from '../views/html.js';
import { withQuery } from '../views/links.js';
import { ordersChart, totalOf } from '../views/orders-chart.js';
import { paged } from '../views/pager.js';
import { nothingIsSending } from '../views/sending.js';
import { mayAct, type Page, type Reply, type Visit } from '../visit.js';
import { nameWords, numberWords, plainId } from '../words.js';
import { isItKeptUp, whatFallsDue, whoIsOwed } from './questions.js';

const countOf = (all: readonly OrderException[], key: 'kind' | 'severity', value: string): number =>
  all.filter((exception) => exception[key] === value).length;

function tiles(all: readonly OrderException[], counts: readonly OrderCount[]): Html {
  const tile = (tone: Tone, name: string, key: 'kind' | 'severity', value: string): Html => {
    const count = countOf(all, key, value);
    return html`<a class="tile ${count > 0 && tone}" href="/?${key}=${value}">
      <strong>${numberWords(count)}</strong> <span>${count > 0 && mark(tone)} ${name}</span>
    </a>`;
  };
  return html`<div class="tiles">
    ${tile('bad', 'Stranded', 'kind', 'stranded')} ${tile('bad', 'Critical in all', 'severity', 'critical')}
    ${tile('warn', 'Warnings', 'severity', 'warning')}
    <div class="tile">
      <strong>${numberWords(totalOf(counts, 'open'))}</strong>
      <span>Open of ${numberWords(totalOf(counts))} orders</span>
    </div>
  </div>`;
}

function filters(all: readonly OrderException[], { param }: Visit): Html {
  const choose = (key: 'kind' | 'severity', values: readonly string[]): Html => {
    const choices = values.map(
      (value) => [value, `${nameWords(value)} (${numberWords(countOf(all, key, value))})`] as const,
    );
    return select(nameWords(key), key, [['', 'Any'], ...choices], param(key));
  };
  return html`<form class="filters" action="/">
    ${choose('severity', severities)} ${choose('kind', exceptionKindNames)}
    <label class="field">ESI ID <input name="esiId" value="${param('esiId')}" autocomplete="off" /></label>
    <button>Filter</button>
  </form>`;
}

const livePage = (title: string, body: Html): Page => ({
  title,
  body: html`<p id="outdated" class="notice bad" role="alert" hidden>
      ${mark('bad')} This page is out of date, since the console has stopped answering. Reload it.
    </p>
    <div data-live>${body}</div>`,
});

const firstSteps = (heading: string): Page =>
  livePage(
    'Today',
    html`<div class="card empty">
      <h1>${heading}</h1>
      <p>
        Run <code>txset ingest &lt;folder&gt;</code> on your EDI files, or start the console with another
        <code>--db</code>.
      </p>
      <p><a class="button primary" href="/playground">Try the playground, which needs no data</a></p>
    </div>`,
  );

export async function homePage(visit: Visit): Promise<Reply> {
  const { url, now, param } = visit;
  checkChoice('kind', param('kind') || undefined, exceptionKindNames);
  checkChoice('severity', param('severity') || undefined, severities);
  const book = await visit.book();
  if (!book) return firstSteps('There is no database yet');
  // The counts need every exception, so the book is read once and filtered here.
  const all = await book.exceptions();
  const wanted = Object.entries({
    kind: param('kind'),
    severity: param('severity'),
    esiId: plainId(param('esiId')),
  });
  const matching = all.filter((one) =>
    wanted.every(([key, value]) => !value || one[key as keyof OrderException] === value),
  );
  if (param('format') === 'csv') return download('exceptions', [matching], exceptionColumns);

  const [counts, owed, status] = [
    await book.orderCounts(),
    await book.premises({ powerOwed: true }),
    await book.status(),
  ];
  if (all.length + counts.length + owed.length === 0 && status.healthy) {
    return firstSteps('The book has no orders yet');
  }
  const { items, pager } = paged(matching, url, { size: 25 });
  const nothing =
    all.length > 0
      ? emptyState('No exception matches', html`<a href="/">Clear the filters</a> to see the rest.`)
      : emptyState('Nothing needs anyone', 'To look up a customer, search by ESI ID, account or reference.');
  const bulk = html`<p class="actions bulk">
    <a href="${withQuery(url, { format: 'csv', page: null })}">Download all as CSV</a>
    ${mayAct(visit) && html`<a href="/close?kind=${param('kind')}">Close many old ones…</a>`}
  </p>`;
  const list = items.length > 0 ? [exceptionList(items, now, visit), pager, bulk] : nothing;
  const critical = countOf(all, 'severity', 'critical');
  return livePage(
    critical > 0 ? `(${numberWords(critical)}) Today` : 'Today',
    html`<h1 class="unseen">Today</h1>
      ${nothingIsSending(status)}
      <div class="questions">
        ${whoIsOwed(owed, all, now)} ${whatFallsDue(all, now)} ${isItKeptUp(status, now)}
      </div>
      ${section('Exceptions, most urgent first', list, all.length > 0 && filters(all, visit))}
      <div class="overview">${tiles(all, counts)} ${ordersChart(counts, centralDate(now))}</div>`,
  );
}
