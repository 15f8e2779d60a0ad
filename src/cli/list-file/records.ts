import { parse } from 'csv-parse/sync';
import { cached } from '../../market/dates.js';
import type { ListForm } from './form.js';
import { mostRowCharacters, type Line } from './lines.js';

/** The cells of one row of CSV, which are null if a quote is left open. */
export interface CsvRecord {
  cells: string[] | null;
  lineCount: number;
}

const mostLinesInARow = 50;

const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

const cellPattern = cached(
  (delimiter: string) =>
    new RegExp(`(?: *"([^"]*(?:""[^"]*)*)"|([^"\n${delimiter}]*))([${delimiter}]|$)`, 'y'),
);

/** Splits a text for as long as its quotes are as they should be. The rest is null if that is to its end. */
function soundCellsIn(text: string, delimiter: string): { cells: string[]; rest: string | null } {
  const [pattern, cells]: [RegExp, string[]] = [cellPattern(delimiter), []];
  for (let at = 0; text !== ''; at = pattern.lastIndex) {
    pattern.lastIndex = at;
    const [found, quoted, bare = '', separator] = pattern.exec(text) ?? [];
    if (found === undefined) return { cells, rest: text.slice(at) };
    cells.push(quoted?.replaceAll('""', '"') ?? bare);
    if (!separator) break;
  }
  return { cells, rest: null };
}

/** Null if a quote is left open. The parser is slow to start, so it gets only the lines with a stray quote. */
function cellsOfLine(text: string, delimiter: string): string[] | null {
  if (!text.includes('"')) return text === '' ? [] : text.split(delimiter);
  const { cells, rest } = soundCellsIn(text, delimiter);
  if (rest === null) return cells;
  if (/^ *"[^"]*$/.test(rest)) return null;
  try {
    return (
      parse(text.replace(new RegExp(`(^|[${delimiter}]) +"`, 'g'), '$1"'), {
        delimiter,
        relax_quotes: true,
      })[0] ?? []
    );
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
  const alone = { cells: cellsOfLine(text, delimiter), lineCount: 1 };
  if (alone.cells) return alone;
  // A sound row's quotes come in pairs, so it can end only on the first line that makes them even.
  for (let count = 2; count <= mostLinesInARow && text.length <= mostRowCharacters; count++) {
    const next = lines[from + count - 1]?.text;
    if (typeof next !== 'string') break;
    text += `\n${next}`;
    if (!hasOddQuotes(next)) continue;
    const { cells, rest } = soundCellsIn(text, delimiter);
    if (rest !== null || cells.length !== (width ?? cells.length)) break;
    if (cells.some((cell) => cell.includes('\n') && holdsRow(form, cell, delimiter, cells.length))) break;
    return { cells, lineCount: count };
  }
  return alone;
}
