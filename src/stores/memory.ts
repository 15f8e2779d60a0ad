import { storeFrom, type Store } from '../book/store-handle.js';
import type {
  FeedRow,
  JournalRow,
  Link,
  OutboxRow,
  StateFilter,
  StateRow,
  StoreWriter,
  Tally,
} from '../book/store.js';
import { Turns } from './turns.js';

const byId = (a: { id: number }, b: { id: number }): number => a.id - b.id;

/** The tables, with an undo log so that failed work leaves no trace. */
class MemoryTables implements StoreWriter {
  private undo: (() => void)[] = [];
  private lastId = 0;
  private readonly journal = new Map<number, JournalRow>();
  private readonly links = new Map<string, number[]>();
  private readonly states = new Map<number, StateRow>();
  private readonly lookups = new Map<string, number[]>();
  /** The states that have an exception, now or to come. */
  private readonly watched = new Map<number, StateRow>();
  private readonly counts = new Map<string, Tally>();
  private readonly feed: string[] = [];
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

  async journalLinkedTo(keys: readonly string[]): Promise<JournalRow[]> {
    return keys.flatMap((key) => this.links.get(key) ?? []).flatMap((id) => this.journal.get(id) ?? []);
  }

  async journalPage(afterId: number, limit: number, type?: string): Promise<JournalRow[]> {
    return this.page(this.journal, afterId, limit, (row) => row.type === (type ?? row.type));
  }

  async statesById(ids: readonly number[]): Promise<StateRow[]> {
    return ids.flatMap((id) => this.states.get(id) ?? []);
  }

  statesAt(lookups: readonly string[]): Promise<StateRow[]> {
    return this.statesById(lookups.flatMap((lookup) => this.lookups.get(lookup) ?? []));
  }

  async statePage(
    afterId: number,
    limit: number,
    { kind, status, purpose }: StateFilter,
  ): Promise<StateRow[]> {
    const matches = (row: StateRow): boolean =>
      row.kind === (kind ?? row.kind) &&
      row.status === (status ?? row.status) &&
      row.purpose === (purpose ?? row.purpose);
    return this.page(this.states, afterId, limit, matches);
  }

  async statesDue(column: 'exceptionAt' | 'tickAt', now: number, limit?: number): Promise<StateRow[]> {
    return [...this.watched.values()].filter((row) => (row[column] ?? Infinity) <= now).slice(0, limit);
  }

  async tallies(): Promise<Tally[]> {
    return [...this.counts.values()];
  }

  async feedAfter(cursor: number, limit: number): Promise<FeedRow[]> {
    return this.feed
      .slice(cursor, cursor + limit)
      .map((body, index) => ({ cursor: cursor + index + 1, body }));
  }

  async outbox(stage: 'queued' | 'claimed', limit: number): Promise<OutboxRow[]> {
    return [...this.stages[stage].values()].sort(byId).slice(0, limit);
  }

  async value(key: string): Promise<string | null> {
    return this.values.get(key) ?? null;
  }

  /** Writers take turns, so each has every lock already. */
  async lock(): Promise<void> {}

  async reserveIds(count: number): Promise<number[]> {
    return Array.from({ length: count }, () => ++this.lastId);
  }

  async appendJournal(rows: readonly JournalRow[]): Promise<void> {
    for (const row of rows) this.set(this.journal, row.id, row);
  }

  updateJournal(rows: readonly JournalRow[]): Promise<void> {
    return this.appendJournal(rows);
  }

  async addLinks(links: readonly Link[]): Promise<void> {
    for (const [key, id] of links) this.index(this.links, key, id);
  }

  async clearLinks(): Promise<void> {
    for (const key of [...this.links.keys()]) this.set(this.links, key, undefined);
  }

  async putStates(rows: readonly StateRow[]): Promise<void> {
    for (const row of rows) {
      if (row.lookup !== null && !this.states.has(row.id)) this.index(this.lookups, row.lookup, row.id);
      this.set(this.states, row.id, row);
      this.set(this.watched, row.id, row.exceptionAt === null ? undefined : row);
    }
  }

  async deleteStates(ids: readonly number[]): Promise<void> {
    for (const { id, lookup } of await this.statesById(ids)) {
      if (lookup !== null) {
        this.set(
          this.lookups,
          lookup,
          this.lookups.get(lookup)?.filter((other) => other !== id),
        );
      }
      this.set(this.states, id, undefined);
      this.set(this.watched, id, undefined);
    }
  }

  async addToTallies(changes: readonly Tally[]): Promise<void> {
    for (const { day, status, count } of changes) {
      this.set(this.counts, day + status, {
        day,
        status,
        count: count + (this.counts.get(day + status)?.count ?? 0),
      });
    }
  }

  async clearTallies(): Promise<void> {
    for (const key of [...this.counts.keys()]) this.set(this.counts, key, undefined);
  }

  async appendFeed(bodies: readonly string[]): Promise<void> {
    const { length } = this.feed;
    this.undo.push(() => (this.feed.length = length));
    for (const body of bodies) this.feed.push(body);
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

  private page<Row>(
    table: Map<number, Row>,
    afterId: number,
    limit: number,
    matches: (row: Row) => boolean,
  ): Row[] {
    const rows: Row[] = [];
    for (let id = afterId + 1; id <= this.lastId && rows.length < limit; id++) {
      const row = table.get(id);
      if (row && matches(row)) rows.push(row);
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

  private index(table: Map<string, number[]>, key: string, id: number): void {
    const ids = table.get(key);
    if (!ids) return this.set(table, key, [id]);
    ids.push(id);
    this.undo.push(() => ids.pop());
  }
}

/** A store that lasts as long as the process: for tests, simulations and browsers. */
export function memoryStore(): Store {
  const tables = new MemoryTables();
  const turns = new Turns();
  return storeFrom('memory', {
    batchSize: 5000,
    sliceSize: 128,
    read: (work) => turns.take(() => work(tables)),
    write: (work) => turns.take(() => tables.atomically(work)),
    close: async () => {},
  });
}
