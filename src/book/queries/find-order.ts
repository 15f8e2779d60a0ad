import { compareText } from '../../market/dates.js';
import { is, only } from '../journal/entry.js';
import type { JournalView } from '../journal/journal-view.js';
import { keys } from '../journal/keys.js';
import { loadRelated } from '../journal/related.js';
import { chainOf, originalOf, requestAnsweredBy, requestsWith, type RequestEntry } from '../state/chain.js';
import { OrderRun } from '../state/run-order.js';

/**
 * Runs the order that has this BGN02 anywhere in its chain. Where several retailers have used the
 * reference, a request's own goes before a response's, and then the preferred retailer's first.
 */
export async function runOrderWith(
  journal: JournalView,
  reference: string,
  retailer: { only?: string; preferred?: string },
): Promise<OrderRun | null> {
  await journal.load([keys.order(reference), keys.fromTdsp(reference)]);
  const requests = requestsWith(journal, reference);
  const responses = only(journal.under(keys.fromTdsp(reference)), '650_02');
  await loadRelated(journal, [...requests, ...responses]);

  const rank = ({ content }: RequestEntry): string =>
    content.retailer.duns === retailer.preferred ? '' : content.retailer.duns;
  const originalsOf = (found: (RequestEntry | undefined)[]): RequestEntry[] =>
    found
      .map((request) => request && originalOf(journal, request))
      .filter((original): original is RequestEntry => typeof original === 'object' && is(original, '650_01'))
      .filter(({ content }) => content.retailer.duns === (retailer.only ?? content.retailer.duns))
      .sort((a, b) => compareText(rank(a), rank(b)) || compareText(a.content.reference, b.content.reference));
  const [original] = [
    ...originalsOf(requests),
    ...originalsOf(responses.map((response) => requestAnsweredBy(journal, response))),
  ];
  return original ? new OrderRun(journal, chainOf(journal, original)) : null;
}
