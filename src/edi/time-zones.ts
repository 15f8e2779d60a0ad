import { centralDate, centralInstant, centralTime } from '../market/central-time.js';
import { hour, type IsoDate } from '../market/dates.js';
import { lookUp } from '../market/purposes.js';

/** X12's codes for a fixed offset from UTC, in hours. 01 to 12 are east of it, and 13 to 24 count back from −12. */
const offsets: Readonly<Record<string, number>> = {
  ...{
    UT: 0,
    GM: 0,
    TD: -3,
    TS: -4,
    ED: -4,
    ES: -5,
    MD: -6,
    MS: -7,
    PD: -7,
    PS: -8,
    AD: -8,
    AS: -9,
    HD: -9,
    HS: -10,
    HT: -10,
  },
  ...Object.fromEntries(
    Array.from({ length: 24 }, (_, n) => [String(n + 1).padStart(2, '0'), n < 12 ? n + 1 : n - 24]),
  ),
};

/** Zones that change their clocks when Central does, by their hours ahead of it. Senders write CS all year. */
const hoursAhead: Readonly<Record<string, number>> = {
  CT: 0,
  CS: 0,
  CD: 0,
  LT: 0,
  TT: 2,
  ET: 1,
  MT: -1,
  PT: -2,
  AT: -3,
};

/** A date and time in the zone that an X12 time code names, in Central time. Null for a code that we do not know. */
export function inCentralTime(
  date: IsoDate,
  time: string,
  zone: string,
): { date: IsoDate; time: string } | null {
  const [offset, ahead] = [lookUp(offsets, zone), lookUp(hoursAhead, zone)];
  if (ahead === 0) return { date, time };
  const at =
    ahead === undefined
      ? Date.parse(`${date}T${time}Z`) - (offset ?? NaN) * hour
      : centralInstant(date, time) - ahead * hour;
  return Number.isNaN(at) ? null : { date: centralDate(at), time: centralTime(at) };
}
