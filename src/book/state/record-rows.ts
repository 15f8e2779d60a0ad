import type { Reason } from '../../edi/messages.js';
import type { ExceptionKind } from '../../rules/exceptions/kinds.js';
import { recordKindNamed } from '../../rules/families.js';
import { nothing, type RecordKind, type StandIn, type StateRecord } from '../../rules/family/record.js';
import { orderKind } from '../../rules/orders/order-record.js';
import { completedAt, isInOutbox, type OrderSummary } from '../../rules/orders/order-summary.js';
import { premiseKind, rankOfPremise, type PremiseData } from '../../rules/premise/premise-record.js';
import { parseStored } from '../stored-json.js';
import type { Table } from '../table.js';
import {
  ordersTable,
  othersTable,
  premisesTable,
  standInColumns,
  standInKinds,
  type ExceptionRow,
  type OrderRow,
  type OtherRow,
  type PremiseRow,
  type RecordRow,
  type StandInKind,
} from '../tables.js';

/** Where the records of some kinds are kept. */
export interface Shelf<Row = RecordRow, Data = unknown> {
  table: Table<Row>;
  rowOf: (record: StateRecord<Data>) => Row;
  /** It has no exceptions yet, since those are in a table of their own. */
  recordOf: (row: Row) => StateRecord<Data>;
}

/** How a record was stored when it was read. */
export type Stored = { row: RecordRow; exceptions: ExceptionRow[] } | 'inOldTable' | null;

export const storedOf = (record: StateRecord | undefined): Stored => (record?.stored ?? null) as Stored;

/** Records are found by premise as entries are, so a premise's whole history comes from one index. */
export const recordKeys = {
  bearingOn: (esiId: string) => `@p:${esiId}`,
  fieldOrdersAt: (esiId: string) => `@f:${esiId}`,
} as const;

export function keyOfRecord({ kind, data }: StateRecord): string | undefined {
  const { esiId, isFieldOrder } = kind.index(data);
  return esiId === undefined
    ? esiId
    : isFieldOrder
      ? recordKeys.fieldOrdersAt(esiId)
      : recordKeys.bearingOn(esiId);
}

export const bareRecord = <Data>(
  id: number,
  kind: RecordKind<Data>,
  data: Data,
  muted: readonly ExceptionKind[] = nothing,
  standIns: readonly StandIn[] = nothing,
): StateRecord<Data> => ({ id, kind, data, exceptions: [], muted, announced: {}, standIns, stored: null });

const unlessEmpty = (list: readonly unknown[]): string | null =>
  list.length > 0 ? JSON.stringify(list) : null;

function rowOfOrder({ id, data: order, exceptions, muted, standIns }: StateRecord<OrderSummary>): OrderRow {
  const row: OrderRow = {
    id,
    rank: orderKind.rank?.(order) ?? null,
    hasExceptions: exceptions.length > 0,
    reference: order.reference,
    esiId: order.esiId,
    status: order.status,
    purpose: order.purpose,
    retailer: order.retailer,
    tdsp: order.tdsp,
    state: order.state,
    date: order.date,
    requestedDate: order.requestedDate,
    time: order.time,
    sent: order.sent,
    cites: order.cites,
    priority: order.priority,
    fridayAuthorized: order.fridayAuthorized,
    specialNeeds: order.specialNeeds,
    prepaid: order.prepaid,
    atPole: order.atPole,
    answeredOn: order.answeredOn,
    answeredAt: order.answeredAt,
    reportedAt: order.reportedAt,
    completedDate: order.completedDate,
    completedTime: order.completedTime,
    completedAt: completedAt(order),
    serviceOrderNumber: order.serviceOrderNumber,
    reasons: unlessEmpty(order.reasons),
    confirmed: order.confirmed && JSON.stringify(order.confirmed),
    queuedAt: order.queuedAt,
    inOutbox: isInOutbox(order),
    mayHaveLeft: order.mayHaveLeft,
    leftLateAt: order.leftLateAt,
    undoes: order.undoes,
    place: order.place,
    account: order.account,
    muted: unlessEmpty(muted),
    responseMissingAt: null,
    responseMissingHash: null,
    disconnectOverdueAt: null,
    disconnectOverdueHash: null,
  };
  for (const { kind, dueAt, hash } of standIns) {
    const columns = standInColumns[kind as StandInKind];
    row[columns.dueAt] = dueAt;
    row[columns.hash] = hash;
  }
  return row;
}

function orderOfRow(row: OrderRow): StateRecord<OrderSummary> {
  const order: OrderSummary = {
    reference: row.reference,
    retailer: row.retailer,
    tdsp: row.tdsp,
    purpose: row.purpose,
    esiId: row.esiId,
    status: row.status,
    state: row.state,
    date: row.date,
    requestedDate: row.requestedDate,
    time: row.time,
    sent: row.sent,
    cites: row.cites,
    priority: row.priority,
    fridayAuthorized: row.fridayAuthorized,
    specialNeeds: row.specialNeeds,
    answeredOn: row.answeredOn,
    answeredAt: row.answeredAt,
    reportedAt: row.reportedAt,
    completedDate: row.completedDate,
    completedTime: row.completedTime,
    serviceOrderNumber: row.serviceOrderNumber,
    reasons: row.reasons === null ? [] : (parseStored(row.reasons) as Reason[]),
    confirmed: row.confirmed === null ? null : (parseStored(row.confirmed) as string[]),
    queuedAt: row.queuedAt,
    mayHaveLeft: row.mayHaveLeft,
    leftLateAt: row.leftLateAt,
    undoes: row.undoes,
    place: row.place,
    account: row.account,
    prepaid: row.prepaid,
    atPole: row.atPole,
    isParked: false,
  };
  const standIns: StandIn[] = [];
  for (const kind of standInKinds) {
    const [dueAt, hash] = [row[standInColumns[kind].dueAt], row[standInColumns[kind].hash]];
    if (dueAt !== null && hash !== null) standIns.push({ kind, dueAt, hash });
  }
  const muted = row.muted === null ? nothing : (parseStored(row.muted) as ExceptionKind[]);
  return bareRecord(row.id, orderKind, order, muted, standIns);
}

export const orderShelf: Shelf<OrderRow, OrderSummary> = {
  table: ordersTable,
  rowOf: rowOfOrder,
  recordOf: orderOfRow,
};

export const premiseShelf: Shelf<PremiseRow, PremiseData> = {
  table: premisesTable,
  rowOf: ({ id, data, exceptions }) => ({
    id,
    rank: rankOfPremise(data),
    hasExceptions: exceptions.length > 0,
    ...data,
  }),
  recordOf: ({ id, rank, hasExceptions, ...data }) => bareRecord(id, premiseKind, data),
};

export const otherShelf: Shelf<OtherRow> = {
  table: othersTable,
  rowOf({ id, kind, data, exceptions }) {
    const { status = null, purpose = null } = kind.index(data);
    const [rank, hasExceptions] = [kind.rank?.(data) ?? null, exceptions.length > 0];
    return { id, rank, hasExceptions, kind: kind.name, status, purpose, data: JSON.stringify(data) };
  },
  recordOf: ({ id, kind, data }) => bareRecord(id, recordKindNamed(kind), parseStored(data)),
};

const [orders, others, premises] = [orderShelf, otherShelf, premiseShelf] as unknown as [Shelf, Shelf, Shelf];

export const shelves: readonly Shelf[] = [orders, premises, others];

export const shelfOf = (kind: RecordKind): Shelf =>
  kind === orderKind ? orders : kind === premiseKind ? premises : others;
