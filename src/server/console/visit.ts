import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { OrderBook } from '../../book/order-book.js';
import type { Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import type { Html } from './views/html.js';

/** What a page has to work with. */
export interface Visit {
  url: URL;
  now: Instant;
  /** The market's facts with the user's settings, for explaining their EDI. */
  market: Market;
  /** Null until the database file exists. */
  book: () => Promise<OrderBook | null>;
  /** A part of the route, or else of the query. Empty if it is absent. */
  param: (name: string) => string;
  /** A field of the posted form. Empty if it is absent. */
  field: (name: string) => Promise<string>;
}

export interface Page {
  title: string;
  body: Html;
  status?: ContentfulStatusCode;
}

export type Reply = Page | { redirect: string };

/** The console's forms are all URL-encoded, and anything else reads as empty. */
export const fieldOf = async (context: Context, name: string): Promise<string> =>
  new URLSearchParams(await context.req.text()).get(name) ?? '';

/** Where a form asks to return to, unless that is on another site. */
export const localPath = (path: string): string => (/^\/(?![/\\])[!-~]*$/.test(path) ? path : '/');
