import { TxsetError } from '../../book/errors.js';
import type { FeedRow, JournalRow, Link, OutboxRow, StoreWriter } from '../../book/store.js';
import { narrowed, type Column, type Query, type Table } from '../../book/table.js';
import { everyTable } from '../../book/tables.js';
import { lastPossibleId, Links } from './links.js';
import { Rows } from './rows.js';
import type { Statements, Value } from './statements.js';

type JournalValues = [number, string, string, string, number, number | null, string | null, number | null];

const journalRows = (rows: JournalValues[]): JournalRow[] =>
  rows.map(([id, type, text, meta, learntAt, source, control, amends]) => ({
    id,
    type,
    text,
    meta,
    learntAt,
    source,
    control,
    amends,
  }));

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
  private readonly rows = new Map<string, unknown>();

  constructor(
    private readonly sql: Statements,
    readonly hasTimeLeft: () => boolean,
  ) {
    this.links = new Links(sql);
  }

  journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]> {
    return this.journalWith('id', this.links.idsUnder(keys));
  }

  async journalPage(afterId: number, limit: number): Promise<JournalRow[]> {
    return journalRows(
      this.sql.all('SELECT * FROM journal WHERE id > ? ORDER BY id LIMIT ?', afterId, limit),
    );
  }

  async idsLinkedTo(keys: readonly string[]): Promise<number[]> {
    return this.links.idsUnder(keys);
  }

  async journalWith(column: 'id' | 'amends', ids: readonly number[]): Promise<JournalRow[]> {
    const query = `SELECT j.* FROM (VALUES $items) k CROSS JOIN journal j ON j.${column} = k.column1`;
    return journalRows(this.sql.forEach(query, '(?)', ids));
  }

  async select<Row>(table: Table<Row>, query: Query<Row> = {}): Promise<Row[]> {
    return this.rowsOf(table, query.only).select(query);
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
    for (const { id, type, text, meta, learntAt, source, control, amends } of rows) {
      values.push(id, type, text, meta, learntAt, source, control, amends);
    }
    this.sql.forEach('INSERT OR ROLLBACK INTO journal VALUES $items', '(?, ?, ?, ?, ?, ?, ?, ?)', values);
  }

  async addLinks(links: readonly Link[]): Promise<void> {
    this.links.add(links);
  }

  async insert<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    this.rowsOf(table).insert(rows);
  }

  async update<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    this.rowsOf(table).update(rows);
  }

  async remove<Row>(table: Table<Row>, column: Column<Row>, values: readonly number[]): Promise<void> {
    this.rowsOf(table).remove(column, values);
  }

  async addCounts<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    this.rowsOf(table).addCounts(rows);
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
    let erased = this.links.eraseSome();
    for (const table of everyTable) erased += this.rowsOf(table).eraseSome();
    for (const table of ['journal', 'states', 'feed', 'outbox']) {
      erased += this.sql.run(`DELETE FROM ${table} WHERE rowid IN (SELECT rowid FROM ${table} LIMIT 2000)`);
    }
    const values =
      'DELETE FROM book_values WHERE key IN (SELECT key FROM book_values WHERE key <> ? LIMIT 2000)';
    return erased + this.sql.run(values, keptKey) > 0;
  }

  private rowsOf<Row>(table: Table<Row>, only?: Query<Row>['only']): Rows<Row> {
    const key = only ? [table.name, ...only].join() : table.name;
    if (!this.rows.has(key)) this.rows.set(key, new Rows(this.sql, narrowed(table, only)));
    return this.rows.get(key) as Rows<Row>;
  }
}
