import {
  hashOfKey,
  type FeedRow,
  type JournalRow,
  type Link,
  type OutboxRow,
  type PostgresClient,
  type StoreWriter,
} from '../../book/store.js';
import type { Column, Counted, Table } from '../../book/table.js';
import { everyTable } from '../../book/tables.js';
import { changingColumnsOf, namesOf, sqlName } from '../sql.js';
import { bytes, PostgresReader, safeKey } from './reader.js';
import { toStored, unnested } from './rows.js';
import { advisoryLock } from './schema.js';

/** Those that an import fills. */
export const bulkTables = [
  'journal',
  'links',
  'states',
  'feed',
  'outbox',
  ...everyTable.map(({ name }) => name),
]
  .map((table) => `$schema.${table}`)
  .join();

/** The writes and locks of one transaction. */
export class PostgresWriter extends PostgresReader implements StoreWriter {
  private readonly held = new Set<number>();
  private readonly feed: (readonly string[])[] = [];
  private readonly counts = new Map<Table<Counted>, Counted[]>();

  /**
   * @param wanted - Every key that this work has asked to lock, kept from one attempt to the next.
   * Null if the transaction has the whole store to itself.
   */
  constructor(
    client: PostgresClient,
    schema: string,
    private readonly wanted: Set<number> | null,
  ) {
    super(client, schema);
  }

  async begin(): Promise<void> {
    await this.run(
      `SELECT pg_advisory_xact_lock${this.wanted ? '_shared' : ''}($1)`,
      advisoryLock(this.schema, 'writers'),
    );
    await this.lock([]);
  }

  /** The feed's lock is taken last and held to the commit, so that cursors rise in the order of commits. */
  async finish(): Promise<void> {
    if (this.held.size > 0) await this.run('DELETE FROM $schema.locks WHERE key = ANY($1)', [...this.held]);
    const feed = this.feed.flat();
    if (feed.length + this.counts.size === 0) return;
    await this.run('SELECT pg_advisory_xact_lock($1)', advisoryLock(this.schema, 'feed'));
    await this.run(
      'INSERT INTO $schema.feed (body) SELECT body FROM unnest($1::text[]) WITH ORDINALITY f (body, n) ORDER BY n',
      feed,
    );
    for (const [table, rows] of this.counts) await this.saveCounts(table, rows);
  }

  /**
   * A key is locked by inserting it: another inserter waits for our transaction to end. Unlike advisory
   * locks, these take no shared memory, so a batch can hold thousands.
   */
  async lock(keys: readonly string[]): Promise<void> {
    if (!this.wanted) return;
    for (const key of keys) this.wanted.add(hashOfKey(key));
    if (this.wanted.size === this.held.size) return;
    const fresh = [...this.wanted].filter((key) => !this.held.has(key));
    await this.run('INSERT INTO $schema.locks SELECT key FROM unnest($1::bigint[]) key ORDER BY key', fresh);
    for (const key of fresh) this.held.add(key);
  }

  async reserveIds(count: number): Promise<number[]> {
    if (count === 0) return [];
    const rows = await this.numbered<{ id: number }>(
      "SELECT nextval('$schema.ids') AS id FROM generate_series(1, $1)",
      count,
    );
    return rows.map(({ id }) => id);
  }

  async skipIds(last: number): Promise<void> {
    await this.run("SELECT setval('$schema.ids', $1) FROM $schema.ids WHERE last_value <= $1", last);
  }

  appendJournal(rows: readonly JournalRow[]): Promise<void> {
    return this.runForColumns(
      'INSERT INTO $schema.journal SELECT * FROM unnest($1::bigint[], $2::bytea[], $3::bytea[], $4::text[], $5::bigint[], $6::bigint[], $7::text[], $8::bigint[])',
      rows.map(({ id, type, text, meta, learntAt, source, control, amends }) => [
        id,
        bytes(type),
        bytes(text),
        meta,
        learntAt,
        source,
        toStored(control),
        amends,
      ]),
    );
  }

  addLinks(links: readonly Link[]): Promise<void> {
    const sql =
      'INSERT INTO $schema.links SELECT * FROM unnest($1::bigint[], $2::bigint[]) ON CONFLICT DO NOTHING';
    return this.runForColumns(
      sql,
      links.map(([key, id]) => [hashOfKey(key), id]),
    );
  }

  async insert<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    if (rows.length === 0) return;
    const { sql, values } = unnested(table, rows);
    await this.run(
      `INSERT INTO $schema.${table.name} (${namesOf(table).join()}) SELECT * FROM ${sql}`,
      ...values,
    );
  }

  async update<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    if (rows.length === 0) return;
    const { sql, values } = unnested(table, rows);
    const sets = namesOf(table, changingColumnsOf(table)).map((name) => `${name} = u.${name}`);
    const keys = namesOf(table, [...table.key]).map((name) => `t.${name} = u.${name}`);
    await this.run(
      `UPDATE $schema.${table.name} t SET ${sets.join()} FROM ${sql} WHERE ${keys.join(' AND ')}`,
      ...values,
    );
  }

  async remove<Row>(table: Table<Row>, column: Column<Row>, values: readonly number[]): Promise<void> {
    if (values.length > 0) {
      await this.run(`DELETE FROM $schema.${table.name} WHERE ${sqlName(column)} = ANY($1)`, values);
    }
  }

  async addCounts<Row extends Counted>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    const counted = table as unknown as Table<Counted>;
    if (rows.length > 0) this.counts.set(counted, [...(this.counts.get(counted) ?? []), ...rows]);
  }

  async appendFeed(bodies: readonly string[]): Promise<void> {
    this.feed.push(bodies);
  }

  async putFeed(rows: readonly FeedRow[]): Promise<void> {
    const last = rows.at(-1);
    if (!last) return;
    const sql = 'INSERT INTO $schema.feed SELECT * FROM unnest($1::bigint[], $2::text[])';
    await this.runForColumns(
      sql,
      rows.map(({ cursor, body }) => [cursor, body]),
    );
    await this.run("SELECT setval(pg_get_serial_sequence('$schema.feed', 'cursor'), $1)", last.cursor);
  }

  putOutbox(rows: readonly OutboxRow[]): Promise<void> {
    return this.runForColumns(
      `INSERT INTO $schema.outbox SELECT * FROM unnest($1::bigint[], $2::text[], $3::text[])
       ON CONFLICT (id) DO UPDATE SET stage = excluded.stage, body = excluded.body`,
      rows.map(({ id, stage, body }) => [id, stage, body]),
    );
  }

  async setValue(key: string, value: string): Promise<void> {
    await this.run(
      'INSERT INTO $schema.book_values VALUES ($1, $2) ON CONFLICT (key) DO UPDATE SET value = $2',
      safeKey(key),
      value,
    );
  }

  async eraseSome(keptKey: string): Promise<boolean> {
    await this.run(`TRUNCATE ${bulkTables}`);
    await this.run('DELETE FROM $schema.book_values WHERE key <> $1', keptKey);
    return false;
  }

  /** One step to a transaction, so that all of its keys are locked at once and in order. */
  hasTimeLeft(): boolean {
    return false;
  }

  private async saveCounts(table: Table<Counted>, rows: readonly Counted[]): Promise<void> {
    const [{ sql, values }, keys] = [unnested(table, rows), namesOf(table, [...table.key]).join()];
    const saved = await this.run<{ count: string }>(
      `INSERT INTO $schema.${table.name} AS t (${keys}, count) SELECT ${keys}, sum(count) FROM ${sql} GROUP BY ${keys}
       ON CONFLICT (${keys}) DO UPDATE SET count = t.count + excluded.count RETURNING count`,
      ...values,
    );
    if (saved.every(({ count }) => Number(count) !== 0)) return;
    await this.run(
      `DELETE FROM $schema.${table.name} WHERE count = 0 AND (${keys}) IN (SELECT ${keys} FROM ${sql})`,
      ...values,
    );
  }

  /** Sends rows as one array for each column, so that any number of them is one statement. */
  private async runForColumns(sql: string, rows: readonly (readonly unknown[])[]): Promise<void> {
    if (rows[0]) await this.run(sql, ...rows[0].map((_, column) => rows.map((row) => row[column])));
  }
}
