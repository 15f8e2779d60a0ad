import { html } from 'hono/html';
import type { OrderBook } from '../../../book/order-book.js';
import type { Lists } from '../../../book/queries/pages.js';
import type { Page as BookPage } from '../../../book/queries/places.js';
import type { CsvColumns } from '../../../files/spreadsheet.js';
import { whileUpgrading } from '../../../rules/health/status.js';
import { download } from '../download.js';
import { alert } from '../views/forms.js';
import type { Content } from '../views/html.js';
import { withQuery } from '../views/links.js';
import { table, type Columns } from '../views/table.js';
import { bookOf, type Reply, type Visit } from '../visit.js';
import { filterFields, givenIn, type Filters, type Given } from './filters.js';

type Item<Name extends keyof Lists> = Lists[Name]['item'];

export interface ListDesign<Name extends keyof Lists, Row> {
  name: Name;
  title: string;
  filters: Filters;
  /** The book's filter, from the values that were given. */
  filter?(given: Given): Lists[Name]['filter'];
  /** Ends the list at the first item that this holds of. */
  endsAt?(item: Item<Name>, given: Given): boolean;
  columns(visit: Visit): Columns<Item<Name>>;
  csv: [rowsOf: (item: Item<Name>) => Row[], columns: CsvColumns<Row>];
  notice?(book: OrderBook): Promise<Content>;
  footnote?(items: readonly Item<Name>[]): Content;
}

const pageSize = 50;

export function listPage<Name extends keyof Lists, Row>(
  design: ListDesign<Name, Row>,
): (visit: Visit) => Promise<Reply> {
  const {
    name,
    title,
    filters,
    csv: [rowsOf, csvColumns],
  } = design;
  return async (visit) => {
    const { url, param } = visit;
    const [book, given] = [await bookOf(visit), givenIn(visit, filters)];
    const read = async (after: string | null, limit: number): Promise<BookPage<Item<Name>>> => {
      const page = await book.page(name, design.filter?.(given) ?? given, { after, limit });
      const end = page.items.findIndex((item) => design.endsAt?.(item, given));
      return end < 0 ? page : { ...page, items: page.items.slice(0, end), next: null };
    };
    async function* everyRow(): AsyncGenerator<Row[]> {
      for (let after: string | null = null, isFirst = true; isFirst || after !== null; isFirst = false) {
        const page: BookPage<Item<Name>> = await read(after, 2000);
        yield page.items.flatMap(rowsOf);
        after = page.next;
      }
    }
    if (param('format') === 'csv') return download(name, everyRow(), csvColumns);

    const { items, next, upgrading } = await read(param('after') || null, pageSize);
    const pager = html`<nav class="pager" aria-label="Pages">
      <span><a href="${withQuery(url, { format: 'csv', after: null })}">Download all as CSV</a></span>
      ${param('after') && html`<a class="button" href="${withQuery(url, { after: null })}">First</a>`}
      ${next && html`<a class="button" rel="next" href="${withQuery(url, { after: next })}">Next</a>`}
    </nav>`;
    const nothing = html`<div class="empty">
      <h2>${param('after') ? 'There are no more' : 'Nothing matches'}</h2>
      <p>Change the filters to see others.</p>
    </div>`;
    return {
      title,
      body: html`<h1>${title}</h1>
        ${upgrading && alert('warn', whileUpgrading)} ${await design.notice?.(book)}
        <form class="card" action="/${name}">${filterFields(visit, filters)} <button>Filter</button></form>
        <div class="card">
          ${items.length > 0 ? table(items, design.columns(visit)) : nothing} ${design.footnote?.(items)}
          ${pager}
        </div>`,
    };
  };
}
