import type { OrderBook } from '../../book/order-book.js';
import type { Lists } from '../../book/queries/pages.js';
import { hasAccount } from '../../rules/journal/keys.js';
import type { Order } from '../../rules/orders/order.js';
import type { Story } from '../../rules/story/story.js';

/** The story of the last customer at a premise to have had an account. */
export async function storyOfAccount(book: OrderBook, esiId: string, account: string): Promise<Story | null> {
  for (let customer = (await book.story(esiId))?.customers ?? 0; customer > 0; customer--) {
    const story = await book.story(esiId, { customer });
    if (story && hasAccount(story.premise, account)) return story;
  }
  return null;
}

/** With those of its customer that name no account, as an order that the book only observed does not. */
export async function ordersOfAccount(
  book: OrderBook,
  account: string,
  filter: Lists['orders']['filter'],
): Promise<Order[]> {
  const orders: Order[] = [];
  for (const { esiId } of await book.premises({ account })) {
    if (esiId !== (filter.esiId ?? esiId)) continue;
    const theirs = new Set((await storyOfAccount(book, esiId, account))?.events.map(({ order }) => order));
    const isTheirs = (order: Order): boolean =>
      hasAccount(order, account) || (order.account === null && theirs.has(order.reference));
    orders.push(...(await book.orders({ ...filter, esiId })).filter(isTheirs));
  }
  return orders;
}
