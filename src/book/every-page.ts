import { largestPage } from './arguments.js';
import type { OrderBook } from './order-book.js';
import type { Lists } from './queries/pages.js';
import type { Page } from './queries/places.js';

/** Any page, from the first, as often as it is asked. */
export type Pages<Item> = () => AsyncIterable<readonly Item[]> | Iterable<readonly Item[]>;

/** A list a page at a time, so that one of any length is read in bounded memory. */
export function pagesOf<Name extends keyof Lists>(
  book: OrderBook,
  list: Name,
  filter: Lists[Name]['filter'],
): Pages<Lists[Name]['item']> {
  const read = (after?: string): Promise<Page<Lists[Name]['item']>> =>
    book.page(list, filter, { after, limit: largestPage });
  let first: ReturnType<typeof read> | undefined;
  return async function* () {
    for (let page = await (first ??= read()); ; page = await read(page.next)) {
      yield page.items;
      if (page.next === null) return;
    }
  };
}

export async function* itemsOf<Item>(pages: Pages<Item>): AsyncGenerator<Item> {
  for await (const page of pages()) yield* page;
}
