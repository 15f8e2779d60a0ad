import { centralDate } from '../../market/central-time.js';
import { dayNumber, type Instant, type IsoDate } from '../../market/dates.js';

const daysAhead = { usual: 30, most: 365 };

/** A slip in the year would leave an order pending unseen, and in the way of the right one. */
export function doubtOfFarDate(
  date: IsoDate | null,
  now: Instant,
): { isRefused: boolean; message: string } | null {
  const days = date === null ? 0 : dayNumber(date) - dayNumber(centralDate(now));
  if (days <= daysAhead.usual) return null;
  return days > daysAhead.most
    ? {
        isRefused: true,
        message: `${date} is over the limit of ${daysAhead.most} days ahead. Check its year.`,
      }
    : {
        isRefused: false,
        message: `${date} is over ${daysAhead.usual} days ahead. Check its month and year.`,
      };
}
