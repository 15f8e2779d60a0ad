import { conditionsIn, matcherFor, type AnyRow, type Query, type Table, type Value } from '../book/table.js';

/** The first position at which something holds, given that it then holds to the end. */
export function firstWhere<Row>(rows: readonly Row[], holds: (row: Row) => boolean): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(rows[middle] as Row)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const compare = (a: Value = null, b: Value = null): number =>
  a === b ? 0 : a === null || (b !== null && a < b) ? -1 : 1;

function comparing(columns: readonly string[]): (a: AnyRow, b: AnyRow) => number {
  return (a, b) => {
    for (const column of columns) {
      const order = compare(a[column], b[column]);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** Most values are one row's alone, and a list of one would double what an index takes. */
type Bucket = AnyRow | Set<AnyRow>;

const rowsIn = (bucket: Bucket | undefined): Iterable<AnyRow> =>
  bucket instanceof Set ? bucket : bucket ? [bucket] : [];

/** One table's rows. They are never changed in place, so a copy can share them. */
export class MemoryTable {
  private readonly rows = new Map<Value, AnyRow>();
  /** Of the values that are not null. */
  private readonly indexes: Map<string, Map<Value, Bucket>>;
  /** In each order that has been asked for, until any row changes. */
  private readonly sorted = new Map<string, AnyRow[]>();

  constructor(readonly table: Table<AnyRow>) {
    this.indexes = new Map(table.searched?.map((column) => [column, new Map<Value, Bucket>()]));
  }

  keyOf(row: AnyRow): Value {
    const { key } = this.table;
    return key.length === 1 ? (row[key[0] ?? ''] ?? null) : key.map((column) => row[column]).join(' ');
  }

  get(key: Value): AnyRow | undefined {
    return this.rows.get(key);
  }

  /** Undefined deletes. */
  set(key: Value, row: AnyRow | undefined): void {
    const before = this.rows.get(key);
    if (row) this.rows.set(key, row);
    else this.rows.delete(key);
    if (this.sorted.size > 0) this.sorted.clear();
    for (const [column, index] of this.indexes) {
      const [from, to] = [before?.[column] ?? null, row?.[column] ?? null];
      const old = index.get(from);
      if (before && (old === before || (old instanceof Set && old.delete(before) && old.size === 0))) {
        index.delete(from);
      }
      if (!row || to === null) continue;
      const bucket = index.get(to);
      index.set(to, bucket instanceof Set ? bucket.add(row) : bucket ? new Set([bucket, row]) : row);
    }
  }

  select(query: Query<AnyRow>): AnyRow[] {
    const { where, orderBy = [], after = [], limit = Infinity } = query;
    const matches = matcherFor(where);
    const rows = this.narrowed(query)?.filter(matches).sort(comparing(orderBy)) ?? this.inOrder(orderBy);
    const last = Object.fromEntries(after.map((value, at): [string, Value] => [orderBy[at] ?? '', value]));
    const toLast = comparing(Object.keys(last));
    const found: AnyRow[] = [];
    let at = after.length > 0 ? firstWhere(rows, (row) => toLast(row, last) > 0) : 0;
    for (; at < rows.length && found.length < limit; at++) {
      const row = rows[at];
      if (row && matches(row)) found.push(row);
    }
    return found;
  }

  /** The rows that an index leads to, if one serves. */
  private narrowed({ among, where }: Query<AnyRow>): AnyRow[] | undefined {
    const [column, wanted] = among ?? conditionsIn(where).find(([name]) => this.indexes.has(name)) ?? [];
    if (column === undefined) return undefined;
    const index = this.indexes.get(column) ?? this.rows;
    const values = among?.[1] ?? (typeof wanted === 'object' ? index.keys() : [wanted ?? null]);
    const rows: AnyRow[] = [];
    for (const value of values) for (const row of rowsIn(index.get(value))) rows.push(row);
    return rows;
  }

  private inOrder(orderBy: readonly string[]): AnyRow[] {
    let rows = this.sorted.get(orderBy.join());
    if (!rows) this.sorted.set(orderBy.join(), (rows = [...this.rows.values()].sort(comparing(orderBy))));
    return rows;
  }
}
