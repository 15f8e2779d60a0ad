export type Value = string | number | boolean | null;

/** A `label` is text from outside, of any length. An index may hold only its start. */
export type ColumnType = 'text' | 'label' | 'number' | 'flag';

export type Column<Row> = keyof Row & string;

/** A table of plain values. In SQL, a column has its name in snake case. */
export interface Table<Row> {
  name: string;
  columns: Readonly<Record<Column<Row>, ColumnType>>;
  key: readonly Column<Row>[];
  /** Those that never change for a row, so that an update need not touch their indexes. */
  fixed?: readonly Column<Row>[];
  /** Those that rows are looked up by, and those that are mostly null. The memory store indexes these. */
  searched?: readonly Column<Row>[];
}

export type AnyRow = Record<string, Value>;

/** Null is within none of these. */
export interface Bounds<Bound = string | number> {
  above?: Bound;
  atLeast?: Bound;
  below?: Bound;
  atMost?: Bound;
  endsWith?: string;
}

/** A condition that is undefined is none. */
export type Where<Row> = {
  [Name in Column<Row>]?: NonNullable<Row[Name]> | Bounds<NonNullable<Row[Name]>>;
};

export interface Query<Row> {
  where?: Where<Row>;
  /** Only the rows that have one of these values, each given once. It takes no order and no limit. */
  among?: readonly [Column<Row>, readonly (string | number)[]];
  orderBy?: readonly Column<Row>[];
  /** Only the rows that come after these values of the first columns of `orderBy`. */
  after?: readonly (string | number)[];
  limit?: number;
  /** A store need give no other columns. */
  only?: readonly Column<Row>[];
}

/** A row of changes to a count. */
export interface Counted {
  count: number;
}

export const columnsOf = <Row>({ columns }: Table<Row>): Column<Row>[] =>
  Object.keys(columns) as Column<Row>[];

/** The same table, as a query sees it that wants only some columns. */
export const narrowed = <Row>(table: Table<Row>, only: Query<Row>['only']): Table<Row> =>
  only
    ? {
        ...table,
        columns: Object.fromEntries(only.map((name) => [name, table.columns[name]])) as Table<Row>['columns'],
      }
    : table;

/** A row of nulls. A copy of it takes its values several times faster than an empty object does. */
export const blankRowOf = <Row>(table: Table<Row>): Row =>
  JSON.parse(JSON.stringify(Object.fromEntries(columnsOf(table).map((name) => [name, null])))) as Row;

function isWithin(value: Value, { above, atLeast, below, atMost, endsWith }: Bounds): boolean {
  return (
    value !== null &&
    (above === undefined || value > above) &&
    (atLeast === undefined || value >= atLeast) &&
    (below === undefined || value < below) &&
    (atMost === undefined || value <= atMost) &&
    (endsWith === undefined || String(value).endsWith(endsWith))
  );
}

/** The conditions that are any. */
export const conditionsIn = <Row>(where: Where<Row> = {}): [Column<Row>, NonNullable<Value> | Bounds][] =>
  Object.entries(where).filter(([, wanted]) => wanted !== undefined) as [
    Column<Row>,
    NonNullable<Value> | Bounds,
  ][];

/** What a store does with `where`, for rows that are at hand. */
export function matcherFor<Row>(where?: Where<Row>): (row: Row) => boolean {
  const conditions = conditionsIn(where);
  return (row) =>
    conditions.every(([name, wanted]) =>
      typeof wanted === 'object' ? isWithin(row[name] as Value, wanted) : row[name] === wanted,
    );
}
