import type { StateRecord } from '../../rules/family/record.js';
import { TxsetError } from '../errors.js';
import type { Session } from '../session.js';
import { comparePlaces, type ListPlace } from '../store.js';

/** Which page of a list to read. */
export interface PageOptions {
  /** The `next` of the page before. From the start unless given. */
  after?: string | null;
  /** 1,000 unless given, and at most 10,000. */
  limit?: number;
}

/** Part of a list. */
export interface Page<Item> {
  items: Item[];
  /** Null on the last page. */
  next: string | null;
  /** Present while the book is being upgraded. Some items may then be as the earlier release had them. */
  upgrading?: true;
}

export interface Placed<Item = unknown> {
  place: ListPlace;
  item: Item;
}

/** Gives up to `limit` items that come after a place, in order. Fewer mean that the list ends there. */
export type Pager<Filter, Item = unknown> = (
  session: Session,
  filter: Filter,
  after: ListPlace,
  limit: number,
) => Promise<Placed<Item>[]>;

export const placeOfRecord = ({ id, kind, data }: StateRecord): ListPlace => [kind.rank?.(data) ?? '', id];

/** A page of a list that is all at hand, and in order. */
export const placedAfter = <Item>(
  all: readonly Placed<Item>[],
  after: ListPlace,
  limit: number,
): Placed<Item>[] => all.filter(({ place }) => comparePlaces(place, after) > 0).slice(0, limit);

/** Safe in a URL as it is. */
export const cursorOf = (place: ListPlace): string =>
  btoa(encodeURIComponent(JSON.stringify(place)))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');

export function placeOfCursor(cursor: string | null | undefined): ListPlace {
  if (cursor === null || cursor === undefined) return ['', 0];
  try {
    const json = decodeURIComponent(atob(cursor.replaceAll('-', '+').replaceAll('_', '/')));
    const [rank, id] = JSON.parse(json) as unknown[];
    if (typeof rank === 'string' && Number.isSafeInteger(id)) return [rank, id as number];
  } catch {
    // It is explained below.
  }
  throw new TxsetError('invalidArgument', 'after: must be the "next" of the page before, as it was given.');
}
