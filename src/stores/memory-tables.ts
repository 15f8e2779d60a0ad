import {
  comparePlaces,
  type FeedRow,
  type JournalRow,
  type Link,
  type ListPlace,
  type OutboxRow,
  type StateFilter,
  type StateRow,
  type StoreWriter,
  type Tally,
} from '../book/store.js';

const byId = (a: { id: number }, b: { id: number }): number => a.id - b.id;

const placeOf = ({ rank, id }: StateRow): ListPlace => [rank ?? '', id];
const matches = (row: StateRow, { kind, status, purpose }: StateFilter): boolean =>
  row.kind === (kind ?? row.kind) &&
  row.status === (status ?? row.status) &&
  row.purpose === (purpose ?? row.purpose);

/** The first position at which something holds, given that it then holds to the end. */
function firstWhere<Row>(rows: readonly Row[], holds: (row: Row) => boolean): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(rows[middle] as Row)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The tables, with an undo log so that failed work leaves no trace. */
export class MemoryTables implements StoreWriter {
  private undo: (() => void)[] = [];
  private lastId = 0;
  private readonly journal = new Map<number, JournalRow>();
  private readonly links = new Map<string, number[]>();
  private readonly states = new Map<number, StateRow>();
  private readonly lookups = new Map<string, number[]>();
  /** The states that have an exception, now or to come. */
  private readonly watched = new Map<number, StateRow>();
  /** The states of each kind that has been listed, in order, until any state changes. */
  private readonly ranked = new Map<string, StateRow[]>();
  private readonly counts = new Map<string, Tally>();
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
      this.ranked.clear();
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

  async statesById(ids: readonly number[]): Promise<StateRow[]> {
    return ids.flatMap((id) => this.states.get(id) ?? []);
  }

  statesAt(lookups: readonly string[]): Promise<StateRow[]> {
    return this.statesById(lookups.flatMap((lookup) => this.lookups.get(lookup) ?? []));
  }

  async statePage(afterId: number, limit: number, filter: StateFilter): Promise<StateRow[]> {
    return this.page(afterId, limit, (id) => {
      const row = this.states.get(id);
      return row && matches(row, filter) ? row : undefined;
    });
  }

  async statesInOrder(
    after: ListPlace,
    limit: number,
    filter: StateFilter & { kind: string },
  ): Promise<StateRow[]> {
    let rows = this.ranked.get(filter.kind);
    if (!rows) {
      rows = [...this.states.values()].filter(({ kind, rank }) => kind === filter.kind && rank !== null);
      this.ranked.set(
        filter.kind,
        rows.sort((a, b) => comparePlaces(placeOf(a), placeOf(b))),
      );
    }
    const from = firstWhere(rows, (row) => comparePlaces(placeOf(row), after) > 0);
    return rows
      .slice(from)
      .filter((row) => matches(row, filter))
      .slice(0, limit);
  }

  async esiIdsAfter(after: string, limit: number, ending = ''): Promise<string[]> {
    const all = new Set([...this.states.values()].map(({ esiId }) => esiId ?? ''));
    return [...all]
      .filter((esiId) => esiId > after && esiId.endsWith(ending))
      .sort()
      .slice(0, limit);
  }

  async statesDue(column: 'exceptionAt' | 'tickAt', now: number, limit?: number): Promise<StateRow[]> {
    return [...this.watched.values()].filter((row) => (row[column] ?? Infinity) <= now).slice(0, limit);
  }

  async tallies(): Promise<Tally[]> {
    return [...this.counts.values()];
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
    for (const row of rows) this.set(this.journal, row.id, row);
  }

  updateJournal(rows: readonly JournalRow[]): Promise<void> {
    return this.appendJournal(rows);
  }

  async addLinks(links: readonly Link[]): Promise<void> {
    for (const [key, id] of links) this.index(this.links, key, id);
  }

  async putStates(rows: readonly StateRow[]): Promise<void> {
    this.ranked.clear();
    for (const row of rows) {
      if (row.lookup !== null && !this.states.has(row.id)) this.index(this.lookups, row.lookup, row.id);
      this.set(this.states, row.id, row);
      this.set(this.watched, row.id, row.exceptionAt === null ? undefined : row);
    }
  }

  async deleteStates(ids: readonly number[]): Promise<void> {
    this.ranked.clear();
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
    this.ranked.clear();
    return false;
  }

  private tables(): Map<unknown, unknown>[] {
    const { journal, links, states, lookups, watched, counts, values, stages } = this;
    return [journal, links, states, lookups, watched, counts, values, ...Object.values(stages)];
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

  private index(table: Map<string, number[]>, key: string, id: number): void {
    const ids = table.get(key) ?? [];
    const at = firstWhere(ids, (other) => other >= id);
    if (ids[at] === id) return;
    // Most lists stay short, and one that grows in place takes room for 16 more.
    if (ids.length < 16) return this.set(table, key, ids.toSpliced(at, 0, id));
    ids.splice(at, 0, id);
    this.undo.push(() => ids.splice(ids.lastIndexOf(id), 1));
  }
}
