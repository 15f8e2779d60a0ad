import { TxsetError } from '../../book/errors.js';
import type {
  FeedRow,
  JournalRow,
  Link,
  ListPlace,
  OutboxRow,
  StateFilter,
  StateRow,
  StoredState,
  StoreWriter,
  Tally,
} from '../../book/store.js';
import { hashOfKey } from '../stored-format.js';
import { lastPossibleId, Links, type JournalValues } from './links.js';
import type { Statements, Value } from './statements.js';

type StateValues = [id: number, kind: string, body: string];

const journalRows = (rows: JournalValues[]): JournalRow[] =>
  rows.map(([id, type, text, meta, learntAt]) => ({ id, type, text, meta, learntAt }));
const stateRows = (rows: StateValues[]): StoredState[] =>
  rows.map(([id, kind, body]) => ({ id, kind, body }));

function checkId(id: number): void {
  if (id <= lastPossibleId) return;
  throw new TxsetError(
    'storeFull',
    'A SQLite store holds 4 billion entries. Start another, or use PostgreSQL.',
  );
}

/**
 * The queries. One connection is in one transaction at a time, so this serves as its reader and writer.
 * "OR ROLLBACK" spares SQLite the journal that it would keep to undo a single statement.
 */
export class SqliteTables implements StoreWriter {
  readonly links: Links;

  constructor(
    private readonly sql: Statements,
    readonly hasTimeLeft: () => boolean,
  ) {
    this.links = new Links(sql);
  }

  async journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]> {
    return journalRows(this.links.rowsUnder(keys));
  }

  async journalPage(afterId: number, limit: number): Promise<JournalRow[]> {
    return journalRows(
      this.sql.all('SELECT * FROM journal WHERE id > ? ORDER BY id LIMIT ?', afterId, limit),
    );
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
    const query = `SELECT id, kind, body FROM states WHERE id > ? AND kind = coalesce(?, kind)
      AND status IS coalesce(?, status) AND purpose IS coalesce(?, purpose) ORDER BY id LIMIT ?`;
    return stateRows(this.sql.all(query, afterId, kind ?? null, status ?? null, purpose ?? null, limit));
  }

  async statesInOrder(
    [rank, id]: ListPlace,
    limit: number,
    filter: StateFilter & { kind: string },
  ): Promise<StoredState[]> {
    const { kind, status = null, purpose = null } = filter;
    const query = `SELECT id, kind, body FROM states INDEXED BY states_in_order
      WHERE kind = ? AND rank >= ? AND (rank > ? OR id > ?)
      AND status IS coalesce(?, status) AND purpose IS coalesce(?, purpose) ORDER BY rank, id LIMIT ?`;
    return stateRows(this.sql.all(query, kind, rank, rank, id, status, purpose, limit));
  }

  async esiIdsAfter(esiId: string, limit: number, ending = ''): Promise<string[]> {
    const query = `SELECT DISTINCT esi_id FROM states WHERE esi_id > ? AND substr(esi_id, length(esi_id) + 1 - length(?)) = ?
      ORDER BY esi_id LIMIT ?`;
    return this.sql.all<[string]>(query, esiId, ending, ending, limit).flat();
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

  async lastCursor(): Promise<number> {
    return this.sql.all<[number | null]>('SELECT max(cursor) FROM feed')[0]?.[0] ?? 0;
  }

  async outboxPage(afterId: number, limit: number): Promise<OutboxRow[]> {
    return this.sql
      .all<[number, OutboxRow['stage'], string]>(
        'SELECT * FROM outbox WHERE id > ? ORDER BY id LIMIT ?',
        afterId,
        limit,
      )
      .map(([id, stage, body]) => ({ id, stage, body }));
  }

  async outbox(stage: 'queued' | 'claimed', limit: number, containing = ''): Promise<OutboxRow[]> {
    const query =
      "SELECT id, body FROM outbox WHERE stage <> 'done' AND stage = ? AND instr(body, ?) ORDER BY id LIMIT ?";
    return this.sql
      .all<[number, string]>(query, stage, containing, limit)
      .map(([id, body]) => ({ id, stage, body }));
  }

  async value(key: string): Promise<string | null> {
    return this.sql.all<[string]>('SELECT value FROM book_values WHERE key = ?', key)[0]?.[0] ?? null;
  }

  async valuePage(afterKey: string, limit: number): Promise<[string, string][]> {
    return this.sql.all('SELECT * FROM book_values WHERE key > ? ORDER BY key LIMIT ?', afterKey, limit);
  }

  /** A write transaction holds the whole file. */
  async lock(): Promise<void> {}

  async reserveIds(count: number): Promise<number[]> {
    if (count === 0) return [];
    const last = this.sql.all<[number]>('UPDATE last_id SET id = id + ? RETURNING id', count)[0]?.[0] ?? 0;
    checkId(last);
    return Array.from({ length: count }, (_, index) => last - count + index + 1);
  }

  async skipIds(last: number): Promise<void> {
    checkId(last);
    this.sql.run('UPDATE last_id SET id = max(id, ?)', last);
  }

  async appendJournal(rows: readonly JournalRow[]): Promise<void> {
    const values: Value[] = [];
    for (const { id, type, text, meta, learntAt } of rows) values.push(id, type, text, meta, learntAt);
    this.sql.forEach('INSERT OR ROLLBACK INTO journal VALUES $items', '(?, ?, ?, ?, ?)', values);
  }

  async updateJournal(rows: readonly JournalRow[]): Promise<void> {
    for (const { id, text, meta } of rows) {
      this.sql.run('UPDATE journal SET text = ?, meta = ? WHERE id = ?', text, meta, id);
    }
  }

  async addLinks(links: readonly Link[]): Promise<void> {
    this.links.add(links);
  }

  async putStates(rows: readonly StateRow[]): Promise<void> {
    const values: Value[] = [];
    for (const { id, kind, lookup, status, purpose, exceptionAt, tickAt, body, esiId, rank } of rows) {
      values.push(
        id,
        kind,
        lookup === null ? null : hashOfKey(lookup),
        status,
        purpose,
        exceptionAt,
        tickAt,
        body,
        esiId,
        rank,
      );
    }
    const query = `INSERT OR ROLLBACK INTO states VALUES $items ON CONFLICT (id) DO UPDATE SET kind = excluded.kind,
      status = excluded.status, purpose = excluded.purpose, alert_at = excluded.alert_at, tick_at = excluded.tick_at,
      body = excluded.body, esi_id = excluded.esi_id, rank = excluded.rank`;
    this.sql.forEach(query, '(?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', values);
  }

  async deleteStates(ids: readonly number[]): Promise<void> {
    this.sql.forEach('DELETE FROM states WHERE id IN ($items)', '?', ids);
  }

  async addToTallies(changes: readonly Tally[]): Promise<void> {
    const query =
      'INSERT INTO tallies VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count';
    for (const { day, status, count } of changes) this.sql.run(query, day, status, count);
  }

  async appendFeed(bodies: readonly string[]): Promise<void> {
    this.sql.forEach('INSERT OR ROLLBACK INTO feed (body) VALUES $items', '(?)', bodies);
  }

  async putFeed(rows: readonly FeedRow[]): Promise<void> {
    this.sql.forEach(
      'INSERT INTO feed VALUES $items',
      '(?, ?)',
      rows.flatMap(({ cursor, body }) => [cursor, body]),
    );
  }

  async putOutbox(rows: readonly OutboxRow[]): Promise<void> {
    for (const { id, stage, body } of rows) {
      this.sql.run('INSERT OR REPLACE INTO outbox VALUES (?, ?, ?)', id, stage, body);
    }
  }

  async setValue(key: string, value: string): Promise<void> {
    this.sql.run('INSERT OR REPLACE INTO book_values VALUES (?, ?)', key, value);
  }

  async eraseSome(keptKey: string): Promise<boolean> {
    let erased = this.links.eraseSome() + this.sql.run('DELETE FROM tallies');
    for (const table of ['journal', 'states', 'feed', 'outbox']) {
      erased += this.sql.run(`DELETE FROM ${table} WHERE rowid IN (SELECT rowid FROM ${table} LIMIT 2000)`);
    }
    const values =
      'DELETE FROM book_values WHERE key IN (SELECT key FROM book_values WHERE key <> ? LIMIT 2000)';
    return erased + this.sql.run(values, keptKey) > 0;
  }
}
