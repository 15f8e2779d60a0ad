import { cutsPower, disconnectsUndoneBy, isReconnect, lookUp } from '../../market/purposes.js';
import { bySendingOrder, completedAt, sentAt, type OrderSummary } from '../orders/order-summary.js';

export const everyCause = ['nonPay', 'clearance', 'access', 'unlisted'] as const;

/** Why the power is cut. A reconnect ends only a cut of its own kind. */
export type Cause = (typeof everyCause)[number];

/** An order, with what ties it to the others at its premise. */
export interface LinkedOrder {
  order: OrderSummary;
  /** Null for a switch-hold order. */
  cause: Cause | null;
  /** For a reconnect, its own disconnect: the one that it cites, or else the last that it could be for. */
  own?: OrderSummary;
}

const causes: Readonly<Record<string, Cause>> = {
  DC001: 'nonPay',
  DC005: 'nonPay',
  RC001: 'nonPay',
  RC005: 'nonPay',
  DC002: 'clearance',
  RC002: 'clearance',
  DC004: 'access',
  RC004: 'access',
};

const causeOfDisconnect = ({ purpose }: OrderSummary): Cause => lookUp(causes, purpose) ?? 'unlisted';

/** For a reconnect that cites none: the last of its kind that had been sent by then, and had not been dealt with. */
function likelyDisconnect(
  reconnect: OrderSummary,
  orders: readonly OrderSummary[],
): OrderSummary | undefined {
  const sentBy = Math.min(sentAt(reconnect), completedAt(reconnect) ?? Infinity);
  const kinds = lookUp(disconnectsUndoneBy, reconnect.purpose);
  const earlier = orders.filter(
    ({ purpose, date, time }) =>
      (kinds?.includes(purpose) ?? cutsPower(purpose)) && date <= reconnect.date && (time ?? 0) <= sentBy,
  );
  const undone = new Set(
    orders.flatMap(({ status, date, undoes }) =>
      status === 'completed' && date < reconnect.date ? undoes : [],
    ),
  );
  return (
    earlier.findLast(
      ({ status, reference }) => (status === 'pending' || status === 'completed') && !undone.has(reference),
    ) ??
    earlier.findLast(
      ({ status, answeredOn }) => status === 'unexecutable' && (answeredOn ?? '') >= reconnect.date,
    )
  );
}

/** Gives each order its cause, and each reconnect its own disconnect. The result is in sending order. */
export function linkOrders(given: readonly OrderSummary[]): LinkedOrder[] {
  const orders = given.toSorted(bySendingOrder);
  const disconnects = new Map<string, OrderSummary>();
  for (const order of orders.filter(({ purpose }) => cutsPower(purpose)).reverse()) {
    disconnects.set(order.reference, order).set(`${order.reference} ${order.retailer}`, order);
  }
  return orders.map((order) => {
    const { purpose, undoes, retailer } = order;
    if (!isReconnect(purpose)) return { order, cause: cutsPower(purpose) ? causeOfDisconnect(order) : null };
    const own =
      undoes === null
        ? likelyDisconnect(order, orders)
        : (disconnects.get(`${undoes} ${retailer}`) ?? disconnects.get(undoes));
    // RC003 and codes that we do not know take their disconnect's cause.
    const cause = lookUp(causes, purpose) ?? (own ? causeOfDisconnect(own) : 'nonPay');
    return { order, cause, own: own && causeOfDisconnect(own) === cause ? own : undefined };
  });
}

/** Whether an order's completion shows that a cut for some other cause is over. `tdsp` is the TDSP's own. */
export function showsEndOf(cut: Cause | 'tdsp', { order, cause, own }: LinkedOrder): boolean {
  // There is nothing to cut for non-payment unless the power is on.
  if (cutsPower(order.purpose)) return cause === 'nonPay';
  if (cut === 'unlisted') return cause !== 'clearance';
  // Tampering and denied access are the TDSP's reasons too.
  return cut === 'tdsp' && !own && (order.purpose === 'RC004' || order.purpose === 'RC005');
}
