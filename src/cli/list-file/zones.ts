import { centralInstant, centralTime } from '../../market/central-time.js';
import { cached, hour, minute, type Instant, type IsoDate } from '../../market/dates.js';
import { lookUp } from '../../market/purposes.js';

const hoursAheadOfUtc = { z: 0, utc: 0, gmt: 0, est: -5, edt: -4, mst: -7, mdt: -6, pst: -8, pdt: -7 };
const regions: Readonly<Record<string, string>> = {
  e: 'America/New_York',
  m: 'America/Denver',
  p: 'America/Los_Angeles',
};
const spelledOut = String.raw`(?: (?:standard|daylight|prevailing))?(?: time)?`;
const central = new RegExp(`^(c[sdp]?t|(central|local)${spelledOut}|america/chicago|us/central)$`);
const otherRegion = new RegExp(`^([emp]t|(eastern|mountain|pacific)${spelledOut})$`);
const offset = /^(?:utc|gmt)? ?([-+])(\d\d?):?(\d\d)?$/;

/** The ways in which a heading names a zone, in lower case. */
export const zoneInHeading = String.raw`(?:utc|gmt)(?: ?[-+][\d:]+)?|[cemp][sd]?t|(?:central|eastern|mountain|pacific|local)${spelledOut}|(?:america|us)/\w+`;

const plain = (zone: string): string =>
  zone
    .toLowerCase()
    .replace(/[()[\]]/g, '')
    .trim();

export const isCentral = (zone: string): boolean => central.test(plain(zone));

const clockOf = cached((timeZone: string): Intl.DateTimeFormat | null => {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return null;
  }
});

/** NaN for a zone that we do not know. A bare abbreviation such as IST names several, so it is not looked up. */
function aheadOfUtc(zone: string, at: Instant): number {
  const [, sign, hours, minutes = 0] = offset.exec(zone) ?? [];
  if (sign) return (sign === '-' ? -1 : 1) * (Number(hours) * hour + Number(minutes) * minute);
  const region = otherRegion.test(zone) ? regions[zone.charAt(0)] : zone.includes('/') && zone;
  if (!region) return (lookUp(hoursAheadOfUtc, zone) ?? NaN) * hour;
  const name = clockOf(region)?.format(at).split(' ').at(-1) ?? '';
  return aheadOfUtc(name.toLowerCase().replace('\u2212', '-'), at);
}

/** The instant of a date and an `HH:MM:SS` in a zone. NaN if any of them is none. */
export function instantIn(given: string, date: IsoDate, time: string): Instant {
  const [zone, wall] = [plain(given), Date.parse(`${date}T${time}Z`)];
  if (Number.isNaN(wall)) return NaN;
  if (central.test(zone)) {
    // People write CST all year, so it decides only the hour that happens twice.
    const first = centralInstant(date, time);
    return /^cst$|standard/.test(zone) && centralTime(first + hour) === time ? first + hour : first;
  }
  const guess = wall - aheadOfUtc(zone, wall);
  return Number.isNaN(guess) ? NaN : wall - aheadOfUtc(zone, guess);
}
