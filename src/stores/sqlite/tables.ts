import type { Database } from 'better-sqlite3';
import { TxsetError } from '../../book/errors.js';
import type {
  FeedRow,
  JournalRow,
  Link,
  OutboxRow,
  StateFilter,
  StateRow,
  StoredState,
  StoreWriter,
  Tally,
} from '../../book/store.js';
import { hashOfKey } from '../stored-format.js';
import { lastPossibleId, Links, type JournalValues } from './links.js';
import { Statements, type Value } from './statements.js';

type StateValues = [id: number, kind: string, body: string];

const journalRows = (rows: JournalValues[]): JournalRow[] =>
  rows.map(([id, type, text, meta]) => ({ id, type, text, meta }));
const stateRows = (rows: StateValues[]): StoredState[] =>
  rows.map(([id, kind, body]) => ({ id, kind, body }));

/**
 * The queries. One connection is in one transaction at a time, so this serves as its reader and writer.
 * "OR ROLLBACK" spares SQLite the journal that it would keep to undo a single statement.
 */
export class SqliteTables implements StoreWriter {
  readonly links: Links;
  private readonly sql: Statements;

  constructor(db: Database) {
    this.sql = new Statements(db);
    this.links = new Links(this.sql);
  }

  async journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]> {
    return journalRows(this.links.rowsUnder(keys));
  }

  async journalPage(afterId: number, limit: number, type?: string): Promise<JournalRow[]> {
    const query = 'SELECT * FROM journal WHERE id > ? AND type = coalesce(?, type) ORDER BY id LIMIT ?';
    return journalRows(this.sql.all(query, afterId, type ?? null, limit));
  }

  async statesById(ids: readonly number[]): Promise<StoredState[]> {
    const query = 'SELECT id, kind, body FROM (VALUES $items) k CROSS JOIN states ON id = k.column1';
    return stateRows(this.sql.forEach(query, '(?)', ids));
  }

  async statesAt(lookups: readonly string[]): Promise<StoredState[]> {
    const query = 'SELECT id, kind, body FROM (VALUES $items) k CROSS JOIN states ON lookup = k.column1';
    return stateRows(this.sql.forEach(query, '(?)', lookups.map(hashOfKey)));
  }

  async statePage(
    afterId: number,
    limit: number,
    { kind, status, purpose }: StateFilter,
  ): Promise<StoredState[]> {
    const query = `SELECT id, kind, body FROM states WHERE id > ? AND ${kind === undefined ? '? IS NULL' : 'kind = ?'}
      AND status IS coalesce(?, status) AND purpose IS coalesce(?, purpose) ORDER BY id LIMIT ?`;
    return stateRows(this.sql.all(query, afterId, kind ?? null, status ?? null, purpose ?? null, limit));
  }

  async statesDue(column: 'exceptionAt' | 'tickAt', now: number, limit = -1): Promise<StoredState[]> {
    // INDEXED BY makes it an error, and not a slow scan, if the index ever stops serving this query.
    const query = `SELECT id, kind, body FROM states INDEXED BY states_by_alert
      WHERE alert_at <= ? AND ${column === 'exceptionAt' ? 'alert_at' : 'tick_at'} <= ? LIMIT ?`;
    return stateRows(this.sql.all(query, now, now, limit));
  }

  async tallies(): Promise<Tally[]> {
    return this.sql
      .all<[string, string, number]>('SELECT * FROM tallies')
      .map(([day, status, count]) => ({ day, status, count }));
  }

  async feedAfter(after: number, limit: number): Promise<FeedRow[]> {
    const query = 'SELECT * FROM feed WHERE cursor > ? ORDER BY cursor LIMIT ?';
    return this.sql.all<[number, string]>(query, after, limit).map(([cursor, body]) => ({ cursor, body }));
  }

  async outbox(stage: 'queued' | 'claimed', limit: number): Promise<OutboxRow[]> {
    const query = "SELECT id, body FROM outbox WHERE stage <> 'done' AND stage = ? ORDER BY id LIMIT ?";
    return this.sql.all<[number, string]>(query, stage, limit).map(([id, body]) => ({ id, stage, body }));
  }

  async value(key: string): Promise<string | null> {
    return this.sql.all<[string]>('SELECT value FROM named_values WHERE key = ?', key)[0]?.[0] ?? null;
  }

  /** A write transaction holds the whole file. */
  async lock(): Promise<void> {}

  async reserveIds(count: number): Promise<number[]> {
    if (count === 0) return [];
    const last = this.sql.all<[number]>('UPDATE last_id SET id = id + ? RETURNING id', count)[0]?.[0] ?? 0;
    if (last > lastPossibleId) {
      throw new TxsetError(
        'storeFull',
        'A SQLite store holds 4 billion entries. Start another, or use PostgreSQL.',
      );
    }
    return Array.from({ length: count }, (_, index) => last - count + index + 1);
  }

  async appendJournal(rows: readonly JournalRow[]): Promise<void> {
    const values: Value[] = [];
    for (const { id, type, text, meta } of rows) values.push(id, type, text, meta);
    this.sql.forEach('INSERT OR ROLLBACK INTO journal VALUES $items', '(?, ?, ?, ?)', values);
  }

  async updateJournal(rows: readonly JournalRow[]): Promise<void> {
    for (const { id, text, meta } of rows) {
      this.sql.run('UPDATE journal SET text = ?, meta = ? WHERE id = ?', text, meta, id);
    }
  }

  async addLinks(links: readonly Link[]): Promise<void> {
    this.links.add(links);
  }

  async clearLinks(): Promise<void> {
    this.links.clear();
  }

  async putStates(rows: readonly StateRow[]): Promise<void> {
    const values: Value[] = [];
    for (const { id, kind, lookup, status, purpose, exceptionAt, tickAt, body } of rows) {
      values.push(
        id,
        kind,
        lookup === null ? null : hashOfKey(lookup),
        status,
        purpose,
        exceptionAt,
        tickAt,
        body,
      );
    }
    const query = `INSERT OR ROLLBACK INTO states VALUES $items ON CONFLICT (id) DO UPDATE SET kind = excluded.kind,
      status = excluded.status, purpose = excluded.purpose, alert_at = excluded.alert_at, tick_at = excluded.tick_at,
      body = excluded.body`;
    this.sql.forEach(query, '(?, ?, ?, ?, ?, ?, ?, ?)', values);
  }

  async deleteStates(ids: readonly number[]): Promise<void> {
    this.sql.forEach('DELETE FROM states WHERE id IN ($items)', '?', ids);
  }

  async addToTallies(changes: readonly Tally[]): Promise<void> {
    const query =
      'INSERT INTO tallies VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count';
    for (const { day, status, count } of changes) this.sql.run(query, day, status, count);
  }

  async clearTallies(): Promise<void> {
    this.sql.run('DELETE FROM tallies');
  }

  async appendFeed(bodies: readonly string[]): Promise<void> {
    this.sql.forEach('INSERT OR ROLLBACK INTO feed (body) VALUES $items', '(?)', bodies);
  }

  async putOutbox(rows: readonly OutboxRow[]): Promise<void> {
    for (const { id, stage, body } of rows) {
      this.sql.run('INSERT OR REPLACE INTO outbox VALUES (?, ?, ?)', id, stage, body);
    }
  }

  async setValue(key: string, value: string): Promise<void> {
    this.sql.run('INSERT OR REPLACE INTO named_values VALUES (?, ?)', key, value);
  }
}
