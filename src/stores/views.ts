import { deadlinesTable, exceptionsTable, ordersTable, premisesTable } from '../book/tables.js';

/** How one database writes what the views need. */
export interface ViewDialect {
  table(name: string): string;
  /** A stored value, as a reporting tool would have it. */
  as: Record<'text' | 'key' | 'date' | 'time' | 'json' | 'flag' | 'number', (sql: string) => string>;
}

/** What it holds, and the SQL for it if that is not its own name. */
type ViewColumn = keyof ViewDialect['as'] | readonly [keyof ViewDialect['as'], string];

/** The views for reporting tools. They only name what the rules have stored, and decide nothing. */
export const views: Record<string, { table: string; where?: string; columns: Record<string, ViewColumn> }> = {
  orders: {
    table: ordersTable.name,
    columns: {
      reference: 'text',
      purpose: 'text',
      esi_id: 'text',
      status: 'text',
      requested_date: 'date',
      completed_at: 'time',
      reasons: ['json', "coalesce(reasons, '[]')"],
      date: 'date',
      completed_date: 'date',
      retailer: 'text',
      tdsp: 'text',
      cites: 'text',
      service_order_number: 'text',
      in_outbox: 'flag',
      account: 'text',
      answered_on: 'date',
    },
  },
  premises: {
    table: premisesTable.name,
    columns: {
      esi_id: 'key',
      power: 'text',
      power_owed: ['flag', 'owed_since IS NOT NULL'],
      since: 'time',
      owed_since: 'time',
      switch_hold: 'flag',
      account: 'text',
      disconnected: ['flag', "power = 'off'"],
      power_due_at: 'time',
    },
  },
  exceptions: {
    table: exceptionsTable.name,
    where: 'is_told',
    columns: {
      id: 'text',
      kind: 'text',
      esi_id: 'text',
      reference: 'text',
      since: 'time',
      due_at: 'time',
      message: 'text',
      severity: 'text',
      account: 'text',
    },
  },
  deadlines: {
    table: deadlinesTable.name,
    columns: {
      esi_id: 'text',
      kind: 'text',
      owner: ['text', "(CASE WHEN is_ours THEN 'retailer' ELSE 'tdsp' END)"],
      tdsp: 'text',
      reference: 'text',
      since: 'time',
      due_at: 'time',
      ended_at: 'time',
      outcome: ['text', 'result'],
      assumed: ['flag', 'is_assumed'],
      minutes: 'number',
    },
  },
};

/** By name. */
export const viewQueries = (dialect: ViewDialect): [name: string, query: string][] =>
  Object.entries(views).map(([view, { table, where, columns }]) => {
    const list = Object.entries(columns).map(([name, column]) => {
      const [type, sql] = typeof column === 'string' ? [column, `"${name}"`] : column;
      return `${dialect.as[type](sql)} AS "${name}"`;
    });
    return [view, `SELECT ${list.join(', ')} FROM ${dialect.table(table)}${where ? ` WHERE ${where}` : ''}`];
  });

export const viewLeftOut = (store: string, name: string): string =>
  `${store} already has something named ${name}, so the view of that name was left out. The book does not need it.`;
