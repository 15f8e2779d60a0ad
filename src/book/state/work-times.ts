import { centralInstant, endOfDay, startOfDay } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { isReconnect } from '../../market/purposes.js';
import type { OrderSummary } from './order-summary.js';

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
  if (reconnect.completedDate === null || disconnect.completedDate === null) return false;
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

  /** @param energized - When the back end says that power came back, earliest first. */
  constructor(
    reconnects: readonly OrderSummary[],
    private readonly energized: readonly Instant[],
  ) {
    const completed = reconnects.filter(({ status }) => status === 'completed');
    this.byReconnect = completed.map((order) => workTimeOf(order).earliest).sort((a, b) => a - b);
  }

  /** Whether power came back after a completed disconnect, and before a given time. */
  follow(disconnect: OrderSummary, before = Infinity): boolean {
    if (this.byReconnect.length + this.energized.length === 0) return false;
    const { earliest, latest } = workTimeOf(disconnect);
    const last = (times: readonly Instant[]): Instant =>
      times[countLeading(times, (at) => at < before) - 1] ?? -Infinity;
    return last(this.byReconnect) > latest || last(this.energized) >= earliest;
  }
}
