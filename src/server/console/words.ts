import { centralDate, formatForPeople } from '../../market/central-time.js';
import { weekday, type Instant, type IsoDate } from '../../market/dates.js';
import type { Order } from '../../rules/orders/order.js';

const weekdays = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

/** `Fri 2026-03-06`. So many rules turn on the day of the week that it is always shown. */
export const dayWords = (date: IsoDate): string => `${weekdays[weekday(date)]} ${date}`;

/** `Fri 2026-03-06 08:00`, in Central time. */
export const timeWords = (at: Instant): string =>
  `${weekdays[weekday(centralDate(at))]} ${formatForPeople(at)}`;

export const numberWords = (number: number): string => number.toLocaleString('en-US');

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `disconnectStillLive` as `Disconnect still live`. */
export const nameWords = (name: string): string =>
  capitalized(
    name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/\bmove (?=in|out)/, 'move-'),
  );

export function workedWords({ completedAt, completedDate }: Order): string | null {
  return completedAt ? timeWords(Date.parse(completedAt)) : completedDate && dayWords(completedDate);
}

/** An ESI ID, a reference or a code as people paste it: in groups, in lower case, or after our CSV's apostrophe. */
export const plainId = (text: string): string => text.replace(/^'|[\s\p{Cf}\p{Pd}]/gu, '').toUpperCase();
