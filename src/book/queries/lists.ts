import type { Instant } from '../../market/dates.js';
import type { Listing } from '../../rules/family/listing.js';
import { recordsOfKind, type StateRecord } from '../../rules/family/record.js';
import { hasAccount } from '../../rules/journal/keys.js';
import { listings, type RecordLists } from '../../rules/listings.js';
import type { Rules } from '../../rules/settings.js';
import { checkChoice, checkOptions } from '../arguments.js';
import type { Session } from '../session.js';
import type { JournalView } from '../journal/journal-view.js';
import { otherShelf, shelfOf } from '../state/record-rows.js';
import { allRecordsAt, selectInPages } from '../state/records.js';
import { waitForUpgrade } from '../state/standing.js';
import { comparePlaces } from '../store.js';
import type { RecordRow } from '../tables.js';
import { matcherFor, type Where } from '../table.js';
import { checkDates, dunsOfTdsp } from './conditions.js';
import { placedAfter, placeOfRecord, type Pager, type Placed } from './places.js';
import { premisesOfAccount } from './premise.js';

/** A method for each list of records. */
export type Listings = {
  [Name in keyof RecordLists]: (filter?: RecordLists[Name]['filter']) => Promise<RecordLists[Name]['item'][]>;
};

type Filter = Record<string, string | undefined>;

/** Whether it leads to a few premises, whose records are quicker to read than any list. */
const isNarrow = ({ esiId, account }: Filter): boolean => (esiId ?? account) !== undefined;

const orderBy = ['rank', 'id'] as const;

function checkFilter(listing: Listing, filter: Filter): void {
  checkOptions(filter, listing.filter);
  for (const [key, choices] of Object.entries(listing.choices)) checkChoice(key, filter[key], choices);
}

function wantedBy({ rules }: JournalView, listing: Listing, filter: Filter): Where<RecordRow> {
  const { status, purpose, tdsp, dates = {}, answeredDates: answered = {} } = listing.indexed(filter);
  checkDates(dates);
  checkDates(answered, 'answeredTo');
  return {
    kind: shelfOf(listing.kind).table.name === otherShelf.table.name ? listing.kind.name : undefined,
    status,
    purpose,
    tdsp: dunsOfTdsp(rules.market, tdsp),
    rank: (dates.from ?? dates.to) && { atLeast: dates.from, below: dates.to && `${dates.to}~` },
    answeredOn: (answered.from ?? answered.to) && { atLeast: answered.from, atMost: answered.to },
  } as Where<RecordRow>;
}

const placed = (listing: Listing, records: readonly StateRecord[], rules: Rules, now: Instant): Placed[] =>
  records.map((record) => ({ place: placeOfRecord(record), item: listing.present(rules, record.data, now) }));

async function narrowList(
  journal: JournalView,
  listing: Listing,
  filter: Filter,
  now: Instant,
): Promise<Placed[]> {
  const [{ esiId, account }, matches] = [filter, matcherFor(wantedBy(journal, listing, filter))];
  const esiIds = esiId === undefined ? await premisesOfAccount(journal, account ?? '') : [esiId];
  const records = recordsOfKind(await allRecordsAt(journal, esiIds), listing.kind).filter(
    (record) =>
      hasAccount(record.kind.index(record.data), account) && matches(shelfOf(listing.kind).rowOf(record)),
  );
  return placed(listing, records, journal.rules, now).sort((a, b) => comparePlaces(a.place, b.place));
}

function wholeList(session: Session, listing: Listing, filter: Filter): Promise<Placed[]> {
  checkFilter(listing, filter);
  if (isNarrow(filter)) return session.read((journal) => narrowList(journal, listing, filter, session.now()));
  return session.scan(async (journal) => {
    waitForUpgrade(journal, 'moved');
    const [where, shelf] = [wantedBy(journal, listing, filter), shelfOf(listing.kind)];
    const [pages, now] = [[] as Placed[][], session.now()];
    for await (const rows of selectInPages(journal.reader, shelf.table, { where, orderBy })) {
      pages.push(placed(listing, rows.map(shelf.recordOf), journal.rules, now));
    }
    return pages.flat();
  });
}

export const pagerOfListing =
  (listing: Listing): Pager<Filter> =>
  async (session, filter, after, limit) => {
    checkFilter(listing, filter);
    if (isNarrow(filter)) return placedAfter(await wholeList(session, listing, filter), after, limit);
    return session.read(async (journal) => {
      waitForUpgrade(journal, 'moved');
      const [where, shelf] = [wantedBy(journal, listing, filter), shelfOf(listing.kind)];
      const rows = await journal.reader.select(shelf.table, { where, orderBy, after, limit });
      return placed(listing, rows.map(shelf.recordOf), journal.rules, session.now());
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
