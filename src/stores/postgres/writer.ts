import type {
  FeedRow,
  JournalRow,
  Link,
  OutboxRow,
  PostgresClient,
  StateRow,
  StoreWriter,
  Tally,
} from '../../book/store.js';
import { hashOfKey } from '../stored-format.js';
import { bytes, PostgresReader, safeKey } from './reader.js';
import { advisoryLock } from './schema.js';

/** The writes and locks of one transaction. */
export class PostgresWriter extends PostgresReader implements StoreWriter {
  private readonly held = new Set<number>();
  private readonly feed: (readonly string[])[] = [];
  private readonly tallyChanges: Tally[] = [];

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
    const [feed, tallies] = [this.feed.flat(), this.tallyChanges];
    if (feed.length + tallies.length === 0) return;
    await this.run('SELECT pg_advisory_xact_lock($1)', advisoryLock(this.schema, 'feed'));
    await this.run(
      'INSERT INTO $schema.feed (body) SELECT body FROM unnest($1::text[]) WITH ORDINALITY f (body, n) ORDER BY n',
      feed,
    );
    await this.insert(
      `INSERT INTO $schema.tallies SELECT day, status, sum(count) FROM unnest($1::text[], $2::text[], $3::bigint[]) t (day, status, count)
       GROUP BY day, status ON CONFLICT (day, status) DO UPDATE SET count = tallies.count + excluded.count`,
      tallies.map(({ day, status, count }) => [day, status, count]),
    );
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
    return this.insert(
      'INSERT INTO $schema.journal SELECT * FROM unnest($1::bigint[], $2::bytea[], $3::bytea[], $4::text[], $5::bigint[])',
      rows.map(({ id, type, text, meta, learntAt }) => [id, bytes(type), bytes(text), meta, learntAt]),
    );
  }

  updateJournal(rows: readonly JournalRow[]): Promise<void> {
    return this.insert(
      `UPDATE $schema.journal j SET text = u.text, meta = u.meta
       FROM unnest($1::bigint[], $2::bytea[], $3::text[]) u (id, text, meta) WHERE j.id = u.id`,
      rows.map(({ id, text, meta }) => [id, bytes(text), meta]),
    );
  }

  addLinks(links: readonly Link[]): Promise<void> {
    const sql =
      'INSERT INTO $schema.links SELECT * FROM unnest($1::bigint[], $2::bigint[]) ON CONFLICT DO NOTHING';
    return this.insert(
      sql,
      links.map(([key, id]) => [hashOfKey(key), id]),
    );
  }

  putStates(rows: readonly StateRow[]): Promise<void> {
    return this.insert(
      `INSERT INTO $schema.states
       SELECT * FROM unnest($1::bigint[], $2::text[], $3::bigint[], $4::text[], $5::bytea[], $6::bigint[], $7::bigint[], $8::text[],
         $9::bytea[], $10::bytea[])
       ON CONFLICT (id) DO UPDATE SET (kind, status, purpose, alert_at, tick_at, body, esi_id, rank) =
         (excluded.kind, excluded.status, excluded.purpose, excluded.alert_at, excluded.tick_at, excluded.body,
          excluded.esi_id, excluded.rank)`,
      rows.map((row) => [
        row.id,
        row.kind,
        row.lookup && hashOfKey(row.lookup),
        row.status,
        bytes(row.purpose),
        row.exceptionAt,
        row.tickAt,
        row.body,
        bytes(row.esiId),
        bytes(row.rank),
      ]),
    );
  }

  async deleteStates(ids: readonly number[]): Promise<void> {
    if (ids.length > 0) await this.run('DELETE FROM $schema.states WHERE id = ANY($1)', ids);
  }

  async addToTallies(changes: readonly Tally[]): Promise<void> {
    this.tallyChanges.push(...changes);
  }

  async appendFeed(bodies: readonly string[]): Promise<void> {
    this.feed.push(bodies);
  }

  async putFeed(rows: readonly FeedRow[]): Promise<void> {
    const last = rows.at(-1);
    if (!last) return;
    const sql = 'INSERT INTO $schema.feed SELECT * FROM unnest($1::bigint[], $2::text[])';
    await this.insert(
      sql,
      rows.map(({ cursor, body }) => [cursor, body]),
    );
    await this.run("SELECT setval(pg_get_serial_sequence('$schema.feed', 'cursor'), $1)", last.cursor);
  }

  putOutbox(rows: readonly OutboxRow[]): Promise<void> {
    return this.insert(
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
    const tables = ['journal', 'links', 'states', 'tallies', 'feed', 'outbox'];
    await this.run(`TRUNCATE ${tables.map((table) => `$schema.${table}`).join()}`);
    await this.run('DELETE FROM $schema.book_values WHERE key <> $1', keptKey);
    return false;
  }

  /** One step to a transaction, so that all of its keys are locked at once and in order. */
  hasTimeLeft(): boolean {
    return false;
  }

  /** Sends rows as one array for each column, so that any number of them is one statement. */
  private async insert(sql: string, rows: readonly (readonly unknown[])[]): Promise<void> {
    if (rows[0]) await this.run(sql, ...rows[0].map((_, column) => rows.map((row) => row[column])));
  }
}
