import { compareText } from '../../market/dates.js';
import { only, type Entry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { keys } from '../journal/keys.js';
import {
  chainOf,
  originalOf,
  requestAnsweredBy,
  requestsWith,
  type RequestEntry,
  type ResponseEntry,
} from './chain.js';
import { orderKeys } from './keys.js';
import { OrderRun } from './run-order.js';

/** The keys that lead to the orders which have this BGN02 anywhere in their chains. */
export const keysOfReference = (reference: string): string[] => [
  orderKeys.order(reference),
  keys.fromTdsp(reference),
];

const responsesWith = (journal: Journal, reference: string): ResponseEntry[] =>
  only(journal.under(keys.fromTdsp(reference)), '650_02');

/** The entries whose chains `runOrderWith` reads. */
export const entriesWith = (journal: Journal, reference: string): Entry[] => [
  ...requestsWith(journal, reference),
  ...responsesWith(journal, reference),
];

/**
 * Runs the order that has this BGN02 anywhere in its chain. Where several retailers have used the
 * reference, a request's own goes before a response's, and then the preferred retailer's first.
 */
export function runOrderWith(
  journal: Journal,
  reference: string,
  retailer: { only?: string; preferred?: string },
): OrderRun | null {
  const rank = ({ content }: RequestEntry): string =>
    content.retailer.duns === retailer.preferred ? '' : content.retailer.duns;
  const originalsOf = (found: (RequestEntry | undefined)[]): RequestEntry[] =>
    found
      .map((request) => request && originalOf(journal, request))
      .filter((original) => typeof original === 'object')
      .filter(({ content }) => content.retailer.duns === (retailer.only ?? content.retailer.duns))
      .sort((a, b) => compareText(rank(a), rank(b)) || compareText(a.content.reference, b.content.reference));
  const [original] = [
    ...originalsOf(requestsWith(journal, reference)),
    ...originalsOf(responsesWith(journal, reference).map((response) => requestAnsweredBy(journal, response))),
  ];
  return original ? new OrderRun(journal, chainOf(journal, original)) : null;
}
