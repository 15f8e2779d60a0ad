import { parse } from 'csv-parse/sync';
import type { ListForm } from './form.js';
import { mostRowCharacters, type Line } from './lines.js';

/** The cells of one row of CSV, which are null if a quote is left open. */
export interface CsvRecord {
  cells: string[] | null;
  lineCount: number;
}

const mostLinesInARow = 50;

const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

/** Null if a quote is left open. */
function cellsIn(text: string, delimiter: string, forgiving: boolean): string[] | null {
  // Starting the parser costs far more than a plain row does.
  if (!text.includes('"')) return text === '' ? [] : text.split(delimiter);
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

/** The cells that a text would have if quotes meant nothing. */
export const piecesOf = (text: string, delimiter: string): string[] =>
  text.split(new RegExp(`[\n${delimiter}]`)).map((piece) => piece.replace(/["'=]/g, '').trim());

/** Whether a text has two signs of a row, or has one and is as wide as a row. */
export function holdsRow({ signs }: ListForm, text: string, delimiter: string, width: number): boolean {
  const pieces = piecesOf(text, delimiter);
  const found = signs.filter((isSign) => pieces.some(isSign)).length;
  return found >= 2 || (found === 1 && text.split(delimiter).length >= width);
}

/**
 * A quoted cell may run over several lines. If it never closes properly, only its first line is lost.
 * Two stray quotes make such a cell too, but then it holds a row. A header has no `width` to match.
 */
export function recordAt(
  form: ListForm,
  lines: readonly Line[],
  from: number,
  delimiter: string,
  width?: number,
): CsvRecord {
  let text = lines[from]?.text ?? '';
  const alone = { cells: cellsIn(text, delimiter, true), lineCount: 1 };
  if (alone.cells) return alone;
  // A sound row's quotes come in pairs, so it can end only on the first line that makes them even.
  for (let count = 2; count <= mostLinesInARow && text.length <= mostRowCharacters; count++) {
    const next = lines[from + count - 1]?.text;
    if (typeof next !== 'string') break;
    text += `\n${next}`;
    if (!hasOddQuotes(next)) continue;
    const cells = cellsIn(text, delimiter, false);
    if (!cells || cells.length !== (width ?? cells.length)) break;
    if (cells.some((cell) => cell.includes('\n') && holdsRow(form, cell, delimiter, cells.length))) break;
    return { cells, lineCount: count };
  }
  return alone;
}
