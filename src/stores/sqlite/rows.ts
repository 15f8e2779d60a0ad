import {
  blankRowOf,
  columnsOf,
  type AnyRow,
  type Column,
  type Query,
  type Table,
  type Value as RowValue,
} from '../../book/table.js';
import { clausesOf, changingColumnsOf, namesOf, sqlName, type Dialect } from '../sql.js';
import type { Statements, Value } from './statements.js';

const dialect: Dialect = { placeholder: () => '?', indexed: (label) => label };

const toStored = (value: RowValue): Value => (typeof value === 'boolean' ? Number(value) : value);

/** The SQL for one table, and its rows as objects. */
export class Rows<Row = AnyRow> {
  private readonly columns: Column<Row>[];
  private readonly isFlag: boolean[];
  private readonly blank: Row;
  private readonly asJson: string;
  private readonly each: string;
  private readonly insertion: string;
  private readonly change: { sql: string; columns: Column<Row>[] };
  /** By their clauses, since a long text that is made anew must be hashed anew. */
  private readonly queries = new Map<string, string>();

  constructor(
    private readonly sql: Statements,
    private readonly table: Table<Row>,
  ) {
    this.columns = columnsOf(table);
    this.isFlag = this.columns.map((column) => table.columns[column] === 'flag');
    this.blank = blankRowOf(table);
    this.asJson = `json_array(${namesOf(table)
      .map((name) => `t.${name}`)
      .join()})`;
    this.each = `(${this.columns.map(() => '?').join()})`;
    this.insertion = `INSERT OR ROLLBACK INTO ${table.name} (${namesOf(table).join()}) VALUES $items`;
    const equal = (columns: readonly Column<Row>[]): string[] =>
      namesOf(table, [...columns]).map((name) => `${name} = ?`);
    this.change = {
      sql: `UPDATE OR ROLLBACK ${table.name} SET ${equal(changingColumnsOf(table)).join()} WHERE ${equal(table.key).join(' AND ')}`,
      columns: [...changingColumnsOf(table), ...table.key],
    };
  }

  select(query: Query<Row>): Row[] {
    const { among } = query;
    if (among?.[1].length === 0) return [];
    const { sql: clauses, values } = clausesOf(this.table, query, dialect, 'k.column1');
    let sql = this.queries.get(clauses);
    if (!sql) {
      const from = `${among ? '(VALUES $items) k CROSS JOIN' : ''} ${this.table.name} t`;
      this.queries.set(clauses, (sql = `SELECT ${this.asJson} FROM ${from} ${clauses}`));
    }
    const rest = values.map(toStored);
    const found = among
      ? this.sql.forEach<[string]>(sql, '(?)', among[1], rest)
      : this.sql.all<[string]>(sql, ...rest);
    return found.map(([json]) => this.rowOf(JSON.parse(json) as RowValue[]));
  }

  insert(rows: readonly Row[]): void {
    this.sql.forEach(this.insertion, this.each, this.valuesOf(rows));
  }

  /** An upsert would have SQLite copy every page that it touches, in case the statement had to be undone. */
  update(rows: readonly Row[]): void {
    const { sql, columns } = this.change;
    for (const row of rows) this.sql.run(sql, ...this.valuesOf([row], columns));
  }

  remove(column: Column<Row>, values: readonly number[]): void {
    if (values.length > 0) {
      this.sql.forEach(`DELETE FROM ${this.table.name} WHERE ${sqlName(column)} IN ($items)`, '?', values);
    }
  }

  addCounts(rows: readonly Row[]): void {
    if (rows.length === 0) return;
    const { name, key } = this.table;
    const keys = namesOf(this.table, [...key]).join();
    const add = `${this.insertion} ON CONFLICT DO UPDATE SET count = count + excluded.count RETURNING count, ${keys}`;
    for (const [count, ...values] of this.sql.forEach(add, this.each, this.valuesOf(rows))) {
      if (count === 0) {
        this.sql.run(`DELETE FROM ${name} WHERE (${keys}) = (${key.map(() => '?').join()})`, ...values);
      }
    }
  }

  eraseSome(): number {
    const [{ name }, keys] = [this.table, namesOf(this.table, [...this.table.key]).join()];
    return this.sql.run(`DELETE FROM ${name} WHERE (${keys}) IN (SELECT ${keys} FROM ${name} LIMIT 2000)`);
  }

  private rowOf(values: readonly RowValue[]): Row {
    const { columns, isFlag } = this;
    const row = { ...this.blank } as AnyRow;
    for (let at = 0; at < columns.length; at++) {
      const value = values[at] ?? null;
      if (value !== null) row[columns[at] as string] = isFlag[at] ? value === 1 : value;
    }
    return row as Row;
  }

  private valuesOf(rows: readonly Row[], columns = this.columns): Value[] {
    const values: Value[] = [];
    for (const row of rows) for (const column of columns) values.push(toStored(row[column] as RowValue));
    return values;
  }
}
