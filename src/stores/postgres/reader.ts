import {
  hashOfKey,
  type FeedRow,
  type JournalRow,
  type OutboxRow,
  type PostgresClient,
  type StoreReader,
} from '../../book/store.js';
import type { Query, Table } from '../../book/table.js';
import { fromStored, fromStoredRows, selectFrom } from './rows.js';

type StoredJournalRow = Record<'id' | 'meta' | 'learnt_at', string> &
  Record<'type' | 'text', Buffer> &
  Record<'source' | 'control' | 'amends', string | null>;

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

  async idsLinkedTo(keys: readonly string[]): Promise<number[]> {
    const sql =
      'SELECT l.id FROM unnest($1::bigint[]) k, LATERAL (SELECT id FROM $schema.links WHERE key = k OFFSET 0) l';
    return (await this.numbered(sql, keys.map(hashOfKey))).map(({ id }) => id);
  }

  async journalWith(column: 'id' | 'amends', ids: readonly number[]): Promise<JournalRow[]> {
    const sql = `SELECT j.* FROM unnest($1::bigint[]) k, LATERAL (SELECT * FROM $schema.journal WHERE ${column} = k OFFSET 0) j`;
    return ids.length > 0 ? this.journalRows(sql, ids) : [];
  }

  async select<Row>(table: Table<Row>, query: Query<Row> = {}): Promise<Row[]> {
    if (query.among?.[1].length === 0) return [];
    const { sql, values } = selectFrom(table, query);
    return fromStoredRows(table, await this.run(sql, ...values));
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
    const rows = await this.run<StoredJournalRow>(sql, ...values);
    return rows.map(({ id, type, text, meta, learnt_at, source, control, amends }) => ({
      id: Number(id),
      type: type.toString(),
      text: text.toString(),
      meta,
      learntAt: Number(learnt_at),
      source: source === null ? null : Number(source),
      control: control && fromStored(control),
      amends: amends === null ? null : Number(amends),
    }));
  }
}
