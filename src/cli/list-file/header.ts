import { plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { nearMiss } from '../../rules/input/validation.js';
import { isEmptyCell } from './empty-cells.js';
import type { ListForm } from './form.js';
import { letters, mostColumns, type Column } from './headings.js';
import type { Line } from './lines.js';
import { recordAt } from './records.js';

export interface Header {
  form: ListForm;
  /** Its index among the lines. */
  at: number;
  lineCount: number;
  delimiter: string;
  columns: Column[];
}

const mostTitleLines = 50;

const fieldCount = ({ columns }: Header): number =>
  columns.filter(({ field, contested }) => field ?? contested).length;

/** The header that starts at a line, with whichever separator makes it name the most fields. */
export function headerAt(form: ListForm, lines: readonly Line[], at: number): Header | undefined {
  const [best] = [',', ';', '\t', '|']
    .map((delimiter): Header => {
      const { cells, lineCount } = recordAt(form, lines, at, delimiter);
      return { form, at, lineCount, delimiter, columns: form.columnsOf(cells ?? []) };
    })
    .sort((a, b) => fieldCount(b) - fieldCount(a));
  return best && fieldCount(best) >= 2 ? best : undefined;
}

/** A title such as "TDU,Oncor,City,Dallas" names two fields as well, but none that matters. */
export const hasKeyField = ({ form, columns }: Header): boolean =>
  columns.some(({ field }) => form.keyFields.includes(field ?? ''));

export function findHeader(form: ListForm, lines: readonly Line[]): Header | undefined {
  let first: Header | undefined;
  for (const at of lines.slice(0, mostTitleLines).keys()) {
    const header = headerAt(form, lines, at);
    if (header && hasKeyField(header)) return header;
    first ??= header;
  }
  return first;
}

/** A near miss of a long name is an error, since the column was surely meant to be read. */
function misspeltField({ heading }: Column, { form, columns }: Header): string | undefined {
  // These are two letters from noticeIssuedOn, but may well hold no date.
  if (/^noticeissued(by|to|yn)?$/.test(letters(heading))) return undefined;
  const absent = form.fields.filter(
    (name) => name.length > 10 && !columns.some(({ field }) => field === name),
  );
  return nearMiss(letters(heading), absent);
}

function checkColumn(column: Column, header: Header): Problem | undefined {
  const { form, columns } = header;
  const { field, health, contested } = column;
  const heading = quote(column.heading);
  if (field) {
    return health || columns.find((other) => other.field === field) === column
      ? undefined
      : plainProblem('error', 'repeatedColumn', `Two columns give ${field}. Remove or rename ${heading}.`);
  }
  if (column.part) return undefined;
  const meant = misspeltField(column, header);
  if (meant) {
    const message = `Column ${heading} is nearly "${meant}". Rename it to that, or to something unlike it.`;
    return plainProblem('error', 'misspeltColumn', message);
  }
  if (health) return undefined;
  const message = contested
    ? `Column ${heading} and another could both give ${contested}, so it was left out. Name the right one "${contested}".`
    : `Column ${heading} is no field of a ${form.noun}, and was left out.`;
  return plainProblem('warning', 'unknownColumn', message);
}

/** The problems of a header, given the cells of the rows under it. */
export function checkHeader(header: Header, rows: readonly (readonly string[])[]): Problem[] {
  if (header.columns.filter(({ heading }) => heading.trim() !== '').length > mostColumns) {
    const message = `The header is over the limit of ${mostColumns} columns. Remove those that are not needed.`;
    return [plainProblem('error', 'limitExceeded', message)];
  }
  return header.columns.flatMap((column, index) => {
    if (column.heading.trim() !== '') return checkColumn(column, header) ?? [];
    if (rows.every((cells) => isEmptyCell(cells[index]?.trim() ?? ''))) return [];
    const message = `Column ${index + 1} has values but no heading, and was left out. Give it a heading, or remove it.`;
    return plainProblem('warning', 'unknownColumn', message);
  });
}
