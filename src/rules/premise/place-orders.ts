import { centralDate, centralInstant, endOfDay, startOfDay } from '../../market/central-time.js';
import { compareText, type Instant, type IsoDate } from '../../market/dates.js';
import { cutsPower, disconnectsUndoneBy, isReconnect, lookUp } from '../../market/purposes.js';
import type { Move } from '../family/happening.js';
import { completedAt, hasFailed, sentAt, type OrderSummary } from '../orders/order-summary.js';
import { causeOfDisconnect, causeOfReconnect, type Cause } from './causes.js';

/** An order with its places on the premise's timeline. */
export interface PlacedOrder {
  order: OrderSummary;
  askedAt: Instant;
  /** When it was worked, or ended unworked. Null while it has no answer. */
  answeredAt: Instant | null;
  /** Null for a switch-hold order. */
  cause: Cause | null;
  /** For a reconnect, the disconnect that it cites, or else the last one that it could be for. */
  disconnect?: PlacedOrder;
}

export const bySendingOrder = (a: OrderSummary, b: OrderSummary): number =>
  compareText(a.date, b.date) ||
  sentAt(a) - sentAt(b) ||
  compareText(a.reference, b.reference) ||
  compareText(a.retailer, b.retailer);

export const isWorked = ({ order }: PlacedOrder): boolean => order.status === 'completed';

const hasWorkTime = ({ order }: PlacedOrder): boolean =>
  order.completedTime !== null && order.completedDate !== null;

/** What the order alone says. What has no time is put at the start of its day, and no request after its answer. */
function place(order: OrderSummary): PlacedOrder {
  const { status, purpose, completedDate, completedTime, answeredOn, date } = order;
  const cause = cutsPower(purpose) ? causeOfDisconnect(purpose) : null;
  const asked = order.queuedAt ?? order.time ?? startOfDay(date);
  if (completedDate !== null) {
    const answeredAt = completedTime
      ? centralInstant(completedDate, completedTime)
      : Math.max(startOfDay(completedDate), Math.min(asked, endOfDay(completedDate)));
    return { order, cause, askedAt: Math.min(asked, answeredAt), answeredAt };
  }
  // With no completion date, assume the order of work that leaves the power off.
  const day = status === 'completed' && isReconnect(purpose) ? date : (answeredOn ?? date);
  const answeredAt = status === 'pending' ? null : Math.max(asked, order.answeredAt ?? startOfDay(day));
  return { order, cause, askedAt: asked, answeredAt };
}

/** The last disconnect of a reconnect's kind that had been sent by then, and had not been dealt with. */
function likelyDisconnect(
  { order: reconnect }: PlacedOrder,
  disconnects: readonly PlacedOrder[],
  undoneOn: ReadonlyMap<string | null, IsoDate>,
): PlacedOrder | undefined {
  const sentBy = Math.min(sentAt(reconnect), completedAt(reconnect) ?? Infinity);
  const kinds = lookUp(disconnectsUndoneBy, reconnect.purpose);
  let stopped: PlacedOrder | undefined;
  const live = disconnects.findLast((candidate) => {
    const { purpose, date, time, status, answeredOn, reference } = candidate.order;
    if (kinds?.includes(purpose) === false || date > reconnect.date || (time ?? 0) > sentBy) {
      return false;
    }
    if (status === 'unexecutable' && (answeredOn ?? '') >= reconnect.date) stopped ??= candidate;
    return (
      (status === 'pending' || status === 'completed') &&
      (undoneOn.get(reference) ?? reconnect.date) >= reconnect.date
    );
  });
  return live ?? stopped;
}

function pairUp(reconnects: readonly PlacedOrder[], disconnects: readonly PlacedOrder[]): void {
  const byReference = new Map<string | null, PlacedOrder[]>();
  for (const one of disconnects) {
    byReference.set(one.order.reference, [...(byReference.get(one.order.reference) ?? []), one]);
  }
  const undoneOn = new Map(reconnects.filter(isWorked).map(({ order }) => [order.undoes, order.date]));
  for (const reconnect of reconnects) {
    const { undoes, retailer, purpose } = reconnect.order;
    const named = byReference.get(undoes) ?? [];
    let disconnect = named.find(({ order }) => order.retailer === retailer) ?? named[0];
    // Citing a rejected duplicate of the real disconnect must not hide that the customer is still off.
    if (undoes === null || (disconnect?.order.status === 'rejected' && hasFailed(reconnect.order))) {
      disconnect = likelyDisconnect(reconnect, disconnects, undoneOn) ?? disconnect;
    }
    reconnect.cause = causeOfReconnect(purpose, disconnect?.cause ?? undefined);
    if (disconnect?.cause === reconnect.cause) reconnect.disconnect = disconnect;
  }
}

/** A reconnect is never asked for before its disconnect. */
function askInOrder(reconnect: PlacedOrder, disconnect: PlacedOrder): void {
  const { time, date } = reconnect.order;
  if (time === null && date === disconnect.order.date) {
    const latest = hasWorkTime(reconnect) ? (reconnect.answeredAt ?? Infinity) : Infinity;
    reconnect.askedAt = Math.min(Math.max(reconnect.askedAt, disconnect.askedAt), latest);
    reconnect.answeredAt &&= Math.max(reconnect.answeredAt, reconnect.askedAt);
  }
  disconnect.askedAt = Math.min(disconnect.askedAt, reconnect.askedAt);
}

/** A disconnect that was sent on the date of a read, and before that read came, was meant for the last customer. */
function askBeforeArrival(disconnect: PlacedOrder, arrivals: readonly Move[]): void {
  for (const { at, reportedAt = -Infinity } of arrivals) {
    const { askedAt } = disconnect;
    if (askedAt < reportedAt && centralDate(askedAt) === centralDate(at)) disconnect.askedAt = at;
  }
}

/** Whether the responses show that a reconnect was worked before its own disconnect. */
function wasWorkedFirst(reconnect: PlacedOrder, disconnect: PlacedOrder): boolean {
  const [own, other] = [reconnect.order, disconnect.order];
  if (hasWorkTime(reconnect) && hasWorkTime(disconnect)) {
    return (reconnect.answeredAt ?? 0) < (disconnect.answeredAt ?? 0);
  }
  if (other.completedDate === null) return false;
  // A response reports no work after its own date, so that date can tell where the work's is missing.
  const datesAgree = other.completedDate <= (other.answeredOn ?? '');
  const latest = own.completedDate ?? (datesAgree ? own.answeredOn : null);
  return latest !== null && latest < other.completedDate;
}

/** Without times, or on a tie, a reconnect follows its own disconnect. */
function workInOrder(reconnect: PlacedOrder, disconnect: PlacedOrder): void {
  if (!isWorked(disconnect) || wasWorkedFirst(reconnect, disconnect)) return;
  const times = [reconnect.answeredAt ?? 0, disconnect.answeredAt ?? 0];
  if (hasWorkTime(reconnect)) disconnect.answeredAt = Math.min(...times);
  else reconnect.answeredAt = Math.max(...times);
}

/**
 * Gives each order its times, and each reconnect its disconnect. The result is in sending order.
 * A disconnect with no time of work goes after the others of its day that turn the power on.
 */
export function placeOrders(orders: readonly OrderSummary[], arrivals: readonly Move[]): PlacedOrder[] {
  const moveIns = arrivals.filter(({ type }) => type === 'customer.movedIn').map(({ at }) => at);
  const placed = orders.toSorted(bySendingOrder).map(place);
  const disconnects = placed.filter(({ order }) => cutsPower(order.purpose));
  const reconnects = placed.filter(({ order }) => isReconnect(order.purpose));
  pairUp(reconnects, disconnects);
  for (const one of disconnects) askBeforeArrival(one, arrivals);
  for (const one of reconnects) if (one.disconnect) askInOrder(one, one.disconnect);

  const worked = reconnects.filter(isWorked);
  for (const cut of disconnects.filter((one) => isWorked(one) && !hasWorkTime(one))) {
    const earliest = cut.answeredAt ?? 0;
    const others = worked.flatMap(({ disconnect, answeredAt }) =>
      disconnect === cut ? [] : (answeredAt ?? []),
    );
    const latest = endOfDay(centralDate(earliest));
    cut.answeredAt = Math.max(earliest, ...[...others, ...moveIns].filter((at) => at <= latest));
  }
  for (const one of worked) if (one.disconnect) workInOrder(one, one.disconnect);
  return placed;
}
