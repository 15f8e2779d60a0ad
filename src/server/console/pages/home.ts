import { html } from 'hono/html';
import { largestPage } from '../../../book/arguments.js';
import { pagesOf } from '../../../book/every-page.js';
import type { OrderBook } from '../../../book/order-book.js';
import type { ExceptionFilter } from '../../../book/queries/exceptions.js';
import { exceptionColumns } from '../../../files/columns.js';
import { centralDate } from '../../../market/central-time.js';
import { isReconnect } from '../../../market/purposes.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import { exceptionKindNames, severities } from '../../../rules/exceptions/kinds.js';
import type { Status } from '../../../rules/health/status.js';
import type { OrderCount } from '../../../rules/orders/order.js';
import { download } from '../download.js';
import { anyOf, givenIn } from '../lists/filters.js';
import { runbook } from '../runbook.js';
import { exceptionList } from '../views/exception-list.js';
import { emptyState, mark, section, select, type Html, type Tone } from '../views/html.js';
import { withQuery } from '../views/links.js';
import { ordersChart, totalOf } from '../views/orders-chart.js';
import { pageAmong, paged } from '../views/pager.js';
import { nothingIsSending } from '../views/sending.js';
import { mayAct, type Page, type Reply, type Visit } from '../visit.js';
import { nameWords, numberWords } from '../words.js';
import { isItKeptUp, whatFallsDue, whoIsOwed } from './questions.js';

const pageSize = 25;

function countOf({ exceptions }: Status, { kind, severity }: { kind?: string; severity?: string }): number {
  return Object.entries(exceptions)
    .filter(([name]) => name === (kind ?? name))
    .flatMap(([, counts]) => Object.entries(counts))
    .reduce((sum, [name, count]) => sum + (name === (severity ?? name) ? count : 0), 0);
}

/** Those who need care come first. It reads no further than it must. */
async function firstExceptions(
  book: OrderBook,
  filter: ExceptionFilter,
  count: number,
): Promise<OrderException[]> {
  const first = await book.exceptions({ ...filter, needsCare: true });
  const limit = count + first.length;
  const all =
    limit > largestPage
      ? await book.exceptions(filter)
      : (await book.page('exceptions', filter, { limit })).items;
  return [...first.sort(byCare), ...all.filter(({ care }) => !care)];
}

const byCare = (a: OrderException, b: OrderException): number =>
  Number(b.care === 'specialNeeds') - Number(a.care === 'specialNeeds');

/** The ESI IDs among some exceptions' that have a reconnect in the outbox. */
async function withQueuedReconnect(
  book: OrderBook,
  { outbox }: Status,
  exceptions: readonly OrderException[],
): Promise<string[]> {
  const queued: string[] = [];
  for (const { esiId, kind } of outbox.oldestReconnectAt === null ? [] : exceptions) {
    if (!esiId || !runbook[kind].needsReconnect) continue;
    if (
      (await book.orders({ esiId, status: 'pending' })).some(
        ({ purpose, inOutbox }) => inOutbox && isReconnect(purpose),
      )
    ) {
      queued.push(esiId);
    }
  }
  return queued;
}

function nothingToShow(open: number, inHand: number, { powerOwed }: Status): Html {
  if (open > 0) {
    return emptyState('No exception matches', html`<a href="/">Clear the filters</a> to see the rest.`);
  }
  return inHand + powerOwed > 0
    ? emptyState(
        'Nothing is waiting for someone to take it',
        'What is in hand, or has a reconnect on its way, is not over yet.',
      )
    : emptyState('Nothing needs anyone', 'To look up a customer, search by ESI ID, account or reference.');
}

function tiles(status: Status, counts: readonly OrderCount[]): Html {
  const tile = (tone: Tone, name: string, key: 'kind' | 'severity', value: string): Html => {
    const count = countOf(status, { [key]: value });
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

function filters(status: Status, { param }: Visit): Html {
  const choose = (key: 'kind' | 'severity', values: readonly string[]): Html => {
    const choices = values.map(
      (value) => [value, `${nameWords(value)} (${numberWords(countOf(status, { [key]: value }))})`] as const,
    );
    return select(nameWords(key), key, [['', 'Any'], ...choices], param(key));
  };
  return html`<form class="filters" action="/">
    ${choose('severity', severities)} ${choose('kind', exceptionKindNames)}
    <label class="field">ESI ID <input name="esiId" value="${param('esiId')}" autocomplete="off" /></label>
    <button>Filter</button>
  </form>`;
}

const livePage = (title: string, body: Html): Page => ({ title, body, isLive: true });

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
  const filter = (await givenIn(visit, {
    kind: ['Kind', anyOf(exceptionKindNames)],
    severity: ['Severity', anyOf(severities)],
    esiId: ['ESI ID'],
  })) as ExceptionFilter;
  const book = await visit.book();
  if (!book) return firstSteps('There is no database yet');
  if (param('format') === 'csv') {
    return download('exceptions', pagesOf(book, 'exceptions', filter)(), exceptionColumns);
  }

  const [counts, status] = [await book.orderCounts(), await book.status()];
  const open = countOf(status, {});
  if (open + counts.length + status.powerOwed === 0 && status.healthy && !status.upgrading) {
    return firstSteps('The book has no orders yet');
  }
  const total = filter.esiId ? (await book.exceptions(filter)).length : countOf(status, filter);
  const { from, pager } = pageAmong(total, url, { size: pageSize });
  const items = (await firstExceptions(book, filter, from + pageSize)).slice(from, from + pageSize);
  const inHand = await book.exceptions({ ...filter, inHand: true });
  const taken = paged(
    inHand.sort((a, b) => Number(!!b.care) - Number(!!a.care)),
    url,
    { name: 'inHand', size: 10 },
  );
  const queued = await withQueuedReconnect(book, status, [...items, ...taken.items]);
  const bulk = html`<p class="actions bulk">
    <a href="${withQuery(url, { format: 'csv', page: null })}">Download all as CSV</a>
    ${mayAct(visit) && html`<a href="/close?${new URLSearchParams({ kind: param('kind'), esiId: filter.esiId ?? '' }).toString()}">Close many old ones…</a>`}
    <a href="/resolved">Resolved unmatched transactions</a>
  </p>`;
  const list =
    items.length > 0
      ? [exceptionList(items, now, visit, queued), pager, bulk]
      : [nothingToShow(open, inHand.length, status), bulk];
  const critical = countOf(status, { severity: 'critical' });
  return livePage(
    critical > 0 ? `(${numberWords(critical)}) Today` : 'Today',
    html`<h1 class="unseen">Today</h1>
      ${nothingIsSending(status)}
      <div class="questions">
        ${await whoIsOwed(book, status, now)} ${await whatFallsDue(book, now)} ${isItKeptUp(status, now)}
      </div>
      ${inHand.length > 0 && html`<p><a href="#in-hand">${numberWords(inHand.length)} in hand with a colleague</a></p>`}
      ${section('Exceptions, most urgent first', list, open > 0 && filters(status, visit))}
      <span id="in-hand"></span>
      ${inHand.length > 0 && section('In hand', [exceptionList(taken.items, now, visit, queued), taken.pager], 'Someone is working on these. Power that is owed still counts as owed.')}
      <div class="overview">${tiles(status, counts)} ${ordersChart(counts, centralDate(now))}</div>`,
  );
}
