import { addDays, cached, weekday, type IsoDate } from './dates.js';

const monday = 1;
const thursday = 4;

function firstOnOrAfter(date: IsoDate, wanted: number): IsoDate {
  return addDays(date, (wanted - weekday(date) + 7) % 7);
}

/** A Saturday holiday is observed on Friday, and a Sunday one on Monday. */
function observed(date: IsoDate): IsoDate {
  return addDays(date, weekday(date) === 6 ? -1 : weekday(date) === 0 ? 1 : 0);
}

/** When both Christmas days would be observed on one weekday, the other moves on in the same direction. */
function christmas(year: number): IsoDate[] {
  const [eve, feast] = [observed(`${year}-12-24`), observed(`${year}-12-25`)];
  if (eve !== feast) return [eve, feast];
  return weekday(feast) === monday ? [feast, addDays(feast, 1)] : [addDays(eve, -1), eve];
}

/** The market's holidays that fall in a year. New Year's Day can be observed on the 31st of December. */
export const marketHolidays = cached((year: number): readonly IsoDate[] => {
  const thanksgiving = firstOnOrAfter(`${year}-11-22`, thursday);
  return [
    observed(`${year}-01-01`),
    firstOnOrAfter(`${year}-01-15`, monday),
    firstOnOrAfter(`${year}-05-25`, monday),
    observed(`${year}-07-04`),
    firstOnOrAfter(`${year}-09-01`, monday),
    thanksgiving,
    addDays(thanksgiving, 1),
    ...christmas(year),
    observed(`${year + 1}-01-01`),
  ].filter((date) => date.startsWith(`${year}-`));
});
