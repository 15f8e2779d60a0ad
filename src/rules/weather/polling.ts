import { formatForPeople } from '../../market/central-time.js';
import { hour, type Instant } from '../../market/dates.js';

/** What a book keeps while its weather is being polled. */
export interface Polling {
  /** When every page of alerts was last read and recorded. */
  readAt: Instant | null;
  /** Why the last try failed, if it did. */
  failure?: string;
}

export const pollingName = 'weather';

const freshFor = 6 * hour;

/** A sentence, or null if the weather is known or is not being polled. A time far ahead came from a wrong clock. */
export function whyUnknown(polling: Polling | null, now: Instant): string | null {
  if (!polling || (polling.readAt !== null && Math.abs(now - polling.readAt) < freshFor)) return null;
  return polling.readAt === null
    ? 'The weather has never been read.'
    : `The weather has not been read since ${formatForPeople(polling.readAt)}.`;
}
