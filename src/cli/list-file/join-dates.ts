import { plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { midnight, noDate, partsOf, type DateParts } from './dates.js';
import type { ListForm } from './form.js';
import type { SplitRow } from './lines.js';
import { filledText } from './values.js';

/** A row whose date cells each say all that the row knows of that date. */
export interface JoinedRow extends SplitRow {
  /** The zone of each time of day in it, or null where nothing names one. */
  zones: (string | null)[];
}

/** A cell of a column of times. It may repeat the date, or have a stand-in for one. Null if it is no such thing. */
function timeOn({ date, time: own = midnight }: DateParts, cell: string): DateParts | null {
  const whole = partsOf(cell);
  // A spreadsheet drops the first zero of 0930.
  const parts = whole.time ? whole : partsOf(`${date} ${cell.replace(/^\d{3}$|^\d{5}$/, '0$&')}`);
  const isThatDay = parts.date === date || noDate.test(parts.date ?? '');
  return parts.time && isThatDay && (own === midnight || own === parts.time) ? parts : null;
}

/** Puts a date together with its time and zone. The nearest word on the zone wins: the cell, its heading, a column. */
export function joinDates({ dateFields }: ListForm, split: SplitRow): JoinedRow {
  const { columns } = split;
  const [timeAt = -1, zoneAt = -1] = ['time', 'zone'].map((name) =>
    columns.findIndex(({ part }) => part === name),
  );
  const problems: Problem[] = [...split.problems];
  const zones: JoinedRow['zones'] = [];
  const cells = split.cells.map((cell, index) => {
    const { field = '', zone: headingZone } = columns[index] ?? {};
    const own = dateFields.includes(field) ? partsOf(filledText(cell)) : {};
    if (!own.date) return cell;
    const timeCell = field === 'at' ? filledText(split.cells[timeAt]) : '';
    const timed = timeCell === '' ? own : timeOn(own, timeCell);
    if (!timed) {
      const message = `${quote(timeCell)} is no time of day for ${quote(filledText(cell))}. Write it as 14:30 or 2:30 PM, in one column only.`;
      problems.push({ ...plainProblem('error', 'invalidField', message), field });
    }
    if (!timed?.time) return cell;
    const zone =
      timed.zone ?? own.zone ?? columns[timeAt]?.zone ?? headingZone ?? filledText(split.cells[zoneAt]);
    if (zone || timed.time !== midnight) zones.push(zone || null);
    return timed === own && (own.zone || !zone) ? cell : `${own.date} ${timed.time} ${asZone(zone)}`.trim();
  });
  return { ...split, cells, problems, zones };
}

/** A column of offsets has no plus signs. */
const asZone = (text: string): string => text.replace(/^\d/, '+$&');
