import { countyKey } from '../../market/counties.js';
import { addDays, dayNumber, type IsoDate } from '../../market/dates.js';
import type { StoredMoratorium } from './stored-facts.js';

/** A moratorium is held against the disconnects that were requested for up to this many days before it. */
export const daysInReachOfMoratorium = 28;

/** A heat moratorium lasts for two days after its advisory (PUCT 25.483(j)(1)(B)). */
export const lastDayOf = ({ to, cause }: StoredMoratorium): IsoDate =>
  cause === 'heat' ? addDays(to, 2) : to;

const weekOf = (date: IsoDate): number => Math.floor(dayNumber(date) / 7);
const keyOfWeek = (county: string, week: number): string => `c:${countyKey(county)}:${week}`;

/** Our own disconnects are filed by county and week, so that a new moratorium finds them. */
export const keyOfDisconnectIn = (county: string, date: IsoDate): string => keyOfWeek(county, weekOf(date));

export function keysInReachOf(moratorium: StoredMoratorium): string[] {
  const first = weekOf(addDays(moratorium.from, -daysInReachOfMoratorium));
  const length = weekOf(lastDayOf(moratorium)) - first + 1;
  return Array.from({ length }, (_, index) => keyOfWeek(moratorium.county, first + index));
}
