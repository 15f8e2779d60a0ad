import { phases, severityOf } from '../../rules/exceptions/phases.js';
import { orderKind } from '../../rules/orders/order-record.js';
import { ordinaryPremise, premiseKind } from '../../rules/premise/premise-record.js';

/** A column of a SQL view: where its value is in a row's JSON, and what it holds. */
export type ViewColumn = readonly [
  name: string,
  position: number,
  type: 'text' | 'date' | 'time' | 'flag' | 'json' | 'isSet',
];

/**
 * The views for reporting tools. They only name what the rules have stored, and decide nothing.
 * A position is one in a record's packed data, or for `exceptions` in a packed exception.
 */
export const viewColumns = {
  orders: [
    ['reference', 0, 'text'],
    ['purpose', 3, 'text'],
    ['esi_id', 4, 'text'],
    ['status', 5, 'text'],
    ['requested_date', 8, 'date'],
    ['completed_at', 27, 'time'],
    ['reasons', 19, 'json'],
    ['date', 7, 'date'],
    ['completed_date', 16, 'date'],
    ['retailer', 1, 'text'],
    ['tdsp', 2, 'text'],
    ['cites', 11, 'text'],
    ['service_order_number', 18, 'text'],
    ['in_outbox', 28, 'flag'],
    ['account', 26, 'text'],
  ],
  premises: [
    ['power', 1, 'text'],
    ['power_owed', 4, 'isSet'],
    ['since', 3, 'time'],
    ['owed_since', 4, 'time'],
    ['switch_hold', 2, 'flag'],
    ['account', 5, 'text'],
  ],
  exceptions: [
    ['id', 0, 'text'],
    ['kind', 1, 'text'],
    ['esi_id', 2, 'text'],
    ['reference', 3, 'text'],
    ['since', 7, 'time'],
    ['due_at', 5, 'time'],
    ['message', 6, 'text'],
  ],
} as const satisfies Record<string, readonly ViewColumn[]>;

/** How one database writes what the views need. */
export interface SqlDialect {
  /** The states table, with `body` as JSON and `esi_id` as text. */
  states: string;
  /** A value at a path in some JSON. */
  value(json: string, path: readonly number[], type: ViewColumn[2]): string;
  /** Joins each exception in the `body` of `s`, as `e.value`. */
  eachException: string;
  /** What the feed has been told of the exception with an id. */
  phaseOf(id: string): string;
  /** Some JSON, or failing that a constant. */
  orElse(json: string, text: string): string;
}

export function viewQueries(sql: SqlDialect): Record<keyof typeof viewColumns, string> {
  const columns = (view: keyof typeof viewColumns, json: string, ...path: number[]): string =>
    viewColumns[view]
      .map(([name, at, type]) => `${sql.value(json, [...path, at], type)} AS "${name}"`)
      .join(', ');
  const premise = sql.orElse('p.body', JSON.stringify([premiseKind.pack(ordinaryPremise(''))]));
  const phase = sql.phaseOf(sql.value('e.value', [0], 'text'));
  const severities = phases.flatMap((one) =>
    severityOf(one) ? `WHEN '${one}' THEN '${severityOf(one)}'` : [],
  );
  const severity = `CASE ${phase} ${severities.join(' ')} END`;
  const accountIn = (kind: string, view: 'orders' | 'premises'): string =>
    `WHEN '${kind}' THEN ${sql.value('s.body', [0, viewColumns[view].at(-1)?.[1] ?? 0], 'text')}`;
  return {
    orders: `SELECT ${columns('orders', 's.body', 0)} FROM ${sql.states} s WHERE s.kind = '${orderKind.name}'`,
    premises: `SELECT k.esi_id, ${columns('premises', premise, 0)}, ${sql.value(premise, [0, 1], 'text')} = 'off' AS disconnected
      FROM (SELECT DISTINCT esi_id FROM ${sql.states} s WHERE esi_id IS NOT NULL) k
      LEFT JOIN ${sql.states} p ON p.esi_id = k.esi_id AND p.kind = '${premiseKind.name}'`,
    exceptions: `SELECT ${columns('exceptions', 'e.value')}, ${severity} AS severity,
      CASE s.kind ${accountIn(orderKind.name, 'orders')} ${accountIn(premiseKind.name, 'premises')} END AS account
      FROM ${sql.states} s, ${sql.eachException} e WHERE s.alert_at IS NOT NULL AND ${severity} IS NOT NULL`,
  };
}

export const viewLeftOut = (store: string, name: string): string =>
  `${store} already has something named ${name}, so the view of that name was left out. The book does not need it.`;
