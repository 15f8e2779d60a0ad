import type { Database, Statement } from 'better-sqlite3';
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

type Value = string | number | null;

const stateColumns = 's.id, s.kind, s.body';
/** Each call into SQLite has a cost of its own, so rows go in by the dozen. */
const rowsPerInsert = 50;

/** Sorted, so that an index is walked once from end to end and not at random. */
const hashesOf = (keys: readonly string[]): string => `[${Float64Array.from(keys, hashOfKey).sort().join()}]`;

/** The queries. One connection is in one transaction at a time, so this serves as its reader and writer. */
export class SqliteTables implements StoreWriter {
  private readonly statements = new Map<string, Statement<Value[]>>();

  constructor(private readonly db: Database) {}

  async journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]> {
    return this.all(
      'SELECT j.* FROM json_each(?) k CROSS JOIN links l ON l.key = k.value CROSS JOIN journal j ON j.id = l.id',
      hashesOf(keys),
    );
  }

  async journalPage(afterId: number, limit: number, type?: string): Promise<JournalRow[]> {
    return this.all(
      'SELECT * FROM journal WHERE id > ? AND type = coalesce(?, type) ORDER BY id LIMIT ?',
      afterId,
      type ?? null,
      limit,
    );
  }

  async statesById(ids: readonly number[]): Promise<StoredState[]> {
    return this.all(
      `SELECT ${stateColumns} FROM json_each(?) k CROSS JOIN states s ON s.id = k.value`,
      JSON.stringify(ids),
    );
  }

  async statesAt(lookups: readonly string[]): Promise<StoredState[]> {
    return this.all(
      `SELECT ${stateColumns} FROM json_each(?) k CROSS JOIN states s ON s.lookup = k.value`,
      hashesOf(lookups),
    );
  }

  async statePage(
    afterId: number,
    limit: number,
    { kind, status, purpose }: StateFilter,
  ): Promise<StoredState[]> {
    const matches =
      'kind IS coalesce(?, kind) AND status IS coalesce(?, status) AND purpose IS coalesce(?, purpose)';
    const sql = `SELECT ${stateColumns} FROM states s WHERE id > ? AND ${matches} ORDER BY id LIMIT ?`;
    return this.all(sql, afterId, kind ?? null, status ?? null, purpose ?? null, limit);
  }

  async statesDue(column: 'alertAt' | 'tickAt', now: number, limit = -1): Promise<StoredState[]> {
    const name = column === 'alertAt' ? 'alert' : 'tick';
    // INDEXED BY makes it an error, and not a slow scan, if the index ever stops serving this query.
    return this.all(
      `SELECT ${stateColumns} FROM states s INDEXED BY states_by_${name} WHERE ${name}_at <= ? LIMIT ?`,
      now,
      limit,
    );
  }

  async tallies(): Promise<Tally[]> {
    return this.all('SELECT * FROM tallies');
  }

  async feedAfter(cursor: number, limit: number): Promise<FeedRow[]> {
    return this.all('SELECT * FROM feed WHERE cursor > ? ORDER BY cursor LIMIT ?', cursor, limit);
  }

  async outbox(stage: 'queued' | 'claimed', limit: number): Promise<OutboxRow[]> {
    return this.all(
      "SELECT * FROM outbox WHERE stage <> 'done' AND stage = ? ORDER BY id LIMIT ?",
      stage,
      limit,
    );
  }

  async value(key: string): Promise<string | null> {
    return this.all<{ value: string }>('SELECT value FROM named_values WHERE key = ?', key)[0]?.value ?? null;
  }

  /** A write transaction holds the whole file. */
  async lock(): Promise<void> {}

  async reserveIds(count: number): Promise<number[]> {
    if (count === 0) return [];
    const last = this.all<{ id: number }>('UPDATE last_id SET id = id + ? RETURNING id', count)[0]?.id ?? 0;
    return Array.from({ length: count }, (_, index) => last - count + index + 1);
  }

  async appendJournal(rows: readonly JournalRow[]): Promise<void> {
    this.insert('INSERT OR ROLLBACK INTO journal', rows, (row, values) =>
      values.push(row.id, row.type, row.text, row.meta),
    );
  }

  async updateJournal(rows: readonly JournalRow[]): Promise<void> {
    for (const { id, text, meta } of rows)
      this.prepare('UPDATE journal SET text = ?, meta = ? WHERE id = ?').run(text, meta, id);
  }

  async addLinks(links: readonly Link[]): Promise<void> {
    const hashed = links.map(([key, id]) => ({ key: hashOfKey(key), id })).sort((a, b) => a.key - b.key);
    this.insert('INSERT OR IGNORE INTO links', hashed, ({ key, id }, values) => values.push(key, id));
  }

  async clearLinks(): Promise<void> {
    this.db.exec('DELETE FROM links');
  }

  async putStates(rows: readonly StateRow[]): Promise<void> {
    const update = `ON CONFLICT (id) DO UPDATE SET kind = excluded.kind, status = excluded.status, purpose = excluded.purpose,
      alert_at = excluded.alert_at, tick_at = excluded.tick_at, body = excluded.body`;
    const write = (
      { id, kind, lookup, status, purpose, alertAt, tickAt, body }: StateRow,
      values: Value[],
    ): number =>
      values.push(
        id,
        kind,
        lookup === null ? null : hashOfKey(lookup),
        status,
        purpose,
        alertAt,
        tickAt,
        body,
      );
    this.insert('INSERT OR ROLLBACK INTO states', rows, write, update);
  }

  async deleteStates(ids: readonly number[]): Promise<void> {
    if (ids.length > 0)
      this.prepare('DELETE FROM states WHERE id IN (SELECT value FROM json_each(?))').run(
        JSON.stringify(ids),
      );
  }

  async addToTallies(changes: readonly Tally[]): Promise<void> {
    const update = 'ON CONFLICT (day, status) DO UPDATE SET count = count + excluded.count';
    this.insert(
      'INSERT INTO tallies',
      changes,
      ({ day, status, count }, values) => values.push(day, status, count),
      update,
    );
  }

  async clearTallies(): Promise<void> {
    this.db.exec('DELETE FROM tallies');
  }

  async appendFeed(bodies: readonly string[]): Promise<void> {
    this.insert('INSERT OR ROLLBACK INTO feed (body)', bodies, (body, values) => values.push(body));
  }

  async putOutbox(rows: readonly OutboxRow[]): Promise<void> {
    this.insert('INSERT OR REPLACE INTO outbox', rows, ({ id, stage, body }, values) =>
      values.push(id, stage, body),
    );
  }

  async setValue(key: string, value: string): Promise<void> {
    this.prepare('INSERT OR REPLACE INTO named_values VALUES (?, ?)').run(key, value);
  }

  private prepare(sql: string): Statement<Value[]> {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.db.prepare<Value[]>(sql)));
    return statement;
  }

  private all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.prepare(sql).all(...values) as Row[];
  }

  private insert<Row>(
    into: string,
    rows: readonly Row[],
    write: (row: Row, values: Value[]) => unknown,
    onConflict = '',
  ): void {
    let prepared: { count: number; statement: Statement<Value[]> } | undefined;
    for (let from = 0; from < rows.length;) {
      const count = rows.length - from >= rowsPerInsert ? rowsPerInsert : 1;
      const values: Value[] = [];
      for (const end = from + count; from < end; from++) write(rows[from] as Row, values);
      if (prepared?.count !== count) {
        const tuple = `(${Array<string>(values.length / count)
          .fill('?')
          .join()})`;
        prepared = {
          count,
          statement: this.prepare(`${into} VALUES ${Array<string>(count).fill(tuple).join()} ${onConflict}`),
        };
      }
      prepared.statement.run(...values);
    }
  }
}
