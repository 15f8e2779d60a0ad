import { columnsOf, conditionsIn, type Column, type Query, type Table, type Value } from '../book/table.js';

/** How one database writes what a query needs. */
export interface Dialect {
  /** The placeholder of a value, by its position from 1. */
  placeholder(position: number): string;
  /** A label, as an index holds it. */
  indexed(label: string): string;
}

export const sqlName = (column: string): string =>
  column.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** A table's columns, as SQL names them. */
export const namesOf = <Row>(table: Table<Row>, columns = columnsOf(table)): string[] =>
  columns.map((column) => `"${sqlName(column)}"`);

/** Those that an update sets. */
export const changingColumnsOf = <Row>(table: Table<Row>): Column<Row>[] =>
  columnsOf(table).filter((column) => !table.key.includes(column) && !table.fixed?.includes(column));

const operators = { above: '>', atLeast: '>=', below: '<', atMost: '<=' } as const;

/**
 * What follows the table's name, with the values that it takes.
 * @param sought - Stands for each of the values of `among` in turn.
 */
export function clausesOf<Row>(
  table: Table<Row>,
  { where, among, orderBy, after, limit }: Query<Row>,
  dialect: Dialect,
  sought: string,
): { sql: string; values: Value[] } {
  const [terms, values] = [[] as string[], [] as Value[]];
  const bind = (value: Value): string => dialect.placeholder(values.push(value));
  const nameOf = (column: Column<Row>): string => `t."${sqlName(column)}"`;
  const indexed = (column: Column<Row>, sql: string): string =>
    table.columns[column] === 'label' ? dialect.indexed(sql) : sql;
  const addEquality = (column: Column<Row>, operand: string): void => {
    const name = nameOf(column);
    terms.push(`${name} = ${operand}`);
    if (indexed(column, name) !== name) terms.push(`${indexed(column, name)} = ${indexed(column, operand)}`);
  };

  /** Given two lower bounds, SQLite may seek to the first, and so read every earlier page again. */
  const isPassed = (column: Column<Row>, bound: string, value: string | number): boolean =>
    column === orderBy?.[0] &&
    after?.[0] !== undefined &&
    (bound === 'atLeast' ? after[0] >= value : bound === 'above' && after[0] > value);

  if (among) addEquality(among[0], sought);
  for (const [column, wanted] of conditionsIn(where)) {
    if (typeof wanted !== 'object') {
      addEquality(column, bind(wanted));
      continue;
    }
    const name = nameOf(column);
    for (const [bound, operator] of Object.entries(operators)) {
      const value = wanted[bound as keyof typeof operators];
      if (value !== undefined && !isPassed(column, bound, value)) {
        terms.push(`${name} ${operator} ${bind(value)}`);
      }
    }
    const { endsWith } = wanted;
    if (endsWith) {
      terms.push(`substr(${name}, length(${name}) + 1 - length(${bind(endsWith)})) = ${bind(endsWith)}`);
    }
  }
  const order = (orderBy ?? []).map((column) => indexed(column, nameOf(column)));
  if (after) terms.push(`(${order.slice(0, after.length).join()}) > (${after.map(bind).join()})`);
  const sql = [
    terms.length > 0 ? `WHERE ${terms.join(' AND ')}` : '',
    order.length > 0 ? `ORDER BY ${order.join()}` : '',
    limit === undefined ? '' : `LIMIT ${bind(limit)}`,
  ].join(' ');
  return { sql, values };
}
