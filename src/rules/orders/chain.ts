import { compareText } from '../../market/dates.js';
import { baseDuns } from '../../market/tdsps.js';
import { is, only, timeOf, type Entry, type EntryOf } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { orderKeys } from './keys.js';

export type RequestEntry = EntryOf<'650_01'>;
export type ResponseEntry = EntryOf<'650_02'>;

/** A request and the responses that cite it, earliest first. */
export interface Exchange {
  request: RequestEntry;
  responses: ResponseEntry[];
}

/** An original, and its changes and cancels in the order in which they were sent. */
export interface Chain {
  original: Exchange;
  amendments: Exchange[];
}

export const byDateAndReference = (
  a: Entry<{ date: string; reference: string } & Entry['content']>,
  b: typeof a,
): number =>
  compareText(a.content.date, b.content.date) || compareText(a.content.reference, b.content.reference);

export function requestsWith(journal: Journal, reference: string): RequestEntry[] {
  return journal
    .under(orderKeys.order(reference))
    .filter((entry): entry is RequestEntry => is(entry, '650_01') && entry.content.reference === reference);
}

/** References are unique only per retailer, and a response may leave off the retailer's suffix. */
export function requestAnsweredBy(journal: Journal, response: ResponseEntry): RequestEntry | undefined {
  const { content } = response;
  const named = content.retailer?.duns;
  const requests = requestsWith(journal, content.cites);
  const exact = requests.find((request) => request.content.retailer.duns === named);
  if (exact) return exact;
  const possible = requests
    .filter((request) => named === undefined || baseDuns(request.content.retailer.duns) === named)
    .sort((a, b) => compareText(a.content.retailer.duns, b.content.retailer.duns));
  return possible.find((request) => request.content.esiId === content.esiId) ?? possible[0];
}

function requestAmendedBy(journal: Journal, { content }: RequestEntry): RequestEntry | undefined {
  return requestsWith(journal, content.cites ?? '').find(
    (request) => request.content.retailer.duns === content.retailer.duns,
  );
}

/** The original that a request belongs to: `missing` while a link has not arrived, `none` if none ever can. */
export function originalOf(journal: Journal, request: RequestEntry): RequestEntry | 'missing' | 'none' {
  if (request.content.action === 'original') return request;
  const seen = new Set<RequestEntry>();
  for (
    let current: RequestEntry | undefined = request;
    current;
    current = requestAmendedBy(journal, current)
  ) {
    if (current.content.action === 'original') return current;
    if (current.content.cites === null || seen.has(current)) return 'none';
    seen.add(current);
  }
  return 'missing';
}

function exchangeOf(journal: Journal, request: RequestEntry): Exchange {
  const responses = journal
    .under(orderKeys.order(request.content.reference))
    .filter(
      (entry): entry is ResponseEntry => is(entry, '650_02') && requestAnsweredBy(journal, entry) === request,
    );
  return { request, responses: responses.sort(byDateAndReference) };
}

/** Our own requests that leave together do so in the order in which they were queued. */
export const placeInQueue = ({ id, meta }: RequestEntry): number => (meta.dispatch ? id : 0);

export function chainOf(journal: Journal, original: RequestEntry): Chain {
  const requests = [original];
  // The list grows as it is walked, which also finds an amendment that wrongly cites another.
  for (const cited of requests) {
    for (const entry of only(journal.under(orderKeys.order(cited.content.reference)), '650_01')) {
      if (entry.content.action !== 'original' && requestAmendedBy(journal, entry) === cited) {
        requests.push(entry);
      }
    }
  }
  const amendments = requests
    .slice(1)
    .sort((a, b) => timeOf(a) - timeOf(b) || placeInQueue(a) - placeInQueue(b) || byDateAndReference(a, b));
  return {
    original: exchangeOf(journal, original),
    amendments: amendments.map((entry) => exchangeOf(journal, entry)),
  };
}
