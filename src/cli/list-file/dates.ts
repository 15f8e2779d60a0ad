import { centralDate, parseInstant } from '../../market/central-time.js';
import { isDate } from '../../market/dates.js';
import { instantIn, isCentral } from './zones.js';

const months = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const weekday = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const dateForms = [
  /^(?<year>\d{4})[-/.]?(?<month>\d\d)[-/.]?(?<day>\d\d)(\.0+|000000)?$/,
  /^(?<year>\d{4})[-/.](?<month>\d\d?|[a-z]{3})[-/.](?<day>\d\d?)$/,
  /^(?<month>\d\d?)[-/.](?<day>\d\d?)[-/.](?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3})[a-z]*\.?[- ](?<day>\d\d?)(st|nd|rd|th)?,?[- ](?<year>\d{4})$/,
  /^(?<day>\d\d?)[-/ ]?(?<month>[a-z]{3})[a-z]*[-/ ]?(?<year>\d{4}|\d\d)$/,
];
const half = String.raw`(?<half>[ap])(\.? ?m)?\.?(?![a-z])`;
const zone = String.raw` ?(?<zone>[-+(a-z].{0,40})?$`;
const before = String.raw`(,? (at |@ |- )?|[-t:_])`;
const timeForms = [
  String.raw`${before}(?<hour>\d\d?)[:.](?<minute>\d\d)([:.](?<second>\d\d)([.,:]\d+)?)? ?(${half})?${zone}`,
  String.raw`${before}(?<hour>\d\d?) ?${half}${zone}`,
  String.raw`(?<=^\d{8}|^\d{4}-\d\d-\d\d)[ t_]?(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)?(\.\d+)?${zone}`,
].map((form) => new RegExp(form));

/** What a cell says of when. Its time is `HH:MM:SS`, and neither that nor its date need exist. */
export interface DateParts {
  date?: string;
  time?: string;
  zone?: string;
}

export const midnight = '00:00:00';

export const isDayFirst = (text: string): boolean =>
  /^([a-z]+\.?,? )?(1[3-9]|2\d|3[01])([-/.])(0?[1-9]|1[0-2])\3(\d{4}|\d\d)(?!\d)/i.test(text);

function dateIn(text: string): string | undefined {
  const { year, month = '', day = '' } = dateForms.map((form) => form.exec(text)?.groups).find(Boolean) ?? {};
  const number = months.indexOf(month) + 1 || Number(month);
  return year && number <= 12
    ? `${year.padStart(4, '20')}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}`
    : undefined;
}

/** What databases and spreadsheets store when they are given no date. */
export const noDate = /^(0000-00-00|0001-01-01|1753-01-01|1899-12-3[01]|1900-01-0[01]|1970-01-01)$/;

export function partsOf(cell: string): DateParts {
  const text = cell.toLowerCase().replace(/\s+/g, ' ').replace(weekday, '');
  const whole = dateIn(text);
  if (whole) return { date: whole };
  for (const form of timeForms) {
    const found = form.exec(text);
    const date = found && dateIn(text.slice(0, found.index));
    if (!date) continue;
    const { hour, minute = '00', second = '00', half, zone } = found.groups ?? {};
    if (half && Number(hour) > (half === 'p' ? 23 : 12)) return {};
    const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
    return { date, time: `${String(hours).padStart(2, '0')}:${minute}:${second}`, zone };
  }
  return {};
}

/**
 * A date as people in the US and their databases write it, as YYYY-MM-DD. What is no date comes back as it is.
 * Null if its time and zone leave the day in doubt.
 */
export function toDate(cell: string): string | null {
  const { date, time = midnight, zone } = partsOf(cell);
  if (!date) return cell;
  if (noDate.test(date)) return '';
  // Midnight is how a database writes a bare date, whatever zone it adds.
  if (!zone || isCentral(zone) || time === midnight || !isDate(date)) return date;
  const instant = instantIn(zone, date, time);
  return !Number.isNaN(instant) && centralDate(instant) === date ? date : null;
}

/** The same with its time, in ISO 8601. It is Central time unless it names a zone. */
export function toDateTime(cell: string): string {
  if (parseInstant(cell) !== null && !noDate.test(cell.slice(0, 10))) return cell;
  const { date, time, zone = 'ct' } = partsOf(cell);
  if (date && noDate.test(date)) return '';
  if (!date || !isDate(date)) return cell;
  if (!time) return date;
  const [local, instant] = [`${date}T${time}`, instantIn(zone, date, time)];
  if (Number.isNaN(instant)) return cell;
  return instant === parseInstant(local) ? local : new Date(instant).toISOString();
}
