import type { Alert } from '../exceptions/alert.js';
import type { OrderSummary } from './order-summary.js';

// Stored rows are lists of values, since field names would outweigh them. A released position never changes its meaning.

type ValuesOf<T, Keys extends readonly (keyof T)[]> = { [Index in keyof Keys]: T[Keys[Index]] };

export type PackedOrder = ValuesOf<
  OrderSummary,
  [
    'reference',
    'retailer',
    'tdsp',
    'purpose',
    'esiId',
    'status',
    'state',
    'date',
    'requestedDate',
    'time',
    'left',
    'cites',
    'priority',
    'fridayAuthorized',
    'specialNeeds',
    'answeredOn',
    'completedDate',
    'completedTime',
    'serviceOrderNumber',
    'reasons',
    'confirmed',
  ]
>;

export function packOrder(o: OrderSummary): PackedOrder {
  return [
    o.reference,
    o.retailer,
    o.tdsp,
    o.purpose,
    o.esiId,
    o.status,
    o.state,
    o.date,
    o.requestedDate,
    o.time,
    o.left,
    o.cites,
    o.priority,
    o.fridayAuthorized,
    o.specialNeeds,
    o.answeredOn,
    o.completedDate,
    o.completedTime,
    o.serviceOrderNumber,
    o.reasons,
    o.confirmed,
  ];
}

export function unpackOrder(v: PackedOrder): OrderSummary {
  return {
    reference: v[0],
    retailer: v[1],
    tdsp: v[2],
    purpose: v[3],
    esiId: v[4],
    status: v[5],
    state: v[6],
    date: v[7],
    requestedDate: v[8],
    time: v[9],
    left: v[10],
    cites: v[11],
    priority: v[12],
    fridayAuthorized: v[13],
    specialNeeds: v[14],
    answeredOn: v[15],
    completedDate: v[16],
    completedTime: v[17],
    serviceOrderNumber: v[18],
    reasons: v[19],
    confirmed: v[20],
  };
}

export type PackedAlert = ValuesOf<Alert, ['id', 'kind', 'esiId', 'reference', 'from', 'dueAt', 'message']>;

export const packAlert = (a: Alert): PackedAlert => [
  a.id,
  a.kind,
  a.esiId,
  a.reference,
  a.from,
  a.dueAt,
  a.message,
];

export const unpackAlert = ([id, kind, esiId, reference, from, dueAt, message]: PackedAlert): Alert => ({
  id,
  kind,
  esiId,
  reference,
  from,
  dueAt,
  message,
});
