import { countiesAt, countyKey } from '../../market/counties.js';
import { addDays, dayNumber, type IsoDate } from '../../market/dates.js';
import type { StoredMoratorium } from './stored-facts.js';

/** A moratorium is held against the disconnects that were requested for up to this many days before it. */
export const daysInReachOfMoratorium = 28;

/** A heat moratorium lasts for two days after its advisory (PUCT 25.483(j)(1)(B)). */
export const lastDayOf = ({ to, cause }: StoredMoratorium): IsoDate =>
  cause === 'heat' ? addDays(to, 2) : to;

const weekOf = (date: IsoDate): number => Math.floor(dayNumber(date) / 7);
const yearOf = (date: IsoDate): number => Number(date.slice(0, 4));
const spanOf = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** Disconnects are filed by county and week, so that a new moratorium finds them. */
export const keysOfDisconnectAt = (place: string | null, date: IsoDate): string[] =>
  countiesAt(place).map((county) => `c:${county}:${weekOf(date)}`);

const firstInReachOf = ({ from }: StoredMoratorium): IsoDate => addDays(from, -daysInReachOfMoratorium);

export const keysInReachOf = (moratorium: StoredMoratorium): string[] =>
  spanOf(weekOf(firstInReachOf(moratorium)), weekOf(lastDayOf(moratorium))).map(
    (week) => `c:${countyKey(moratorium.county)}:${week}`,
  );

/** A summer has thousands of moratoriums, so they are filed by county and by week, and no one reads them all. */
export const weatherKeys = {
  all: 'moratoriums',
  retractions: 'moratoriums:retracted',
  in: (county: string, year: number) => `moratoriums:${county}:${year}`,
  during: (week: number) => `moratoriums:${week}`,
} as const;

export const keysOfMoratorium = (moratorium: StoredMoratorium): string[] => [
  ...spanOf(yearOf(firstInReachOf(moratorium)), yearOf(lastDayOf(moratorium))).map((year) =>
    weatherKeys.in(countyKey(moratorium.county), year),
  ),
  ...spanOf(weekOf(moratorium.from), weekOf(lastDayOf(moratorium))).map(weatherKeys.during),
];

/** Where the moratoriums are that can reach a disconnect. */
export const keysOfWeatherAt = (place: string | null, date: IsoDate): string[] =>
  countiesAt(place).map((county) => weatherKeys.in(county, yearOf(date)));

/** Where those are that are in force on some days: at a place, or anywhere if that is not known. */
export const keysOfWeatherOn = (place: string | null, dates: readonly IsoDate[]): string[] => [
  weatherKeys.retractions,
  ...dates.flatMap((date) =>
    countiesAt(place).length > 0 ? keysOfWeatherAt(place, date) : weatherKeys.during(weekOf(date)),
  ),
];
