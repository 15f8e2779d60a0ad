import { cutsPower, disconnectsUndoneBy, isKnownPurpose, isNonPayDisconnect } from '../../market/purposes.js';
import type { OrderSummary } from '../orders/order-summary.js';
import type { Disconnect } from '../premise/disconnect.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { RequestFields } from './request-fields.js';

export const undoes = (purpose: string | undefined, disconnect: OrderSummary): boolean =>
  purpose === undefined || (disconnectsUndoneBy[purpose]?.includes(disconnect.purpose) ?? false);

/** The disconnects in the book that hold the power off or may yet, in the order in which they were asked for. */
export const liveDisconnects = ({ disconnects }: PremiseRun): Disconnect[] =>
  disconnects.live.filter(({ isMissing }) => !isMissing);

/** The reconnect of its own that a disconnect is waiting for, if any. */
export const pendingReconnect = (disconnect: Disconnect | undefined): OrderSummary | undefined =>
  disconnect?.awaited.find(({ order }) => disconnect.ownReconnects.includes(order))?.order;

/** The disconnect that most needs a reconnect. The tests are in order of weight, and on a tie it is the latest. */
export function mostPressing(premise: PremiseRun, purpose: string | undefined): OrderSummary | undefined {
  const urgency = (one: Disconnect): number =>
    16 * Number(premise.customer.orders.includes(one.order)) +
    8 * Number(!pendingReconnect(one)) +
    4 * Number(isNonPayDisconnect(one.order.purpose)) +
    2 * Number(one.order.sent) +
    Number(one.isCut);
  return liveDisconnects(premise)
    .filter(({ order }) => undoes(purpose, order))
    .sort((a, b) => urgency(a) - urgency(b))
    .at(-1)?.order;
}

/** With none in force, it is the customer's last one if that was never answered, since they may know better. */
export function disconnectToUndo(
  premise: PremiseRun,
  { reference, purpose }: RequestFields,
): OrderSummary | undefined {
  const isDisconnect = (order: OrderSummary): boolean => cutsPower(order.purpose);
  if (reference) {
    return premise.orders.findLast(({ order }) => isDisconnect(order) && order.reference === reference)
      ?.order;
  }
  const last = premise.customer.orders.findLast((order) => isDisconnect(order) && undoes(purpose, order));
  return mostPressing(premise, purpose) ?? (last?.status === 'pending' ? last : undefined);
}

/** Where the book lacks the disconnect, an earlier reconnect says what to send. */
export function reconnectToRepeat(
  premise: PremiseRun,
  { reference, purpose }: RequestFields,
): OrderSummary | undefined {
  const order = premise.disconnects.live.find(({ isMissing }) => isMissing)?.ownReconnects.at(-1);
  const isSame =
    order && (purpose ?? order.purpose) === order.purpose && (reference ?? order.cites) === order.cites;
  return isSame && isKnownPurpose(order.purpose) ? order : undefined;
}

/**
 * The order from which a reconnect takes the premise's details, and the one from which it takes the
 * customer's, if any. A new customer inherits no name.
 */
export function basesOfReconnect(premise: PremiseRun, fields: RequestFields): OrderSummary[] {
  const own = premise.customer.orders.filter(({ isParked }) => !isParked);
  const cited = disconnectToUndo(premise, fields) ?? reconnectToRepeat(premise, fields);
  const source =
    cited?.isParked === false ? cited : premise.orders.findLast(({ order }) => !order.isParked)?.order;
  const ofCustomer = cited && (own.includes(cited) ? cited : own.at(-1));
  return source ? [source, ...(ofCustomer ? [ofCustomer] : [])] : [];
}
