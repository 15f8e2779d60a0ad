/** A transaction or a recorded fact. `meta` is a line of JSON, and then a line for each envelope. The journal is permanent. */
export interface JournalRow {
  id: number;
  type: string;
  text: string;
  meta: string;
}

/** Files a journal row under a key. */
export type Link = readonly [key: string, id: number];

/** Something derived from the journal. `body` is JSON; the other fields are there to search by. */
export interface StateRow {
  id: number;
  kind: string;
  /** Never changes for a row. */
  lookup: string | null;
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
  journalPage(afterId: number, limit: number, type?: string): Promise<JournalRow[]>;
  statesById(ids: readonly number[]): Promise<StoredState[]>;
  statesAt(lookups: readonly string[]): Promise<StoredState[]>;
  statePage(afterId: number, limit: number, filter: StateFilter): Promise<StoredState[]>;
  /** Rows whose time has come, found through an index. */
  statesDue(column: 'exceptionAt' | 'tickAt', now: number, limit?: number): Promise<StoredState[]>;
  tallies(): Promise<Tally[]>;
  feedAfter(cursor: number, limit: number): Promise<FeedRow[]>;
  outbox(stage: 'queued' | 'claimed', limit: number): Promise<OutboxRow[]>;
  value(key: string): Promise<string | null>;
}

/** One database transaction. It sees its own writes, except to the feed and the tallies. */
export interface StoreWriter extends StoreReader {
  /** Keeps other writers off these keys until the transaction ends. */
  lock(keys: readonly string[]): Promise<void>;
  /** Rising numbers that no journal, state or outbox row has had. */
  reserveIds(count: number): Promise<number[]>;
  appendJournal(rows: readonly JournalRow[]): Promise<void>;
  updateJournal(rows: readonly JournalRow[]): Promise<void>;
  addLinks(links: readonly Link[]): Promise<void>;
  clearLinks(): Promise<void>;
  putStates(rows: readonly StateRow[]): Promise<void>;
  deleteStates(ids: readonly number[]): Promise<void>;
  addToTallies(changes: readonly Tally[]): Promise<void>;
  clearTallies(): Promise<void>;
  /** Cursors rise in the order in which transactions commit. */
  appendFeed(bodies: readonly string[]): Promise<void>;
  putOutbox(rows: readonly OutboxRow[]): Promise<void>;
  setValue(key: string, value: string): Promise<void>;
}

export interface StoreDriver {
  /** How many transaction sets an ingest should put in one database transaction, at most. */
  readonly batchSize: number;
  /** How many of those to decode and derive at a time. Fewer make less work for the garbage collector, and more queries. */
  readonly sliceSize: number;
  /** Whether a write is committed only when the caller's own transaction is. */
  readonly isJoined?: boolean;
  read<T>(work: (reader: StoreReader) => Promise<T>): Promise<T>;
  /** Commits all of the work or none of it, and may run it again after a clash with another writer. */
  write<T>(work: (writer: StoreWriter) => Promise<T>, options?: { exclusive?: boolean }): Promise<T>;
  close(): Promise<void>;
}
