import { hash53 } from '../edi/x12/hash.js';
import { compareText } from '../market/dates.js';
import type { Column, Counted, Query, Table } from './table.js';

/** A transaction, a recorded fact, or a note on a transaction. The journal only grows. */
export interface JournalRow {
  id: number;
  type: string;
  text: string;
  /** JSON. Formats 1 and 2 followed it with a line for each envelope. */
  meta: string;
  /** When the book learnt of it. 0 if that was before it kept the time. */
  learntAt: number;
  /** The id of the envelope and the file that it came in. */
  source: number | null;
  /** Its ST02 there. */
  control: string | null;
  /** For a note, the id of the entry that it is on. */
  amends: number | null;
}

/** Files a journal row under a key. */
export type Link = readonly [key: string, id: number];

/** Keys are stored as 47-bit numbers, which keeps their indexes small enough to stay in the cache. */
export const hashOfKey = (key: string): number => hash53(key) % 2 ** 47;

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

export interface FeedRow {
  cursor: number;
  body: string;
}

/**
 * One consistent view of a store. Pages come in order of id. A search by key may also return
 * rows that were filed under another, since a store may keep only a hash of it.
 */
export interface StoreReader {
  journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]>;
  journalPage(afterId: number, limit: number): Promise<JournalRow[]>;
  /** Some may be given twice. */
  idsLinkedTo(keys: readonly string[]): Promise<number[]>;
  journalWith(column: 'id' | 'amends', ids: readonly number[]): Promise<JournalRow[]>;
  select<Row>(table: Table<Row>, query?: Query<Row>): Promise<Row[]>;
  feedAfter(cursor: number, limit: number): Promise<FeedRow[]>;
  lastCursor(): Promise<number>;
  outboxPage(afterId: number, limit: number): Promise<OutboxRow[]>;
  /** @param containing - Only rows whose body has this text. */
  outbox(stage: 'queued' | 'claimed', limit: number, containing?: string): Promise<OutboxRow[]>;
  value(key: string): Promise<string | null>;
  valuePage(afterKey: string, limit: number): Promise<[key: string, value: string][]>;
}

/** One database transaction. It sees its own writes, except to the feed and the counts. */
export interface StoreWriter extends StoreReader {
  /** Keeps other writers off these keys until the transaction ends. */
  lock(keys: readonly string[]): Promise<void>;
  /** Rising numbers that no row has had. */
  reserveIds(count: number): Promise<number[]>;
  /** Makes every later id higher than this one. */
  skipIds(last: number): Promise<void>;
  appendJournal(rows: readonly JournalRow[]): Promise<void>;
  addLinks(links: readonly Link[]): Promise<void>;
  insert<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void>;
  /** Each takes the place of the row with its key. */
  update<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void>;
  remove<Row>(table: Table<Row>, column: Column<Row>, values: readonly number[]): Promise<void>;
  /** Adds each row's count to that of the row with its key. One that comes to nothing is removed. */
  addCounts<Row extends Counted>(table: Table<Row>, rows: readonly Row[]): Promise<void>;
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
  /** Has the database look at its tables afresh, once they have been filled at one go. */
  analyse?(): Promise<void>;
  /** The same store, inside the caller's transaction. */
  within?(client: PostgresClient): StoreDriver;
  /** Absent if there is nothing to release. The store then stays usable. */
  close?(): Promise<void>;
}
