import { compareText, type Instant } from '../../market/dates.js';
import { escalatesAt, type Alert } from '../exceptions/alert.js';
import type { Severity } from '../exceptions/kinds.js';
import { deadlineAlerts } from '../exceptions/order-alerts.js';
import { affectsPremise, keys } from '../journal/keys.js';
import type { Rules } from '../rules.js';
import type { StateRow, StoredState, StoreReader } from '../store.js';
import type { OrderSummary } from './order-summary.js';
import {
  packAlert,
  packOrder,
  unpackAlert,
  unpackOrder,
  type PackedAlert,
  type PackedOrder,
} from './stored-forms.js';

interface RecordBase {
  id: number;
  alerts: Alert[];
  /** What the change feed has been told of each alert. */
  announced: Record<string, Severity>;
  /**
   * Stands in for the alerts of an order that is merely pending, and is when the first will be raised.
   * Nearly every order passes through that state, and is answered before anyone could read them.
   */
  deadline: Instant | null;
  /** The text that it was read from, if it was. */
  body: string | null;
}

/** Has the id of its original's journal entry. */
export interface OrderRecord extends RecordBase {
  kind: 'order';
  data: OrderSummary;
}

export interface PremiseRecord extends RecordBase {
  kind: 'premise';
  data: { esiId: string; disconnected: boolean; switchHold: boolean | null };
}

/** For a journal entry that belongs to no order. It has that entry's id. */
export interface LooseRecord extends RecordBase {
  kind: 'loose';
  data: { home: string; parked: boolean };
}

/** What is derived from the journal and stored. */
export type StateRecord = OrderRecord | PremiseRecord | LooseRecord;

export function newRecord<Kind extends StateRecord['kind']>(
  id: number,
  kind: Kind,
  data: Extract<StateRecord, { kind: Kind }>['data'],
  alerts: Alert[],
  deadline: Instant | null = null,
): StateRecord {
  return { id, kind, data, alerts, announced: {}, deadline, body: null } as StateRecord;
}

/** All of a record's alerts, whether they are stored or not. */
export function alertsOf(record: StateRecord, rules: Rules): Alert[] {
  return record.kind === 'order' && record.deadline !== null
    ? enabledAlerts(deadlineAlerts(rules.market, record.data), rules)
    : record.alerts;
}

/** Those that the settings have not turned off, in an order that nothing else can change. */
export const enabledAlerts = (alerts: Alert[], { disabled }: Rules): Alert[] =>
  alerts.filter(({ kind }) => !disabled.has(kind)).sort((a, b) => compareText(a.id, b.id));

/** Field orders are kept apart, so that deriving a premise never reads its thousands of street-light orders. */
export const lookups = {
  premise: keys.premise,
  fieldOrders: (esiId: string) => `f:${esiId}`,
} as const;

/** The journal key that guards a record, and under which its resolutions are filed. */
export function homeOf(record: StateRecord): string {
  if (record.kind === 'order') return keys.order(record.data.reference);
  return record.kind === 'premise' ? keys.premise(record.data.esiId) : record.data.home;
}

export function lookupOf({ kind, data }: StateRecord): string | null {
  if (kind === 'loose') return null;
  return kind === 'premise' || affectsPremise(data.purpose)
    ? lookups.premise(data.esiId)
    : lookups.fieldOrders(data.esiId);
}

export function rowOfRecord(record: StateRecord): StateRow {
  const { id, kind, data, alerts, announced, deadline } = record;
  let [alertAt, tickAt] = [deadline, deadline];
  for (const alert of alerts) {
    const told = announced[alert.id];
    const next = told === undefined ? alert.from : told === 'warning' ? escalatesAt(alert) : null;
    alertAt = Math.min(alertAt ?? Infinity, alert.from);
    if (next !== null) tickAt = Math.min(tickAt ?? Infinity, next);
  }
  const order = record.kind === 'order' ? record.data : null;
  const packed = order ? packOrder(order) : data;
  const body = JSON.stringify(
    alerts.length > 0 ? [packed, deadline, alerts.map(packAlert), announced] : [packed, deadline],
  );
  return {
    id,
    kind,
    lookup: lookupOf(record),
    status: order?.status ?? null,
    purpose: order?.purpose ?? null,
    alertAt,
    tickAt,
    body,
  };
}

export function recordOfRow({ id, kind, body }: StoredState): StateRecord {
  const [data, deadline, alerts = [], announced = {}] = JSON.parse(body) as [
    unknown,
    Instant | null,
    PackedAlert[]?,
    Record<string, Severity>?,
  ];
  return {
    id,
    kind,
    data: kind === 'order' ? unpackOrder(data as PackedOrder) : data,
    alerts: alerts.map(unpackAlert),
    announced,
    deadline,
    body,
  } as StateRecord;
}

export const ordersIn = (records: readonly StateRecord[]): OrderRecord[] =>
  records.filter((record) => record.kind === 'order');

/** A premise's own record and its orders: those that bear on power and holds, or all of them. */
export async function recordsAtPremise(
  reader: StoreReader,
  esiId: string,
  which: 'power' | 'all',
): Promise<StateRecord[]> {
  const wanted =
    which === 'all' ? [lookups.premise(esiId), lookups.fieldOrders(esiId)] : [lookups.premise(esiId)];
  const records = (await reader.statesAt(wanted)).map(recordOfRow);
  return records.filter((record) => record.kind !== 'loose' && record.data.esiId === esiId);
}

/** Reads a table through, a page at a time. */
export async function* inPages<Row extends { id: number }>(
  page: (afterId: number, limit: number) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  const limit = 2000;
  for (let rows = await page(0, limit); rows.length > 0; rows = await page(rows.at(-1)?.id ?? 0, limit)) {
    yield rows;
  }
}
