import { cached } from '../../market/dates.js';
import { letters, type Column } from './headings.js';
import { zoneInHeading } from './zones.js';

const endsInZone = new RegExp(String.raw`^(?<name>.+?)[ _,([-]*(in )?(?<zone>${zoneInHeading})[)\] ]*$`);
const beginsWithZone = /^(?<zone>utc|gmt)(?<name>.+)$/;
/** "Zone" alone may as well be a load zone. */
const zoneHeading = /^(payment|paid(at)?|event)?(timezone|tz|(utc|gmt|tz|timezone)offset)(name|id|code)?$/;
const timeHeading = /^(payment|paid|posted|received|event)?time(ofday)?$|^timepaid$/;

/** What a date or a time is of: "payment" for both "Date Paid" and "Payment Time". */
const subjectOf = (name: string): string =>
  /pa(yment|id)/.test(name) ? 'payment' : (/posted|received|event/.exec(name)?.[0] ?? '');

const splitZone = cached((heading: string): { name?: string; zone?: string } => {
  const text = heading.slice(0, 100).trim().toLowerCase();
  return (endsInZone.exec(text) ?? beginsWithZone.exec(text))?.groups ?? {};
});

/**
 * Reads headings as `columnsOf` does, and also those that give part of a date: a zone in a heading, a column of
 * zones, and a column of times beside the dates of `timedField`.
 */
export function withDateParts<Field extends string>(
  columnsOf: (headings: readonly string[]) => Column<Field>[],
  dateFields: readonly Field[],
  timedField?: Field,
): (headings: readonly string[]) => Column<Field>[] {
  const fieldOf = cached((heading: string) => columnsOf([heading])[0]?.field ?? null);
  const isTime = (name: string): boolean => timedField !== undefined && timeHeading.test(letters(name));
  const withoutZone = cached((heading: string): { name: string; zone?: string } => {
    const { name = '', zone } = fieldOf(heading) ? {} : splitZone(heading);
    return dateFields.some((field) => field === fieldOf(name)) ? { name, zone } : { name: heading };
  });

  return (headings) => {
    const split = headings.map((heading) => withoutZone(heading));
    const names = split.map(({ name }) => name);
    // With no column of dates, a column of times must hold the dates too.
    const hasDates = names.some((name) => fieldOf(name) === timedField && !isTime(name));
    const columns = columnsOf(names.map((name) => (hasDates && isTime(name) ? '' : name)));
    const dateName = names[columns.findIndex(({ field }) => field && field === timedField)];
    const subject = subjectOf(letters(dateName ?? ''));
    const times = hasDates && dateName ? names.filter(isTime) : [];
    const time =
      times.find((name) => subjectOf(letters(name)) === subject) ??
      times.find((name) => subjectOf(letters(name)) === '' || (subject === '' && times.length === 1));
    const timeAt = time === undefined ? -1 : names.indexOf(time);
    const zoneAt = names.findIndex((name) => zoneHeading.test(letters(name)));
    return columns.map((column, index) => ({
      ...column,
      heading: headings[index] ?? '',
      ...split[index],
      part: index === timeAt ? 'time' : index === zoneAt ? 'zone' : undefined,
    }));
  };
}
