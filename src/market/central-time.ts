import {
  addDays,
  cached,
  dateOfDay,
  day,
  dayNumber,
  hour,
  isDate,
  minute,
  type Instant,
  type IsoDate,
} from './dates.js';

let zone: Intl.DateTimeFormat | undefined;

function askOffset(at: Instant): number {
  zone ??= new Intl.DateTimeFormat('en-US', { timeZone: 'America/Chicago', timeZoneName: 'longOffset' });
  return -hour * Number(/GMT[-\u2212](\d+)/.exec(zone.format(at))?.[1]);
}

const offsetAtStartOfDay = cached((days: number): number => askOffset(days * day));
const offsetInHour = cached((hours: number): number => askOffset(hours * hour));

/** Central time's offset from UTC. Only the two days of a clock change need asking twice. */
function offsetAt(at: Instant): number {
  const days = Math.floor(at / day);
  const offset = offsetAtStartOfDay(days);
  return offset === offsetAtStartOfDay(days + 1) ? offset : offsetInHour(Math.floor(at / hour));
}

/**
 * The instant of a Central date and time, given as `HH:MM` or `HH:MM:SS`.
 * A time that happens twice is the first; one that the clocks skip moves on an hour.
 */
export function centralInstant(date: IsoDate, time = '00:00'): Instant {
  const sinceMidnight = +time.slice(0, 2) * hour + +time.slice(3, 5) * minute + +time.slice(6, 8) * 1000;
  const wall = dayNumber(date) * day + sinceMidnight;
  const inSummer = wall + 5 * hour;
  return offsetAt(inSummer) === -5 * hour ? inSummer : wall + 6 * hour;
}

export const startOfDay = cached((date: IsoDate): Instant => centralInstant(date));
/** The midnight that ends a date, which is where a deadline in days falls. */
export const midnightAfter = (date: IsoDate): Instant => centralInstant(addDays(date, 1));
/** The last second that still belongs to a date. */
export const endOfDay = (date: IsoDate): Instant => midnightAfter(date) - 1000;

export const centralDate = (at: Instant): IsoDate => dateOfDay(Math.floor((at + offsetAt(at)) / day));

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** `HH:MM:SS` on a Central clock. */
export function centralTime(at: Instant): string {
  const seconds = Math.floor(((((at + offsetAt(at)) % day) + day) % day) / 1000);
  const minutes = Math.floor(seconds / 60);
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}:${twoDigits(seconds % 60)}`;
}

/** ISO 8601 with Central time's offset. */
export function formatInstant(at: Instant): string {
  return `${centralDate(at)}T${centralTime(at)}-${twoDigits(-offsetAt(at) / hour)}:00`;
}

/** `2026-03-03 09:19`, for people. */
export const formatForPeople = (at: Instant): string => `${centralDate(at)} ${centralTime(at).slice(0, 5)}`;

const isoDateTime =
  /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)([.,]\d+)?\s?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Reads an ISO 8601 date or date-time. With no offset it is Central time. Null if it is neither. */
export function parseInstant(value: string | Date): Instant | null {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? null : parseInstant(value.toISOString());
  const [, date, time, fraction, offset] = isoDateTime.exec(String(value).trim()) ?? [];
  if (date === undefined || !isDate(date)) return null;
  const milliseconds = fraction ? Number(fraction.slice(1, 4).padEnd(3, '0')) : 0;
  if (offset === undefined) return centralInstant(date, time) + milliseconds;
  const zoneName = offset.toUpperCase().replace(/^([+-]\d\d):?(\d\d)?$/, (_, h: string, m?: string) => {
    return `${h}:${m ?? '00'}`;
  });
  const at = Date.parse(`${date}T${time}${zoneName}`);
  return Number.isNaN(at) ? null : at + milliseconds;
}

export const formatIfKnown = (at: Instant | null): string | null => (at === null ? null : formatInstant(at));
