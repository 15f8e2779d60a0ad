import { addDays, cached, isWeekend, type IsoDate } from './dates.js';
import { marketHolidays } from './holidays.js';

/** Retail Business Days, for the market or for one TDSP. */
export class Calendar {
  readonly isHoliday: (date: IsoDate) => boolean;
  private readonly counter = cached((count: number) => cached((from: IsoDate) => this.countOn(from, count)));

  /**
   * @param replacements - Lists of holidays. The first that names a year replaces the market's for that year.
   * @param countFromBusinessDay - Whether a count that starts on a day off takes the next business day as day 0.
   */
  constructor(
    replacements: readonly (readonly IsoDate[])[] = [],
    private readonly countFromBusinessDay = true,
  ) {
    this.isHoliday = cached((date) => {
      const year = date.slice(0, 4);
      const own = replacements.find((list) => list.some((holiday) => holiday.startsWith(year)));
      return (own ?? marketHolidays(Number(year))).includes(date);
    });
  }

  isBusinessDay(date: IsoDate): boolean {
    return !isWeekend(date) && !this.isHoliday(date);
  }

  businessDayOnOrAfter(date: IsoDate): IsoDate {
    return this.isBusinessDay(date) ? date : this.nextBusinessDay(date);
  }

  nextBusinessDay(date: IsoDate): IsoDate {
    return this.step(date, 1);
  }

  previousBusinessDay(date: IsoDate): IsoDate {
    return this.step(date, -1);
  }

  addBusinessDays(from: IsoDate, count: number): IsoDate {
    return this.counter(count)(from);
  }

  private countOn(from: IsoDate, count: number): IsoDate {
    let date = this.countFromBusinessDay ? this.businessDayOnOrAfter(from) : from;
    for (let left = count; left > 0; left--) date = this.nextBusinessDay(date);
    return date;
  }

  /** Whether a holiday comes before the next business day, as it does on the Friday before a Monday holiday. */
  precedesHoliday(date: IsoDate): boolean {
    for (let next = addDays(date, 1); !this.isBusinessDay(next); next = addDays(next, 1)) {
      if (this.isHoliday(next)) return true;
    }
    return false;
  }

  private step(from: IsoDate, direction: number): IsoDate {
    let date = addDays(from, direction);
    while (!this.isBusinessDay(date)) date = addDays(date, direction);
    return date;
  }
}
