import { compareText } from '../market/dates.js';

/** A transaction or a recorded fact. `meta` is a line of JSON, and then a line for each envelope. The journal is permanent. */
export interface JournalRow {
  id: number;
  type: string;
  text: string;
  meta: string;
  /** When the book learnt of it. 0 if that was before it kept the time. */
  learntAt: number;
}

/** Files a journal row under a key. */
export type Link = readonly [key: string, id: number];

/** Something derived from the journal. `body` is JSON; the other fields are there to search by. */
export interface StateRow {
  id: number;
  kind: string;
  /** Never changes for a row. */
  lookup: string | null;
  esiId: string | null;
  /** Its place in the list of its kind, if that has one. */
  rank: string | null;
  status: string | null;
  purpose: string | null;
  /** From when it has an exception to show. */
  exceptionAt: number | null;
  /** When time alone next gives it something for the change feed. Never before `exceptionAt`. */
  tickAt: number | null;
  body: string;
}

/** A state row as it is read back. */
export type StoredState = Pick<StateRow, 'id' | 'kind' | 'body'>;

export interface StateFilter {
  kind?: string;
  status?: string;
  purpose?: string;
}

/** A limit that is none. */
export const everyRow = 2 ** 31 - 1;

/** A place in a list. */
export type ListPlace = readonly [rank: string, id: number];

export const comparePlaces = (a: ListPlace, b: ListPlace): number => compareText(a[0], b[0]) || a[1] - b[1];

export interface OutboxRow {
  id: number;
  stage: 'queued' | 'claimed' | 'done';
  body: string;
}

export interface Tally {
  day: string;
  status: string;
  count: number;
}

export interface FeedRow {
  cursor: number;
  body: string;
}

/**
 * One consistent view of a store. Pages come in order of id. A search by key or lookup may also return
 * rows that were filed under another, since a store may keep only a hash of it.
 */
export interface StoreReader {
  journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]>;
  journalPage(afterId: number, limit: number): Promise<JournalRow[]>;
  statesById(ids: readonly number[]): Promise<StoredState[]>;
  statesAt(lookups: readonly string[]): Promise<StoredState[]>;
  statePage(afterId: number, limit: number, filter: StateFilter): Promise<StoredState[]>;
  /** A page in order of rank, and then of id. */
  statesInOrder(
    after: ListPlace,
    limit: number,
    filter: StateFilter & { kind: string },
  ): Promise<StoredState[]>;
  /** The ESI IDs that have any state, in order. It has no index, and reads the whole table. */
  esiIdsAfter(esiId: string, limit: number, ending?: string): Promise<string[]>;
  /** Rows whose time has come, found through an index. */
  statesDue(column: 'exceptionAt' | 'tickAt', now: number, limit?: number): Promise<StoredState[]>;
  tallies(): Promise<Tally[]>;
  feedAfter(cursor: number, limit: number): Promise<FeedRow[]>;
  lastCursor(): Promise<number>;
  outboxPage(afterId: number, limit: number): Promise<OutboxRow[]>;
  /** @param containing - Only rows whose body has this text. */
  outbox(stage: 'queued' | 'claimed', limit: number, containing?: string): Promise<OutboxRow[]>;
  value(key: string): Promise<string | null>;
  valuePage(afterKey: string, limit: number): Promise<[key: string, value: string][]>;
}

/** One database transaction. It sees its own writes, except to the feed and the tallies. */
export interface StoreWriter extends StoreReader {
  /** Keeps other writers off these keys until the transaction ends. */
  lock(keys: readonly string[]): Promise<void>;
  /** Rising numbers that no journal, state or outbox row has had. */
  reserveIds(count: number): Promise<number[]>;
  /** Makes every later id higher than this one. */
  skipIds(last: number): Promise<void>;
  appendJournal(rows: readonly JournalRow[]): Promise<void>;
  updateJournal(rows: readonly JournalRow[]): Promise<void>;
  addLinks(links: readonly Link[]): Promise<void>;
  putStates(rows: readonly StateRow[]): Promise<void>;
  deleteStates(ids: readonly number[]): Promise<void>;
  addToTallies(changes: readonly Tally[]): Promise<void>;
  /** Cursors rise in the order in which transactions commit. */
  appendFeed(bodies: readonly string[]): Promise<void>;
  /** Adds rows with cursors of their own, past the last. It needs the store to itself. */
  putFeed(rows: readonly FeedRow[]): Promise<void>;
  putOutbox(rows: readonly OutboxRow[]): Promise<void>;
  setValue(key: string, value: string): Promise<void>;
  /** Deletes some rows of any table, sparing one named value. False once there is nothing left. */
  eraseSome(keptKey: string): Promise<boolean>;
  /** Whether bulk work may take another step in this transaction. It may not if someone is waiting. */
  hasTimeLeft(): boolean;
}

export interface WriteOptions {
  /** No other writer is under way while this one is. */
  exclusive?: boolean;
  /** It is one of many in a row, and lets other writers go first. */
  isBulk?: boolean;
}

/** The part of a `pg` client that the store uses. */
export interface PostgresClient {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

export interface StoreDriver {
  /** How many transaction sets to decode and derive at a time. Fewer make less work for the garbage collector, and more queries. */
  readonly sliceSize: number;
  /** Whether a write is committed only when the caller's own transaction is. */
  readonly isJoined?: boolean;
  read<T>(work: (reader: StoreReader) => Promise<T>): Promise<T>;
  /** A read that may be long, and so keeps no one waiting. */
  scan<T>(work: (reader: StoreReader) => Promise<T>): Promise<T>;
  /** Commits all of the work or none of it, and may run it again after a clash with another writer. */
  write<T>(work: (writer: StoreWriter) => Promise<T>, options?: WriteOptions): Promise<T>;
  /** Finishes whatever housekeeping bulk writes have put off. */
  settle?(): Promise<void>;
  /** The same store, inside the caller's transaction. */
  within?(client: PostgresClient): StoreDriver;
  /** Absent if there is nothing to release. The store then stays usable. */
  close?(): Promise<void>;
}
