import { centralInstant, endOfDay, startOfDay } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { isNonPayDisconnect, isReconnect } from '../../market/purposes.js';
import type { OrderSummary } from '../orders/order-summary.js';

/** When completed work was done, as nearly as its response says. */
export interface WorkTime {
  earliest: Instant;
  latest: Instant;
}

export function workTimeOf(order: OrderSummary): WorkTime {
  const { completedDate, completedTime } = order;
  if (completedDate && completedTime) {
    const at = centralInstant(completedDate, completedTime);
    return { earliest: at, latest: at };
  }
  const date = completedDate ?? order.answeredOn ?? order.date;
  // With no date at all, doubt counts toward the dark: the reconnect as early as it can be, the disconnect late.
  const first = completedDate === null && isReconnect(order.purpose) ? order.date : date;
  return { earliest: startOfDay(first), latest: endOfDay(date) };
}

/** Without times, or on a tie, a reconnect follows its own disconnect. */
export function wasWorkedBefore(reconnect: OrderSummary, disconnect: OrderSummary): boolean {
  if (disconnect.completedDate === null) return false;
  // A response reports no work after its own date, so that date can tell where the work's is missing.
  const datesAgree = disconnect.completedDate <= (disconnect.answeredOn ?? '');
  if (reconnect.completedDate === null && !datesAgree) return false;
  return workTimeOf(reconnect).latest < workTimeOf(disconnect).earliest;
}

/** How many items pass a test that holds for a leading run of a sorted list. */
export function countLeading<T>(sorted: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The times at which a premise's power came back, by a reconnect or some other way. */
export class Restorations {
  private readonly byReconnect: Instant[];
  /** For each non-pay code, the day of the last one that was worked. The power must have been on by then. */
  private readonly cutAgainOn = new Map<string, Instant>();

  /** @param energized - When the back end says that power came back. Each list has its earliest first. */
  constructor(
    disconnects: readonly OrderSummary[],
    reconnects: readonly OrderSummary[],
    private readonly energized: readonly Instant[],
  ) {
    for (const { status, purpose, date, completedDate, answeredOn } of disconnects) {
      const wasWorked = status === 'completed' && date <= (completedDate ?? answeredOn ?? '');
      if (wasWorked && isNonPayDisconnect(purpose)) this.cutAgainOn.set(purpose, startOfDay(date));
    }
    const completed = reconnects.filter(({ status }) => status === 'completed');
    this.byReconnect = completed.map((order) => workTimeOf(order).earliest).sort((a, b) => a - b);
  }

  /** Whether power came back after a completed disconnect, and before a given time. */
  follow(disconnect: OrderSummary, before = Infinity): boolean {
    const { earliest, latest } = workTimeOf(disconnect);
    const cutAgain = this.cutAgainOn.get(disconnect.purpose) ?? -Infinity;
    if (cutAgain > latest && cutAgain < before) return true;
    const last = (times: readonly Instant[]): Instant =>
      times[countLeading(times, (at) => at < before) - 1] ?? -Infinity;
    return last(this.byReconnect) > latest || last(this.energized) >= earliest;
  }
}
