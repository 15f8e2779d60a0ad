import { cutsPower, disconnectsUndoneBy, isKnownPurpose, isNonPayDisconnect } from '../../market/purposes.js';
import type { OrderSummary } from '../orders/order-summary.js';
import type { OpenDisconnect } from '../premise/open-orders.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { RequestFields } from './request-fields.js';

export const undoes = (purpose: string | undefined, disconnect: OrderSummary): boolean =>
  purpose === undefined || (disconnectsUndoneBy[purpose]?.includes(disconnect.purpose) ?? false);

/** The disconnect that most needs a reconnect. The tests are in order of weight, and on a tie it is the latest. */
export function mostPressing(premise: PremiseRun, purpose: string | undefined): OrderSummary | undefined {
  const urgency = (one: OpenDisconnect): number =>
    16 * Number(premise.customer.orders.includes(one.placed.order)) +
    8 * Number(!premise.isOpposed(one)) +
    4 * Number(isNonPayDisconnect(one.placed.order.purpose)) +
    2 * Number(one.placed.order.sent) +
    Number(one.stage === 'worked');
  return premise.liveDisconnects
    .filter(({ placed }) => undoes(purpose, placed.order))
    .sort((a, b) => urgency(a) - urgency(b))
    .at(-1)?.placed.order;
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
  const order = [...premise.runs.values()].find(({ state }) => state.hasTag('disconnectUnknown'))
    ?.lastReconnect?.order;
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
