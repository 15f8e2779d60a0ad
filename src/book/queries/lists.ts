import type { Instant } from '../../market/dates.js';
import type { Listing } from '../../rules/family/listing.js';
import { recordsOfKind, type StateRecord } from '../../rules/family/record.js';
import { hasAccount } from '../../rules/journal/keys.js';
import { listings, type RecordLists } from '../../rules/listings.js';
import type { Rules } from '../../rules/settings.js';
import { checkChoice, checkOptions } from '../arguments.js';
import type { Session } from '../session.js';
import { allRecordsAt, inPages, recordOfRow } from '../state/records.js';
import { comparePlaces, type StateFilter } from '../store.js';
import { placedAfter, placeOfRecord, type Pager, type Placed } from './places.js';
import { premisesOfAccount } from './premise.js';

/** A method for each list of records. */
export type Listings = {
  [Name in keyof RecordLists]: (filter?: RecordLists[Name]['filter']) => Promise<RecordLists[Name]['item'][]>;
};

type Filter = Record<string, string | undefined>;

/** Whether it leads to a few premises, whose records are quicker to read than any list. */
const isNarrow = ({ esiId, account }: Filter): boolean => (esiId ?? account) !== undefined;

function wantedBy(listing: Listing, filter: Filter): StateFilter & { kind: string } {
  checkOptions(filter, listing.filter);
  for (const [key, choices] of Object.entries(listing.choices)) checkChoice(key, filter[key], choices);
  return { kind: listing.kind.name, ...listing.indexed(filter) };
}

function placed(
  listing: Listing,
  records: StateRecord[],
  wanted: StateFilter,
  rules: Rules,
  now: Instant,
): Placed[] {
  const { status, purpose } = wanted;
  return recordsOfKind(records, listing.kind).flatMap((record): Placed[] => {
    const index = listing.kind.index(record.data);
    if (index.status !== (status ?? index.status) || index.purpose !== (purpose ?? index.purpose)) return [];
    return [{ place: placeOfRecord(record), item: listing.present(rules, record.data, now) }];
  });
}

async function wholeList(session: Session, listing: Listing, filter: Filter): Promise<Placed[]> {
  const wanted = wantedBy(listing, filter);
  const { esiId, account } = filter;
  const found = await session[isNarrow(filter) ? 'read' : 'scan'](async (journal) => {
    const [{ reader, rules }, now] = [journal, session.now()];
    if (isNarrow(filter)) {
      const esiIds = esiId === undefined ? await premisesOfAccount(journal, account ?? '') : [esiId];
      const records = (await allRecordsAt(reader, ...esiIds)).filter(({ kind, data }) =>
        hasAccount(kind.index(data), account),
      );
      return placed(listing, records, wanted, rules, now);
    }
    const pages: Placed[][] = [];
    for await (const rows of inPages((after, limit) => reader.statePage(after, limit, wanted))) {
      pages.push(placed(listing, rows.map(recordOfRow), wanted, rules, now));
    }
    return pages.flat();
  });
  return found.sort((a, b) => comparePlaces(a.place, b.place));
}

export const pagerOfListing =
  (listing: Listing): Pager<Filter> =>
  async (session, filter, after, limit) => {
    if (isNarrow(filter)) return placedAfter(await wholeList(session, listing, filter), after, limit);
    const wanted = wantedBy(listing, filter);
    return session.read(async ({ reader, rules }) => {
      const rows = await reader.statesInOrder(after, limit, wanted);
      return placed(listing, rows.map(recordOfRow), wanted, rules, session.now());
    });
  };

/** A method for each listing. */
export function listingsOf(session: Session): Listings {
  const methodFor =
    (listing: Listing) =>
    async (filter: Filter = {}): Promise<unknown[]> =>
      (await wholeList(session, listing, filter)).map(({ item }) => item);
  return Object.fromEntries(
    Object.entries(listings).map(([name, listing]) => [name, methodFor(listing)]),
  ) as unknown as Listings;
}
