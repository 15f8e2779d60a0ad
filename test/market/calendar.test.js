import { describe, expect, it } from 'vitest';
import { formatInstant, parseInstant } from '../../src/market/central-time.js';
import { marketHolidays } from '../../src/market/holidays.js';
import { Market } from '../../src/market/market.js';

describe('Central time', () => {
  it.each([
    ['2026-01-15T08:00', '2026-01-15T14:00:00.000Z'],
    ['2026-07-15T08:00', '2026-07-15T13:00:00.000Z'],
    ['2026-03-08T01:59', '2026-03-08T07:59:00.000Z'],
    ['2026-03-08T02:30', '2026-03-08T08:30:00.000Z'],
    ['2026-03-08T03:00', '2026-03-08T08:00:00.000Z'],
    ['2026-11-01T01:30', '2026-11-01T06:30:00.000Z'],
    ['2026-11-01T02:00', '2026-11-01T08:00:00.000Z'],
    ['2001-03-20T08:00', '2001-03-20T14:00:00.000Z'],
    ['2026-03-02', '2026-03-02T06:00:00.000Z'],
    ['2026-03-02T08:00Z', '2026-03-02T08:00:00.000Z'],
    ['2026-03-02 08:00:05.25+0530', '2026-03-02T02:30:05.250Z'],
  ])('reads %s as %s', (text, utc) => {
    expect(new Date(parseInstant(text)).toISOString()).toBe(utc);
  });

  it('tells apart the two times at which the clock shows 01:30', () => {
    const instants = ['2026-11-01T06:30Z', '2026-11-01T07:30Z'].map(Date.parse);
    expect(instants.map(formatInstant)).toEqual(['2026-11-01T01:30:00-05:00', '2026-11-01T01:30:00-06:00']);
  });

  it.each(['2026-02-30', '3/2/2026', '2026-03-02T24:00', 'now', '', '0026-03-02'])('refuses "%s"', (text) => {
    expect(parseInstant(text)).toBeNull();
  });
});

describe('holidays', () => {
  it.each([
    [2026, '01-01 01-19 05-25 07-03 09-07 11-26 11-27 12-24 12-25'],
    // Christmas and the next New Year's Day are Saturdays.
    [2027, '01-01 01-18 05-31 07-05 09-06 11-25 11-26 12-23 12-24 12-31'],
    // Christmas Eve is a Sunday, and New Year's Day was observed the year before.
    [2028, '01-17 05-29 07-04 09-04 11-23 11-24 12-25 12-26'],
    [2033, '01-17 05-30 07-04 09-05 11-24 11-25 12-23 12-26'],
  ])('of %i', (year, days) => {
    expect(marketHolidays(year)).toEqual(days.split(' ').map((day) => `${year}-${day}`));
  });

  it("are replaced by a TDSP's own, for that TDSP and year only", () => {
    const market = new Market({ tdsps: { 957877905: { holidays: ['2026-04-03'] } } });
    const days = ['2026-04-03', '2026-01-19', '2027-01-18'];
    expect(days.map(market.tdsp('957877905').calendar.isHoliday)).toEqual([true, false, true]);
    expect(days.map(market.tdsp('103994067').calendar.isHoliday)).toEqual([false, true, true]);
  });
});

it.each([
  ['2026-03-02', 3, '2026-03-05'],
  ['2026-03-06', 1, '2026-03-09'],
  ['2026-03-07', 1, '2026-03-10'],
  ['2026-11-25', 1, '2026-11-30'],
  ['2026-05-22', 1, '2026-05-26'],
  ['2026-12-30', 2, '2027-01-04'],
])('from %s, %i business days end on %s', (from, days, end) => {
  expect(new Market().tdsp('007929441').calendar.addBusinessDays(from, days)).toBe(end);
});
