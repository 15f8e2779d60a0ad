import { once } from 'node:events';
import { formatProblem, isError, type Problem } from '../edi/x12/problem.js';

const colours = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;
export type Colour = keyof typeof colours;

/** Text for a table, with its colour if it has one. */
export type Cell = string | null | readonly [text: string, colour: Colour | undefined];

/** Characters that a terminal would obey, or that would reorder or break a line. */
const unprintable = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text from a file, made safe to show. */
export const printable = (text: string): string => text.replace(unprintable, escape);

export function paint(
  text: string,
  colour: Colour | undefined,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  const isWanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return colour && isWanted ? `\x1b[${colours[colour]}m${printable(text)}\x1b[0m` : printable(text);
}

/** Writes text that is safe already, and waits if the reader is behind. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export const say = (line = '', colour?: Colour): Promise<void> => write(`${paint(line, colour)}\n`);

/** Writes many pieces in few calls. */
export async function writeAll(pieces: Iterable<string> | AsyncIterable<string>): Promise<void> {
  let held = '';
  for await (const piece of pieces) {
    if ((held += piece).length < 65_536) continue;
    await write(held);
    held = '';
  }
  await write(held);
}

/** Aligned columns. A column that is empty in every row is left out. */
export function printTable(
  headings: readonly string[] | null,
  rows: readonly (readonly Cell[])[],
  indent = '',
): Promise<void> {
  const textOf = (cell: Cell | undefined): string =>
    printable(typeof cell === 'string' ? cell : (cell?.[0] ?? ''));
  const columns = (rows[0] ?? [])
    .map((_, index) => ({
      index,
      width: rows.reduce((widest, row) => Math.max(widest, textOf(row[index]).length), 0),
    }))
    .filter(({ width }) => width > 0)
    .map(({ index, width }) => ({ index, width: Math.max(width, headings?.[index]?.length ?? 0) }));
  const line = (row: readonly Cell[]): string => {
    const cells = columns.map(({ index, width }) => {
      const cell = row[index];
      const text = textOf(cell);
      return (
        (text && paint(text, typeof cell === 'object' ? cell?.[1] : undefined)) +
        ' '.repeat(width - text.length)
      );
    });
    return `${indent}${cells.join('  ').trimEnd()}\n`;
  };
  return writeAll(
    [...(headings ? [headings.map((heading): Cell => [heading, 'bold'])] : []), ...rows].map(line),
  );
}

export const toJson = (value: unknown, indent?: number): string =>
  JSON.stringify(value, null, indent).replace(unprintable, (character) =>
    character === '\n' ? character : escape(character),
  );

export const printJson = (value: unknown): Promise<void> => write(`${toJson(value, 2)}\n`);

/** One element to a line, so that a long list is never one string. */
export async function printJsonArray(items: Iterable<unknown> | AsyncIterable<unknown>): Promise<void> {
  async function* pieces(): AsyncGenerator<string> {
    let before = '[';
    for await (const item of items) {
      yield `${before}\n${toJson(item)}`;
      before = ',';
    }
    yield before === '[' ? '[]\n' : '\n]\n';
  }
  await writeAll(pieces());
}

/** A URL given in the wrong place is quoted back as a file or an option. */
export const withoutPasswords = (text: string): string =>
  text.replace(/(:\/\/[^\s:/@]*:)\S*@/g, '$1***@').replace(/(password=)[^\s&]+/gi, '$1***');

/** One line on standard error. */
export function report(severity: Problem['severity'], message: string): void {
  process.stderr.write(
    `${paint(severity, severity === 'error' ? 'red' : 'yellow', process.stderr)}: ${printable(withoutPasswords(message))}\n`,
  );
}

/** Sets the exit status for input that was refused or a thing that was not found. */
export function noteRefusal(): void {
  process.exitCode = 1;
}

const mostProblemsShown = 50;

/** Shows problems on standard error, errors first. Any error makes the exit status 1. */
export function reportProblems(problems: readonly Problem[]): void {
  const errors = problems.filter(isError);
  if (errors.length > 0) noteRefusal();
  const warnings = problems.filter((problem) => !isError(problem));
  for (const problem of [...errors, ...warnings.slice(0, mostProblemsShown)]) {
    report(problem.severity, formatProblem(problem));
  }
  if (warnings.length > mostProblemsShown) {
    report('warning', `${warnings.length - mostProblemsShown} more warnings are listed with --json.`);
  }
}

/** Loading the locale's own formatter would take longer than most commands do. */
export const withCommas = (number: number): string => String(number).replace(/\B(?=(\d{3})+$)/g, ',');

export const count = (number: number, noun: string): string =>
  `${withCommas(number)} ${noun}${number === 1 ? '' : 's'}`;
