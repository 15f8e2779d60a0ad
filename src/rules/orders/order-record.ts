import type { Instant } from '../../market/dates.js';
import type { RecordKind } from '../family/record.js';
import { keys } from '../journal/keys.js';
import { rankOf } from '../journal/rank.js';
import { deadlineExceptions, firstDeadline } from './exceptions.js';
import { affectsPremise, orderKeys } from './keys.js';
import { completedAt, isInOutbox, type OrderSummary } from './order-summary.js';

// Stored rows are lists of values, since field names would outweigh them. A released position never changes its meaning.

type ValuesOf<T, Keys extends readonly (keyof T)[]> = { [Index in keyof Keys]: T[Keys[Index]] };

type PackedOrder = ValuesOf<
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
    'sent',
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
    'queuedAt',
    'answeredAt',
    'mayHaveLeft',
    'undoes',
    'county',
    'account',
  ]
>;

/** These follow from the rest, and are stored for the SQL view. */
type ForView = [completedAt: Instant | null, inOutbox: boolean];

type Packed = [
  ...PackedOrder,
  ...ForView,
  reportedAt?: Instant | null,
  prepaid?: boolean,
  leftLateAt?: Instant | null,
];

function packOrder(o: OrderSummary): Packed {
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
    o.sent,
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
    o.queuedAt,
    o.answeredAt,
    o.mayHaveLeft,
    o.undoes,
    o.county,
    o.account,
    completedAt(o),
    isInOutbox(o),
    o.reportedAt,
    o.prepaid,
    o.leftLateAt,
  ];
}

function unpackOrder(v: Packed): OrderSummary {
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
    sent: v[10],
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
    queuedAt: v[21] ?? null,
    answeredAt: v[22] ?? null,
    mayHaveLeft: v[23] ?? v[10],
    undoes: v[24] ?? v[11],
    county: v[25] ?? null,
    account: v[26] ?? null,
    reportedAt: v[29] ?? null,
    prepaid: v[30] ?? false,
    leftLateAt: v[31] ?? null,
    isParked: false,
  };
}

export const orderKind: RecordKind<OrderSummary> = {
  name: 'order',
  pack: packOrder,
  unpack: (packed) => unpackOrder(packed as Packed),
  index: ({ reference, esiId, purpose, status, date, specialNeeds, account }) => ({
    ownerKey: orderKeys.order(reference),
    lookup: affectsPremise(purpose) || specialNeeds ? keys.premise(esiId) : orderKeys.fieldOrders(esiId),
    esiId,
    status,
    purpose,
    account,
    countedOn: date,
  }),
  rank: ({ date, reference, retailer }) => rankOf(date, reference, retailer),
  changes(before, after) {
    const order = after ?? before;
    const [from, to] = [before?.status ?? null, after?.status ?? null];
    if (!order || from === to) return [];
    const { esiId, reference, retailer, purpose } = order;
    return [{ type: 'status', esiId, reference, retailer, purpose, from, to }];
  },
  firstDeadline: ({ market }, order) => (order.status === 'pending' ? firstDeadline(market, order) : null),
  deadlineExceptions: ({ market }, order) => deadlineExceptions(market, order),
};
