import type { RecordKind } from '../family/record.js';
import { rankOf } from '../journal/rank.js';
import { deadlineExceptions } from './exceptions.js';
import { affectsPremise, orderKeys } from './keys.js';
import type { OrderSummary } from './order-summary.js';

export const orderKind: RecordKind<OrderSummary> = {
  name: 'order',
  index: ({ reference, esiId, purpose, status, date, specialNeeds, account }) => ({
    ownerKey: orderKeys.order(reference),
    esiId,
    isFieldOrder: !affectsPremise(purpose) && !specialNeeds,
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
    const { esiId, reference, retailer, purpose, account } = order;
    const reasonCodes = after?.reasons.map(({ code }) => code) ?? [];
    return [{ type: 'status', esiId, reference, retailer, purpose, from, to, account, reasonCodes }];
  },
  deadlineExceptions: ({ market }, order) =>
    order.status === 'pending' ? deadlineExceptions(market, order) : [],
};
