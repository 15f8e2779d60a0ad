/** A calendar date, `YYYY-MM-DD`. Dates compare as text. */
export type IsoDate = string;
/** Milliseconds since the Unix epoch. */
export type Instant = number;

export const minute = 60_000;
export const hour = 60 * minute;
export const day = 24 * hour;
export const friday = 5;

/** Caches a function of a date or a day. Few differ in real traffic; the cap is for traffic that is not real. */
export function cached<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined) {
      if (values.size >= 20_000) values.clear();
      values.set(key, (value = compute(key)));
    }
    return value;
  };
}

/** Days since 1970-01-01. */
export const dayNumber = cached((date: IsoDate): number => Date.parse(`${date}T00:00:00Z`) / day);
export const dateOfDay = cached((days: number): IsoDate => new Date(days * day).toISOString().slice(0, 10));

/** Years outside 1900 to 2999 are slips of the pen, and would overflow the calendar's arithmetic. */
export function isDate(text: string): boolean {
  if (!/^(19|2\d)\d\d-\d\d-\d\d$/.test(text)) return false;
  const days = dayNumber(text);
  return !Number.isNaN(days) && dateOfDay(days) === text;
}

export const addDays = (date: IsoDate, days: number): IsoDate => dateOfDay(dayNumber(date) + days);
/** 0 is Sunday. */
export const weekday = (date: IsoDate): number => (((dayNumber(date) + 4) % 7) + 7) % 7;
export const isWeekend = (date: IsoDate): boolean => weekday(date) % 6 === 0;
export const laterDate = (a: IsoDate, b: IsoDate): IsoDate => (a > b ? a : b);

/** Orders text by code unit, so that no host's locale can change a result. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
