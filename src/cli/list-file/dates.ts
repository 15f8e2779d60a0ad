import { centralDate, parseInstant } from '../../market/central-time.js';
import { isDate } from '../../market/dates.js';
import { lookUp } from '../../market/purposes.js';

const months = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const weekday = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const dateForms = [
  /^(?<year>\d{4})[-/.]?(?<month>\d\d)[-/.]?(?<day>\d\d)(\.0+|000000)?$/,
  /^(?<year>\d{4})[-/.](?<month>\d\d?|[a-z]{3})[-/.](?<day>\d\d?)$/,
  /^(?<month>\d\d?)[-/.](?<day>\d\d?)[-/.](?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3})[a-z]*\.?[- ](?<day>\d\d?)(st|nd|rd|th)?,?[- ](?<year>\d{4})$/,
  /^(?<day>\d\d?)[-/ ]?(?<month>[a-z]{3})[a-z]*[-/ ]?(?<year>\d{4}|\d\d)$/,
];
const timeOfDay =
  /(,? |[-t:])(?<hour>\d\d?)[:.](?<minute>\d\d)([:.](?<second>\d\d)([.,:]\d+)?)? ?(?<half>[ap]m)? ?(?<zone>(utc|gmt)?[-+]\d\d?(:?\d\d)?|[a-z][a-z/_]*)?$/;

const zoneHours = {
  z: 0,
  utc: 0,
  gmt: 0,
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};
const centralZone = /^(c[sd]?t|america\/chicago|us\/central)$/;

function minutesAheadOfUtc(zone: string): number {
  const [, sign, hours, minutes = 0] = /([-+])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (!sign) return (lookUp(zoneHours, zone) ?? NaN) * 60;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

const hourOf = ({ hour, half }: Partial<Record<string, string>>): number =>
  half ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour);

/** Midnight is how a database writes a bare date, whatever zone it adds. */
function mayBeAnotherDayInTexas(date: string, time: Partial<Record<string, string>>): boolean {
  const { minute, second = 0, zone } = time;
  const minutes = hourOf(time) * 60 + Number(minute);
  if (!zone || centralZone.test(zone) || minutes + Number(second) === 0) return false;
  const instant = Date.parse(date) + (minutes - minutesAheadOfUtc(zone)) * 60_000;
  return Number.isNaN(instant) || centralDate(instant) !== date;
}

export const isDayFirst = (text: string): boolean =>
  /^(1[3-9]|2\d|3[01])[-/.](0?[1-9]|1[0-2])[-/.]\d{4}\b/.test(text);

function dateIn(text: string): string | undefined {
  const { year, month = '', day = '' } = dateForms.map((form) => form.exec(text)?.groups).find(Boolean) ?? {};
  const number = months.indexOf(month) + 1 || Number(month);
  return year && number <= 12
    ? `${year.padStart(4, '20')}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}`
    : undefined;
}

/** What databases and spreadsheets store when they are given no date. */
const noDate = /^(0000-00-00|0001-01-01|1753-01-01|1899-12-3[01]|1900-01-0[01]|1970-01-01)$/;

function partsOf(cell: string): { date?: string; time?: Partial<Record<string, string>> } {
  const text = cell.toLowerCase().replace(/\s+/g, ' ').replace(weekday, '');
  const [whole, time] = [dateIn(text), timeOfDay.exec(text)];
  return whole ? { date: whole } : { date: dateIn(text.slice(0, time?.index)), time: time?.groups };
}

/**
 * A date as people in the US and their databases write it, as YYYY-MM-DD. What is no date comes back as it is.
 * Null if its time and zone leave the day in doubt.
 */
export function toDate(cell: string): string | null {
  const { date, time } = partsOf(cell);
  if (!date) return cell;
  if (noDate.test(date)) return '';
  return time && isDate(date) && mayBeAnotherDayInTexas(date, time) ? null : date;
}

/** The same with its time, in ISO 8601. It is Central time unless it names a zone. */
export function toDateTime(cell: string): string {
  if (parseInstant(cell) !== null && !noDate.test(cell.slice(0, 10))) return cell;
  const { date, time } = partsOf(cell);
  if (!date || noDate.test(date)) return date ? '' : cell;
  if (!time) return date;
  const { minute, second = '00', zone = 'ct' } = time;
  const local = `${date}T${String(hourOf(time)).padStart(2, '0')}:${minute}:${second}`;
  if (centralZone.test(zone)) return local;
  const instant = Date.parse(`${local}Z`) - minutesAheadOfUtc(zone) * 60_000;
  return Number.isNaN(instant) ? cell : new Date(instant).toISOString();
}
