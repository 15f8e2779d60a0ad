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
import type { PostgresClient } from './connections.js';
import { advisoryLock } from './schema.js';

const bytes = (text: string | null | undefined): Buffer | null =>
  typeof text === 'string' ? Buffer.from(text) : null;
const safeKey = (key: string): string => key.replaceAll('\0', '\uFFFD');

/** The queries of one transaction. */
export class PostgresTables implements StoreWriter {
  private readonly held = new Set<number>();
  private readonly feed: (readonly string[])[] = [];
  private tallyChanges: Tally[] = [];

  /**
   * @param wanted - Every key that this work has asked to lock, kept from one attempt to the next.
   * Null if the transaction has the whole store to itself.
   */
  constructor(
    private readonly client: PostgresClient,
    private readonly schema: string,
    private readonly wanted: Set<number> | null,
  ) {}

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

  journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]> {
    // OFFSET 0 keeps each key an index lookup, even while a young table's statistics suggest a scan.
    return this.journalRows(
      `SELECT j.* FROM unnest($1::bigint[]) k, LATERAL (SELECT id FROM $schema.links WHERE key = k OFFSET 0) l,
       LATERAL (SELECT * FROM $schema.journal WHERE id = l.id OFFSET 0) j`,
      keys.map(hashOfKey),
    );
  }

  journalPage(afterId: number, limit: number, type?: string): Promise<JournalRow[]> {
    return this.journalRows(
      'SELECT * FROM $schema.journal WHERE id > $1 AND ($2::bytea IS NULL OR type = $2) ORDER BY id LIMIT $3',
      afterId,
      bytes(type),
      limit,
    );
  }

  statesById(ids: readonly number[]): Promise<StoredState[]> {
    return this.statesWith('id', ids);
  }

  statesAt(lookups: readonly string[]): Promise<StoredState[]> {
    return this.statesWith('lookup', lookups.map(hashOfKey));
  }

  statePage(afterId: number, limit: number, { kind, status, purpose }: StateFilter): Promise<StoredState[]> {
    return this.numbered(
      `SELECT id, kind, body FROM $schema.states WHERE id > $1 AND ($2::text IS NULL OR kind = $2)
       AND ($3::text IS NULL OR status = $3) AND ($4::bytea IS NULL OR purpose = $4) ORDER BY id LIMIT $5`,
      ...[afterId, kind, status, bytes(purpose), limit],
    );
  }

  statesDue(column: 'exceptionAt' | 'tickAt', now: number, limit?: number): Promise<StoredState[]> {
    const name = column === 'exceptionAt' ? 'alert_at' : 'tick_at';
    return this.numbered(
      `SELECT id, kind, body FROM $schema.states WHERE ${name} <= $1 ORDER BY ${name} LIMIT $2`,
      now,
      limit,
    );
  }

  async tallies(): Promise<Tally[]> {
    return (await this.run<Tally>('SELECT * FROM $schema.tallies')).map((tally) => ({
      ...tally,
      count: Number(tally.count),
    }));
  }

  async feedAfter(cursor: number, limit: number): Promise<FeedRow[]> {
    const rows = await this.run<FeedRow>(
      'SELECT * FROM $schema.feed WHERE cursor > $1 ORDER BY cursor LIMIT $2',
      cursor,
      limit,
    );
    return rows.map((row) => ({ ...row, cursor: Number(row.cursor) }));
  }

  outbox(stage: 'queued' | 'claimed', limit: number): Promise<OutboxRow[]> {
    return this.numbered(
      "SELECT * FROM $schema.outbox WHERE stage <> 'done' AND stage = $1 ORDER BY id LIMIT $2",
      stage,
      limit,
    );
  }

  async value(key: string): Promise<string | null> {
    return (
      (
        await this.run<{ value: string }>(
          'SELECT value FROM $schema.named_values WHERE key = $1',
          safeKey(key),
        )
      )[0]?.value ?? null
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

  appendJournal(rows: readonly JournalRow[]): Promise<void> {
    return this.insert(
      'INSERT INTO $schema.journal SELECT * FROM unnest($1::bigint[], $2::bytea[], $3::bytea[], $4::text[])',
      rows.map(({ id, type, text, meta }) => [id, bytes(type), bytes(text), meta]),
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

  async clearLinks(): Promise<void> {
    await this.run('DELETE FROM $schema.links');
  }

  putStates(rows: readonly StateRow[]): Promise<void> {
    return this.insert(
      `INSERT INTO $schema.states
       SELECT * FROM unnest($1::bigint[], $2::text[], $3::bigint[], $4::text[], $5::bytea[], $6::bigint[], $7::bigint[], $8::text[])
       ON CONFLICT (id) DO UPDATE SET (kind, status, purpose, alert_at, tick_at, body) =
         (excluded.kind, excluded.status, excluded.purpose, excluded.alert_at, excluded.tick_at, excluded.body)`,
      rows.map((row) => [
        row.id,
        row.kind,
        row.lookup && hashOfKey(row.lookup),
        row.status,
        bytes(row.purpose),
        row.exceptionAt,
        row.tickAt,
        row.body,
      ]),
    );
  }

  async deleteStates(ids: readonly number[]): Promise<void> {
    if (ids.length > 0) await this.run('DELETE FROM $schema.states WHERE id = ANY($1)', ids);
  }

  async addToTallies(changes: readonly Tally[]): Promise<void> {
    this.tallyChanges.push(...changes);
  }

  async clearTallies(): Promise<void> {
    this.tallyChanges = [];
    await this.run('DELETE FROM $schema.tallies');
  }

  async appendFeed(bodies: readonly string[]): Promise<void> {
    this.feed.push(bodies);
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
      'INSERT INTO $schema.named_values VALUES ($1, $2) ON CONFLICT (key) DO UPDATE SET value = $2',
      safeKey(key),
      value,
    );
  }

  private async run<Row>(sql: string, ...values: unknown[]): Promise<Row[]> {
    return (await this.client.query(sql.replaceAll('$schema', `"${this.schema}"`), values)).rows as Row[];
  }

  /** The driver gives a bigint as text. */
  private async numbered<Row extends { id: number }>(sql: string, ...values: unknown[]): Promise<Row[]> {
    return (await this.run<Row>(sql, ...values)).map((row) => ({ ...row, id: Number(row.id) }));
  }

  private async journalRows(sql: string, ...values: unknown[]): Promise<JournalRow[]> {
    const rows = await this.run<{ id: string; type: Buffer; text: Buffer; meta: string }>(sql, ...values);
    return rows.map(({ id, type, text, meta }) => ({
      id: Number(id),
      type: type.toString(),
      text: text.toString(),
      meta,
    }));
  }

  private async statesWith(column: 'id' | 'lookup', values: readonly number[]): Promise<StoredState[]> {
    if (values.length === 0) return [];
    const sql = `SELECT s.* FROM unnest($1::bigint[]) k, LATERAL (SELECT id, kind, body FROM $schema.states WHERE ${column} = k OFFSET 0) s`;
    return this.numbered(sql, values);
  }

  /** Sends rows as one array for each column, so that any number of them is one statement. */
  private async insert(sql: string, rows: readonly (readonly unknown[])[]): Promise<void> {
    if (rows[0]) await this.run(sql, ...rows[0].map((_, column) => rows.map((row) => row[column])));
  }
}
