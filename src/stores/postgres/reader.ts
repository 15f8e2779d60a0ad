import type {
  FeedRow,
  JournalRow,
  ListPlace,
  OutboxRow,
  PostgresClient,
  StateFilter,
  StoredState,
  StoreReader,
  Tally,
} from '../../book/store.js';
import { hashOfKey } from '../stored-format.js';

export const bytes = (text: string | null | undefined): Buffer | null =>
  typeof text === 'string' ? Buffer.from(text) : null;
export const safeKey = (key: string): string => key.replaceAll('\0', '\uFFFD');

/** The queries of one transaction. */
export class PostgresReader implements StoreReader {
  constructor(
    private readonly client: PostgresClient,
    protected readonly schema: string,
  ) {}

  journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]> {
    // OFFSET 0 keeps each key an index lookup, even while a young table's statistics suggest a scan.
    return this.journalRows(
      `SELECT j.* FROM unnest($1::bigint[]) k, LATERAL (SELECT id FROM $schema.links WHERE key = k OFFSET 0) l,
       LATERAL (SELECT * FROM $schema.journal WHERE id = l.id OFFSET 0) j`,
      keys.map(hashOfKey),
    );
  }

  journalPage(afterId: number, limit: number): Promise<JournalRow[]> {
    return this.journalRows(
      'SELECT * FROM $schema.journal WHERE id > $1 ORDER BY id LIMIT $2',
      afterId,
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

  statesInOrder(
    [rank, id]: ListPlace,
    limit: number,
    filter: StateFilter & { kind: string },
  ): Promise<StoredState[]> {
    return this.numbered(
      `SELECT id, kind, body FROM $schema.states WHERE kind = $1 AND rank IS NOT NULL AND (rank, id) > ($2, $3)
       AND ($4::text IS NULL OR status = $4) AND ($5::bytea IS NULL OR purpose = $5) ORDER BY rank, id LIMIT $6`,
      ...[filter.kind, bytes(rank), id, filter.status, bytes(filter.purpose), limit],
    );
  }

  async esiIdsAfter(esiId: string, limit: number, ending = ''): Promise<string[]> {
    const sql = `SELECT DISTINCT esi_id FROM $schema.states WHERE esi_id > $1
      AND substr(esi_id, length(esi_id) + 1 - length($3::bytea)) = $3 ORDER BY esi_id LIMIT $2`;
    return (await this.run<{ esi_id: Buffer }>(sql, bytes(esiId), limit, bytes(ending))).map((row) =>
      row.esi_id.toString(),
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

  async lastCursor(): Promise<number> {
    return (await this.numbered('SELECT coalesce(max(cursor), 0) AS id FROM $schema.feed'))[0]?.id ?? 0;
  }

  outboxPage(afterId: number, limit: number): Promise<OutboxRow[]> {
    return this.numbered('SELECT * FROM $schema.outbox WHERE id > $1 ORDER BY id LIMIT $2', afterId, limit);
  }

  outbox(stage: 'queued' | 'claimed', limit: number, containing = ''): Promise<OutboxRow[]> {
    return this.numbered(
      "SELECT * FROM $schema.outbox WHERE stage <> 'done' AND stage = $1 AND strpos(body, $3) > 0 ORDER BY id LIMIT $2",
      stage,
      limit,
      containing,
    );
  }

  async value(key: string): Promise<string | null> {
    return (
      (
        await this.run<{ value: string }>(
          'SELECT value FROM $schema.book_values WHERE key = $1',
          safeKey(key),
        )
      )[0]?.value ?? null
    );
  }

  async valuePage(afterKey: string, limit: number): Promise<[string, string][]> {
    const sql = 'SELECT * FROM $schema.book_values WHERE key > $1 ORDER BY key LIMIT $2';
    return (await this.run<{ key: string; value: string }>(sql, afterKey, limit)).map(({ key, value }) => [
      key,
      value,
    ]);
  }

  protected async run<Row>(sql: string, ...values: unknown[]): Promise<Row[]> {
    return (await this.client.query(sql.replaceAll('$schema', `"${this.schema}"`), values)).rows as Row[];
  }

  /** The driver gives a bigint as text. */
  protected async numbered<Row extends { id: number }>(sql: string, ...values: unknown[]): Promise<Row[]> {
    return (await this.run<Row>(sql, ...values)).map((row) => ({ ...row, id: Number(row.id) }));
  }

  private async journalRows(sql: string, ...values: unknown[]): Promise<JournalRow[]> {
    const rows = await this.run<{ id: string; type: Buffer; text: Buffer; meta: string; learnt_at: string }>(
      sql,
      ...values,
    );
    return rows.map(({ id, type, text, meta, learnt_at }) => ({
      id: Number(id),
      type: type.toString(),
      text: text.toString(),
      meta,
      learntAt: Number(learnt_at),
    }));
  }

  private async statesWith(column: 'id' | 'lookup', values: readonly number[]): Promise<StoredState[]> {
    if (values.length === 0) return [];
    const sql = `SELECT s.* FROM unnest($1::bigint[]) k, LATERAL (SELECT id, kind, body FROM $schema.states WHERE ${column} = k OFFSET 0) s`;
    return this.numbered(sql, values);
  }
}
