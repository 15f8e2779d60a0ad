import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { OrderBook } from '../../book/order-book.js';
import type { Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { ordinaryPremise } from '../../rules/premise/premise-record.js';
import { summaryOf, type Premise } from '../../rules/premise/premise.js';
import { may, type Caller } from '../access/tokens.js';
import type { Producer } from '../http/streamed.js';
import { Refusal } from '../refusal.js';
import type { Content, Html } from './views/html.js';

/** What a page has to work with. */
export interface Visit {
  url: URL;
  now: Instant;
  /** The market's facts with the user's settings, for explaining their EDI. */
  market: Market;
  caller: Caller;
  isDemo: boolean;
  /** Null until the book exists. */
  book: () => Promise<OrderBook | null>;
  /** A part of the route, or else of the query. Empty if it is absent. */
  param: (name: string) => string;
  isPost: boolean;
  /** A field of the posted form. Empty if it is absent. */
  field: (name: string) => string;
}

export interface Page {
  title: string;
  body: Html;
  status?: ContentfulStatusCode;
  /** What came of the action that led here. */
  news?: Content;
  /** Whether it keeps itself current. */
  isLive?: boolean;
}

export type Reply = Page | { redirect: string } | { fileName: string; csv: Producer };

/** Where a form asks to return to, unless that is on another site. */
export const localPath = (path: string): string => (/^\/(?![/\\])[!-~]*$/.test(path) ? path : '/');

export const mayAct = ({ caller }: Visit): boolean => may(caller, 'operate');

/** An empty list would read as "all is well". */
export async function bookOf({ book: open }: Visit): Promise<OrderBook> {
  const book = await open();
  if (book) return book;
  throw new Refusal(
    404,
    'There is no database yet',
    'Run "txset ingest", or start the console with another --db.',
  );
}

const unheardOf = (esiId: string): Premise => ({
  ...summaryOf(ordinaryPremise(esiId), 0),
  ...{
    orders: [],
    pairs: [],
    history: [],
    exceptions: [],
    cuts: [],
    holds: [],
    protections: [],
    specialNeeds: false,
    prepaid: false,
  },
});

/** The premise that the address names. One that the book lacks can still take a fact. */
export async function premiseIn(
  visit: Visit,
  { mayBeNew = false } = {},
): Promise<{ book: OrderBook; premise: Premise }> {
  const [book, esiId] = [await bookOf(visit), visit.param('esiId')];
  const premise = (await book.premise(esiId)) ?? (mayBeNew ? unheardOf(esiId) : null);
  if (premise) return { book, premise };
  throw unknownPremise(visit, esiId);
}

export function unknownPremise(visit: Visit, esiId: string): Refusal {
  const refusal = new Refusal(
    404,
    `The book has nothing for ESI ID ${esiId}`,
    'Check it, or ingest its files.',
  );
  if (mayAct(visit)) {
    refusal.way = [
      `/premises/${encodeURIComponent(esiId)}/record?kind=specialNeedsAdded`,
      'Record something there all the same',
    ];
  }
  return refusal;
}
