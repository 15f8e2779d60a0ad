import type { Database, Statement } from 'better-sqlite3';

export type Value = string | number | Uint8Array | null;

/** Each call into SQLite has a cost of its own, so rows and keys go by the dozen where there are that many. */
const groupSizes = [32, 4, 1];

const placeholders = (count: number, each: string): string => Array<string>(count).fill(each).join();

/** Runs SQL on one connection, preparing each statement once. */
export class Statements {
  private readonly prepared = new Map<string, Statement<Value[]>[]>();

  constructor(private readonly db: Database) {}

  /** Gives the number of rows changed. */
  run(sql: string, ...values: Value[]): number {
    return this.prepare(sql, 1, '?').run(...values).changes;
  }

  /** Rows as lists of values, which the driver makes faster than objects. */
  all<Row extends Value[]>(sql: string, ...values: Value[]): Row[] {
    return this.prepare(sql, 1, '?').all(...values) as Row[];
  }

  /**
   * Runs SQL for any number of items. `each` takes one item's values, and is repeated in the place of `$items`.
   * @param rest - The values of the placeholders after that.
   */
  forEach<Row extends Value[]>(
    sql: string,
    each: string,
    values: readonly Value[],
    rest: readonly Value[] = [],
  ): Row[] {
    const width = each.split('?').length - 1;
    const rows: Row[] = [];
    let from = 0;
    for (const size of groupSizes) {
      for (const length = size * width; from + length <= values.length; from += length) {
        const statement = this.prepare(sql, size, each);
        const some = values.slice(from, from + length);
        some.push(...rest);
        if (statement.reader) for (const row of statement.all(...some)) rows.push(row as Row);
        else statement.run(...some);
      }
    }
    return rows;
  }

  /** The same, for a query that gives a list as JSON. Parsing that is several times faster than the driver is. */
  json<Item>(sql: string, each: string, values: readonly Value[], rest?: readonly Value[]): Item[] {
    const items: Item[] = [];
    for (const [list] of this.forEach<[string]>(sql, each, values, rest)) {
      for (const item of JSON.parse(list) as Item[]) items.push(item);
    }
    return items;
  }

  private prepare(sql: string, size: number, each: string): Statement<Value[]> {
    let sizes = this.prepared.get(sql);
    if (!sizes) this.prepared.set(sql, (sizes = []));
    let statement = sizes[size];
    if (!statement) {
      statement = sizes[size] = this.db.prepare<Value[]>(sql.replace('$items', placeholders(size, each)));
      if (statement.reader) statement.raw();
    }
    return statement;
  }
}
