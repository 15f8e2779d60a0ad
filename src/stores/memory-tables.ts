import type { FeedRow, JournalRow, Link, OutboxRow, StoreWriter } from '../book/store.js';
import type { AnyRow, Column, Counted, Query, Table } from '../book/table.js';
import { firstWhere, MemoryTable } from './memory-table.js';

const byId = (a: { id: number }, b: { id: number }): number => a.id - b.id;

/** The tables, with an undo log so that failed work leaves no trace. */
export class MemoryTables implements StoreWriter {
  private undo: (() => void)[] = [];
  private lastId = 0;
  private readonly journal = new Map<number, JournalRow>();
  private readonly links = new Map<string, number[]>();
  /** The ids of the notes on each entry. */
  private readonly notes = new Map<number, number[]>();
  private readonly others = new Map<string, MemoryTable>();
  private readonly feed: FeedRow[] = [];
  private readonly stages = {
    queued: new Map<number, OutboxRow>(),
    claimed: new Map<number, OutboxRow>(),
    done: new Map<number, OutboxRow>(),
  };
  private readonly values = new Map<string, string>();

  async atomically<T>(work: (writer: StoreWriter) => Promise<T>): Promise<T> {
    try {
      return await work(this);
    } catch (error) {
      for (const step of this.undo.reverse()) step();
      throw error;
    } finally {
      this.undo = [];
    }
  }

  /** Rows are never changed in place, so a copy can share them. */
  copy(): MemoryTables {
    const copy = new MemoryTables();
    const targets = copy.tables();
    this.tables().forEach((table, index) => {
      for (const [key, value] of table) {
        targets[index]?.set(key, Array.isArray(value) ? value.slice() : value);
      }
    });
    for (const stored of this.others.values()) {
      const target = copy.rowsOf(stored.table);
      for (const row of stored.select({})) target.set(target.keyOf(row), row);
    }
    for (const row of this.feed) copy.feed.push(row);
    copy.lastId = this.lastId;
    return copy;
  }

  async journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]> {
    return keys.flatMap((key) => this.links.get(key) ?? []).flatMap((id) => this.journal.get(id) ?? []);
  }

  async journalPage(afterId: number, limit: number): Promise<JournalRow[]> {
    return this.page(afterId, limit, (id) => this.journal.get(id));
  }

  async idsLinkedTo(keys: readonly string[]): Promise<number[]> {
    return keys.flatMap((key) => this.links.get(key) ?? []);
  }

  async journalWith(column: 'id' | 'amends', ids: readonly number[]): Promise<JournalRow[]> {
    const wanted = column === 'id' ? ids : ids.flatMap((id) => this.notes.get(id) ?? []);
    return wanted.flatMap((id) => this.journal.get(id) ?? []);
  }

  async select<Row>(table: Table<Row>, query: Query<Row> = {}): Promise<Row[]> {
    return query.among?.[1].length === 0 ? [] : (this.rowsOf(table).select(query as Query<AnyRow>) as Row[]);
  }

  async feedAfter(cursor: number, limit: number): Promise<FeedRow[]> {
    const from = firstWhere(this.feed, (row) => row.cursor > cursor);
    return this.feed.slice(from, from + limit);
  }

  async lastCursor(): Promise<number> {
    return this.feed.at(-1)?.cursor ?? 0;
  }

  async outboxPage(afterId: number, limit: number): Promise<OutboxRow[]> {
    const { queued, claimed, done } = this.stages;
    return this.page(afterId, limit, (id) => done.get(id) ?? claimed.get(id) ?? queued.get(id));
  }

  async outbox(stage: 'queued' | 'claimed', limit: number, containing = ''): Promise<OutboxRow[]> {
    return [...this.stages[stage].values()]
      .filter(({ body }) => body.includes(containing))
      .sort(byId)
      .slice(0, limit);
  }

  async value(key: string): Promise<string | null> {
    return this.values.get(key) ?? null;
  }

  async valuePage(afterKey: string, limit: number): Promise<[string, string][]> {
    return [...this.values]
      .filter(([key]) => key > afterKey)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .slice(0, limit);
  }

  /** A commit costs nothing here. */
  hasTimeLeft(): boolean {
    return false;
  }

  /** Writers take turns, so each has every lock already. */
  async lock(): Promise<void> {}

  async reserveIds(count: number): Promise<number[]> {
    return Array.from({ length: count }, () => ++this.lastId);
  }

  async skipIds(last: number): Promise<void> {
    this.lastId = Math.max(this.lastId, last);
  }

  async appendJournal(rows: readonly JournalRow[]): Promise<void> {
    for (const row of rows) {
      this.set(this.journal, row.id, row);
      if (row.amends !== null) this.index(this.notes, row.amends, row.id);
    }
  }

  async addLinks(links: readonly Link[]): Promise<void> {
    for (const [key, id] of links) this.index(this.links, key, id);
  }

  async insert<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    const stored = this.rowsOf(table);
    for (const row of rows as readonly AnyRow[]) this.setRow(stored, row, row);
  }

  update<Row>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    return this.insert(table, rows);
  }

  async remove<Row>(table: Table<Row>, column: Column<Row>, values: readonly number[]): Promise<void> {
    if (values.length === 0) return;
    const stored = this.rowsOf(table);
    for (const row of stored.select({ among: [column, values] })) this.setRow(stored, row, undefined);
  }

  async addCounts<Row extends Counted>(table: Table<Row>, rows: readonly Row[]): Promise<void> {
    const stored = this.rowsOf(table);
    for (const row of rows as readonly (Row & AnyRow)[]) {
      const count = row.count + Number(stored.get(stored.keyOf(row))?.count ?? 0);
      this.setRow(stored, row, count === 0 ? undefined : { ...(row as AnyRow), count });
    }
  }

  async appendFeed(bodies: readonly string[]): Promise<void> {
    const first = (this.feed.at(-1)?.cursor ?? 0) + 1;
    return this.putFeed(bodies.map((body, index) => ({ cursor: first + index, body })));
  }

  async putFeed(rows: readonly FeedRow[]): Promise<void> {
    const { length } = this.feed;
    this.undo.push(() => (this.feed.length = length));
    for (const row of rows) this.feed.push(row);
  }

  async putOutbox(rows: readonly OutboxRow[]): Promise<void> {
    for (const row of rows) {
      for (const [stage, table] of Object.entries(this.stages)) {
        this.set(table, row.id, stage === row.stage ? row : undefined);
      }
    }
  }

  async setValue(key: string, value: string): Promise<void> {
    this.set(this.values, key, value);
  }

  async eraseSome(keptKey: string): Promise<boolean> {
    for (const table of this.tables()) {
      for (const key of [...table.keys()]) {
        if (table !== this.values || key !== keptKey) this.set(table, key, undefined);
      }
    }
    const feed = this.feed.splice(0);
    this.undo.push(() => feed.forEach((row) => this.feed.push(row)));
    for (const stored of this.others.values()) {
      for (const row of stored.select({})) this.setRow(stored, row, undefined);
    }
    return false;
  }

  private tables(): Map<unknown, unknown>[] {
    const { journal, links, notes, values, stages } = this;
    return [journal, links, notes, values, ...Object.values(stages)];
  }

  private rowsOf<Row>(table: Table<Row>): MemoryTable {
    let stored = this.others.get(table.name);
    if (!stored) this.others.set(table.name, (stored = new MemoryTable(table)));
    return stored;
  }

  /** @param keyed - Any row that has the key. */
  private setRow(stored: MemoryTable, keyed: AnyRow, row: AnyRow | undefined): void {
    const key = stored.keyOf(keyed);
    const before = stored.get(key);
    this.undo.push(() => stored.set(key, before));
    stored.set(key, row);
  }

  private page<Row>(afterId: number, limit: number, rowWith: (id: number) => Row | undefined): Row[] {
    const rows: Row[] = [];
    for (let id = afterId + 1; id <= this.lastId && rows.length < limit; id++) {
      const row = rowWith(id);
      if (row) rows.push(row);
    }
    return rows;
  }

  /** Undefined deletes. */
  private set<Key, Value>(table: Map<Key, Value>, key: Key, value: Value | undefined): void {
    const put = (to: Value | undefined): unknown =>
      to === undefined ? table.delete(key) : table.set(key, to);
    const before = table.get(key);
    if (before === value) return;
    this.undo.push(() => put(before));
    put(value);
  }

  private index<Key>(table: Map<Key, number[]>, key: Key, id: number): void {
    const ids = table.get(key) ?? [];
    const at = firstWhere(ids, (other) => other >= id);
    if (ids[at] === id) return;
    // Most lists stay short, and one that grows in place takes room for 16 more.
    if (ids.length < 16) return this.set(table, key, ids.toSpliced(at, 0, id));
    ids.splice(at, 0, id);
    this.undo.push(() => ids.splice(ids.lastIndexOf(id), 1));
  }
}
