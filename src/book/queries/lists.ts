import type { Instant } from '../../market/dates.js';
import type { Listing } from '../../rules/family/listing.js';
import { dataOfKind, type StateRecord } from '../../rules/family/record.js';
import { listings, type RecordLists } from '../../rules/listings.js';
import { checkChoice, checkOptions } from '../arguments.js';
import type { JournalView } from '../journal/journal-view.js';
import type { Session } from '../session.js';
import { allRecordsAt, inPages, recordOfRow } from '../state/records.js';

/** A method for each list of records. */
export type Listings = {
  [Name in keyof RecordLists]: (filter?: RecordLists[Name]['filter']) => Promise<RecordLists[Name]['item'][]>;
};

async function list(
  listing: Listing,
  { reader, rules }: JournalView,
  filter: Record<string, string | undefined>,
  now: Instant,
): Promise<unknown[]> {
  for (const [key, choices] of Object.entries(listing.choices)) checkChoice(key, filter[key], choices);
  const { kind } = listing;
  const { status, purpose } = listing.indexed(filter);
  const items: unknown[] = [];
  const take = (records: readonly StateRecord[]): void => {
    for (const data of dataOfKind(records, kind)) {
      const index = kind.index(data);
      if (index.status === (status ?? index.status) && index.purpose === (purpose ?? index.purpose)) {
        items.push(listing.present(rules, data, now));
      }
    }
  };
  if (filter.esiId !== undefined) {
    take(await allRecordsAt(reader, filter.esiId));
  } else {
    const wanted = { kind: kind.name, status, purpose };
    for await (const rows of inPages((after, limit) => reader.statePage(after, limit, wanted))) {
      take(rows.map(recordOfRow));
    }
  }
  return items.sort((a, b) => listing.compare(a, b));
}

/** A method for each listing. */
export function listingsOf(session: Session): Listings {
  const methodFor =
    (listing: Listing) =>
    async (filter: Record<string, string | undefined> = {}): Promise<unknown[]> => {
      checkOptions(filter, listing.filter);
      return session.read((journal) => list(listing, journal, filter, session.now()));
    };
  return Object.fromEntries(
    Object.entries(listings).map(([name, listing]) => [name, methodFor(listing)]),
  ) as unknown as Listings;
}
