import { isError, plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { isDayFirst } from './dates.js';
import type { ListForm } from './form.js';
import type { Column } from './headings.js';
import { joinDates } from './join-dates.js';
import type { ListFile, ListRow, SplitRow } from './lines.js';
import { filledText } from './values.js';
import { isCentral } from './zones.js';

/** One such date shows that 03/04 may be 3 April in every row. A column that is left out shows it too. */
function dayFirstDate({ dateFields }: ListForm, rows: readonly SplitRow[]): Problem | undefined {
  for (const { row, columns, cells } of rows) {
    for (const [index, { field, health }] of columns.entries()) {
      if (health || (field && !dateFields.includes(field))) continue;
      const text = filledText(cells[index]);
      // Elsewhere, 26-03-04 may be a receipt's number.
      if (!isDayFirst(text) || (!field && !/^[\d/.-]{4,6}(19|20)\d\d( |$)/.test(text))) continue;
      const date = /[\d/.-]{6,}/.exec(text)?.[0] ?? '';
      const message = `${quote(date)} has its day first, but dates are read month first, so no row of this file was read. Write its dates as YYYY-MM-DD.`;
      return { ...plainProblem('error', 'dayFirst', message), row, field };
    }
  }
  return undefined;
}

/** Leaves out a loosely named column in which no row has a value of its field, as "Type" may hold Card and Cash. */
function withoutMisnamed({ doubtful, noun }: ListForm, rows: SplitRow[]): ListFile<SplitRow> {
  const isDoubtful = ({ field, isLoose }: Column): boolean => isLoose && field === doubtful?.field;
  const values = new Map<string, boolean>();
  for (const { columns, cells } of doubtful ? rows : []) {
    const index = columns.findIndex(isDoubtful);
    const [heading, text] = [columns[index]?.heading, filledText(cells[index])];
    if (heading && text && !values.get(heading)) values.set(heading, doubtful?.isValue(text) ?? false);
  }
  const misnamed = [...values].flatMap(([heading, hasValue]) => (hasValue ? [] : heading));
  if (misnamed.length === 0) return { rows, problems: [] };
  const leaveOut = (column: Column): Column =>
    misnamed.includes(column.heading) ? { ...column, field: undefined } : column;
  return {
    rows: rows.map((row) => ({ ...row, columns: row.columns.map(leaveOut) })),
    problems: misnamed.map((heading) =>
      plainProblem(
        'warning',
        'unknownColumn',
        `Column ${quote(heading)} names no ${doubtful?.field} of ${noun} in any row, and was left out.`,
      ),
    ),
  };
}

const zoneAssumed = plainProblem(
  'warning',
  'zoneAssumed',
  'This time names no zone and was read as Central, but other rows name another. Give its zone.',
);

/** Reads the rows of a file, after judging from all of them what no single row can show. */
export function readCells(form: ListForm, file: ListFile<SplitRow>): ListFile {
  const dayFirst = dayFirstDate(form, file.rows);
  if (dayFirst) {
    const message = `It was not read, because a date in row ${dayFirst.row} has its day first.`;
    const problems = [plainProblem('error', 'dayFirst', message)];
    return {
      rows: file.rows.map(({ row }) => ({ row, fields: null, problems })),
      problems: [...file.problems, dayFirst],
    };
  }
  const named = withoutMisnamed(form, file.rows);
  const joined = named.rows.map((row) => joinDates(form, row));
  const hasOtherZone = joined.some(({ zones }) => zones.some((zone) => zone !== null && !isCentral(zone)));
  const rows = joined.map(({ row, columns, cells, problems, unknown, zones }): ListRow => {
    if (problems.some(isError)) return { row, fields: null, problems };
    const read = form.rowOf(row, columns, cells);
    const doubts = hasOtherZone && zones.includes(null) ? [zoneAssumed] : [];
    return {
      row,
      fields: read.fields && { ...read.fields, ...unknown },
      problems: [...problems, ...doubts, ...read.problems],
    };
  });
  return { rows, problems: [...file.problems, ...named.problems] };
}
