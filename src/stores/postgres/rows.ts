import { columnsOf, type AnyRow, type Query, type Table, type Value } from '../../book/table.js';
import { clausesOf, namesOf, sqlName, type Dialect } from '../sql.js';

/** An index takes only so many bytes. */
const dialect: Dialect = {
  placeholder: (position) => `$${position}`,
  indexed: (label) => `left(${label}, 120)`,
};

const types = { text: 'text', label: 'text', number: 'bigint', flag: 'boolean' };

/** EDI may hold a null character, and text may not. U+FFFF, which is no character, stands in front of what replaces it. */
export const toStored = <T>(value: T): T | string =>
  typeof value === 'string' && (value.includes('\0') || value.includes('\uFFFF'))
    ? value.replaceAll('\uFFFF', '\uFFFF1').replaceAll('\0', '\uFFFF0')
    : value;

export const fromStored = (text: string): string =>
  text.includes('\uFFFF') ? text.replaceAll('\uFFFF0', '\0').replaceAll('\uFFFF1', '\uFFFF') : text;

export interface Statement {
  sql: string;
  values: unknown[];
}

export function selectFrom<Row>(table: Table<Row>, query: Query<Row>): Statement {
  const { sql: clauses, values } = clausesOf(table, query, dialect, 'k');
  const list = (query.only ?? columnsOf(table)).map((column) => `t."${sqlName(column)}" AS "${column}"`);
  const sql = `SELECT ${list.join()} FROM $schema.${table.name} t ${clauses}`;
  if (!query.among) return { sql, values: values.map(toStored) };
  const [column, sought] = query.among;
  // OFFSET 0 keeps each one an index lookup, even while a young table's statistics suggest a scan.
  return {
    sql: `SELECT s.* FROM unnest($${values.length + 1}::${types[table.columns[column]]}[]) k, LATERAL (${sql} OFFSET 0) s`,
    values: [...values.map(toStored), sought.map(toStored)],
  };
}

/** The driver gives a bigint as text. */
export function fromStoredRows<Row>(table: Table<Row>, rows: AnyRow[]): Row[] {
  for (const column of columnsOf(table)) {
    const read = table.columns[column] === 'number' ? Number : fromStored;
    for (const row of rows) {
      const value = row[column];
      if (typeof value === 'string') row[column] = read(value);
    }
  }
  return rows as Row[];
}

/** Rows as one array for each column, so that any number of them is one statement. */
export function unnested<Row>(table: Table<Row>, rows: readonly Row[]): Statement {
  const columns = columnsOf(table);
  const arrays = columns.map((column, at) => `$${at + 1}::${types[table.columns[column]]}[]`);
  return {
    sql: `unnest(${arrays.join()}) u (${namesOf(table).join()})`,
    values: columns.map((column) => rows.map((row) => toStored(row[column] as Value))),
  };
}
