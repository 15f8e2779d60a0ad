import { parse } from 'csv-parse/sync';
import { requestFieldNames } from '../../rules/requests/request-fields.js';
import { nearMiss } from '../../rules/input/validation.js';
import { plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { mostRowCharacters, oversizeRow, refusedRow, type Line, type RequestRow } from './lines.js';
import { fieldAlsoCalled, fieldNamed, letters, valueOf, type FieldName } from './values.js';

export interface Header {
  /** Its index among the lines. */
  at: number;
  delimiter: string;
  cells: string[];
  /** The field of each column that we know. */
  fields: (FieldName | undefined)[];
}

const mostTitleLines = 50;
const mostLinesInARow = 50;

/** Null if a quote is left open. */
function cellsIn(text: string, delimiter: string, forgiving: boolean): string[] | null {
  try {
    const records = parse(text.replace(new RegExp(`(^|[${delimiter}]) +"`, 'g'), '$1"'), {
      delimiter,
      relax_quotes: forgiving,
    });
    return records.length > 1 ? null : (records[0] ?? []);
  } catch {
    return null;
  }
}

/** The first line that names two fields or more, with whichever separator makes it name the most. */
export function findHeader(lines: readonly Line[]): Header | undefined {
  for (const [at, { text }] of lines.slice(0, mostTitleLines).entries()) {
    const candidates = [',', ';', '\t', '|'].map((delimiter): Header => {
      const cells = cellsIn(text ?? '', delimiter, true) ?? [];
      const exact = cells.map(fieldNamed);
      const aliased = cells.map(fieldAlsoCalled).map((field) => (exact.includes(field) ? undefined : field));
      return { at, delimiter, cells, fields: exact.map((field, index) => field ?? aliased[index]) };
    });
    const known = ({ fields }: Header): number => fields.filter(Boolean).length;
    const [best] = candidates.sort((a, b) => known(b) - known(a));
    if (best && known(best) >= 2) return best;
  }
  return undefined;
}

/** A column that is left out might have said that a customer has special needs, so a near miss is an error. */
export function checkHeader({ cells, fields }: Header): Problem[] {
  const absent = requestFieldNames.filter((name) => name.length > 10 && !fields.includes(name));
  return cells.flatMap((cell, index) => {
    const field = fields[index];
    if (field) {
      return fields.indexOf(field) === index
        ? []
        : [
            plainProblem(
              'error',
              'repeatedColumn',
              `Two columns give ${field}. Remove or rename ${quote(cell)}.`,
            ),
          ];
    }
    const meant = nearMiss(letters(cell), absent);
    if (meant) {
      return [
        plainProblem(
          'error',
          'misspeltColumn',
          `Column ${quote(cell)} is nearly "${meant}". Rename it to that, or to something unlike it.`,
        ),
      ];
    }
    return cell.trim() === ''
      ? []
      : [
          plainProblem(
            'warning',
            'unknownColumn',
            `Column ${quote(cell)} is no field of a request, and was left out.`,
          ),
        ];
  });
}

/** A quoted cell may run over several lines. If it never closes properly, only its first line is lost. */
function recordAt(
  lines: readonly Line[],
  from: number,
  { delimiter, cells }: Header,
): { cells: string[] | null; length: number } {
  let text = lines[from]?.text ?? '';
  const alone = cellsIn(text, delimiter, true);
  for (let length = 2; !alone && length <= mostLinesInARow && text.length <= mostRowCharacters; length++) {
    const next = lines[from + length - 1]?.text;
    if (typeof next !== 'string') break;
    const record = cellsIn((text += `\n${next}`), delimiter, false);
    if (record?.length === cells.length) return { cells: record, length };
  }
  return { cells: alone, length: 1 };
}

function rowOf(row: number, cells: readonly string[], header: Header): RequestRow {
  const shape = `This row has ${cells.length} cells, but the header has ${header.cells.length}.`;
  if (cells.slice(header.cells.length).some((cell) => cell.trim() !== '')) {
    return refusedRow(row, 'badRow', `${shape} Put quotes round any value that has the separator in it.`);
  }
  const fields = Object.fromEntries(
    header.fields.flatMap((field, index) => (field ? [[field, valueOf(field, cells[index] ?? '')]] : [])),
  );
  const isShort = header.fields.slice(cells.length).some(Boolean);
  return {
    row,
    fields,
    problems: isShort ? [plainProblem('warning', 'shortRow', `${shape} The rest were taken as empty.`)] : [],
  };
}

/** Rows are numbered as a spreadsheet shows them. */
export function csvRows(lines: readonly Line[], header: Header): RequestRow[] {
  const rows: RequestRow[] = [];
  for (let at = header.at + 1, row = at + 1; at < lines.length; row++) {
    const { cells, length } = recordAt(lines, at, header);
    const text = lines[at]?.text;
    at += length;
    if (text === null) rows.push(oversizeRow(row));
    else if (!cells) {
      rows.push(refusedRow(row, 'badRow', 'A quote in this row is never closed. Close it, or remove it.'));
    } else if (cells.some((cell) => cell.trim() !== '') && text !== lines[header.at]?.text) {
      rows.push(rowOf(row, cells, header));
    }
  }
  return rows;
}
