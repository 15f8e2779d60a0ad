import { html } from 'hono/html';
import { centralDate } from '../../../market/central-time.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import { exceptionKindNames, severities } from '../../../rules/exceptions/kinds.js';
import type { OrderCount } from '../../../rules/orders/order.js';
import { Refusal } from '../../refusal.js';
import { exceptionList } from '../views/exception-list.js';
import { emptyState, mark, section, select, type Html, type Tone } from '../views/html.js';
import { ordersChart, totalOf } from '../views/orders-chart.js';
import { paged } from '../views/pager.js';
import { localPath, type Page, type Reply, type Visit } from '../visit.js';
import { nameWords, numberWords } from '../words.js';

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

const firstSteps = (heading: string): Page => ({
  title: 'Exceptions',
  body: html`<div class="card empty">
    <h1>${heading}</h1>
    <p>
      Run <code>txset ingest &lt;folder&gt;</code> on your EDI files and reload this page, or start the
      console with another <code>--db</code>.
    </p>
    <p><a class="button primary" href="/playground">Try the playground, which needs no data</a></p>
  </div>`,
});

function checkFilter(name: string, value: string, choices: readonly string[]): void {
  // An empty list would read as "all is well".
  if (value && !choices.includes(value)) {
    throw new Refusal(400, `There is no ${name} "${value}"`, `Choose from ${choices.join(', ')}.`);
  }
}

export async function exceptionsPage(visit: Visit): Promise<Page> {
  const { url, now, param } = visit;
  checkFilter('kind', param('kind'), exceptionKindNames);
  checkFilter('severity', param('severity'), severities);
  const book = await visit.book();
  if (!book) return firstSteps('There is no database yet');
  // The counts need every exception, so the book is read once and filtered here.
  const [all, counts] = [await book.exceptions(), await book.orderCounts()];
  if (all.length + counts.length === 0) return firstSteps('The book has no orders yet');

  const wanted = (['kind', 'severity', 'esiId'] as const).map((key) => [key, param(key)] as const);
  const matching = all.filter((exception) =>
    wanted.every(([key, value]) => !value || exception[key] === value),
  );
  const { items, pager } = paged(matching, url, { size: 25 });
  const nothing =
    all.length > 0
      ? emptyState('No exception matches', html`<a href="/">Clear the filters</a> to see the rest.`)
      : emptyState('Nothing needs anyone', 'To look up a customer, search by ESI ID or reference.');
  const list = items.length > 0 ? exceptionList(items, now, url) : nothing;
  return {
    title: 'Exceptions',
    body: html`<h1>Exceptions</h1>
      <div class="overview">${tiles(all, counts)} ${ordersChart(counts, centralDate(now))}</div>
      ${section('Most urgent first', [list, pager], all.length > 0 && filters(all, visit))}`,
  };
}

export async function resolveException({ book, field }: Visit): Promise<Reply> {
  const result = await (await book())?.resolve(await field('id'), await field('note'));
  if (result?.outcome === 'recorded') return { redirect: localPath(await field('back')) };
  if (result?.outcome === 'duplicate') {
    throw new Refusal(409, 'It is resolved already', 'The earlier note stands, and this one was not kept.');
  }
  const [problem] = result?.problems ?? [];
  const status = problem?.code === 'invalidField' ? 400 : 404;
  throw new Refusal(status, 'Nothing was resolved', problem?.message ?? 'There is no database yet.');
}
