import { html } from 'hono/html';
import type { OrderBook } from '../../../book/order-book.js';
import type { Lists } from '../../../book/queries/pages.js';
import type { Page as BookPage } from '../../../book/queries/places.js';
import type { CsvColumns } from '../../../files/spreadsheet.js';
import type { Market } from '../../../market/market.js';
import { whileUpgrading } from '../../../rules/health/status.js';
import { download } from '../download.js';
import { alert } from '../views/forms.js';
import type { Content } from '../views/html.js';
import { withQuery } from '../views/links.js';
import { numberIn, paged } from '../views/pager.js';
import { table, type Columns } from '../views/table.js';
import { bookOf, type Reply, type Visit } from '../visit.js';
import { numberWords } from '../words.js';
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
  /** The whole list, where the book has no page of it in this order. */
  whole?(book: OrderBook, filter: Lists[Name]['filter']): Promise<Item<Name>[]> | undefined;
  columns(visit: Visit): Columns<Item<Name>>;
  csv: [
    rowsOf: (items: Item<Name>[]) => Row[],
    columns: CsvColumns<Row> | ((market: Market) => CsvColumns<Row>),
  ];
  /** @param all - The list, as far as it was counted. */
  notice?(book: OrderBook, all: readonly Item<Name>[]): Promise<Content> | Content;
  footnote?(items: readonly Item<Name>[]): Content;
}

const pageSize = 50;
/** Counting means reading, so a long list is counted only this far beyond its page. */
const countedAhead = 1000;
const mostPages = 2000;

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
    const [book, given] = [await bookOf(visit), await givenIn(visit, filters)];
    const filter = design.filter?.(given) ?? given;
    let isUpgrading = false;
    async function* portions(): AsyncGenerator<Item<Name>[]> {
      const whole = await design.whole?.(book, filter);
      if (whole) return void (yield whole);
      let after = param('after') || null;
      do {
        const page: BookPage<Item<Name>> = await book.page(name, filter, { after, limit: countedAhead + 1 });
        const end = page.items.findIndex((item) => design.endsAt?.(item, given));
        isUpgrading ||= page.upgrading ?? false;
        yield end < 0 ? page.items : page.items.slice(0, end);
        after = end < 0 ? page.next : null;
      } while (after !== null);
    }
    async function* everyRow(): AsyncGenerator<Row[]> {
      for await (const items of portions()) yield rowsOf(items);
    }
    if (param('format') === 'csv') {
      return download(
        name,
        everyRow(),
        typeof csvColumns === 'function' ? csvColumns(visit.market) : csvColumns,
      );
    }

    const wanted = Math.ceil((numberIn(url, 'page', mostPages) * pageSize) / countedAhead) * countedAhead;
    let [all, hasMore] = [[] as Item<Name>[], false];
    for await (const items of portions()) {
      all = all.concat(items);
      if ((hasMore = items.length === countedAhead + 1 && all.length > wanted)) break;
    }
    const { items, pager } = paged(all, url, { size: pageSize, hasMore });
    const nothing = html`<div class="empty">
      <h2>Nothing matches</h2>
      <p>Change the filters to see others.</p>
    </div>`;
    return {
      title,
      body: html`<h1>
          ${title} <span class="muted">${hasMore && 'At least '}${numberWords(all.length)}</span>
        </h1>
        ${isUpgrading && alert('warn', whileUpgrading)} ${await design.notice?.(book, all)}
        <form class="card" action="/${name}">${filterFields(visit, filters)} <button>Filter</button></form>
        <div class="card">
          ${items.length > 0 ? table(items, design.columns(visit)) : nothing} ${design.footnote?.(items)}
          ${pager}
          <p class="bulk">
            <a href="${withQuery(url, { format: 'csv', after: null, page: null })}">Download all as CSV</a>
          </p>
        </div>`,
    };
  };
}
