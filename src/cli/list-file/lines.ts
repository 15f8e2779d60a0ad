import { ByteDecoder } from '../../edi/x12/byte-decoder.js';
import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import type { Column } from './headings.js';

/** Far above real use: a request's fields come to a few hundred characters, and its comments to 4,096. */
export const mostRowCharacters = 65_536;

/** A JSON array may be all on one line. This is some 200,000 payments. */
export const mostArrayCharacters = 20_000_000;

// eslint-disable-next-line no-control-regex -- a byte-order mark, and the DOS end-of-file mark
const fileMarks = /^\uFEFF|\x1a$/g;

/** A line of a file. Its text is null if it is over the limit. */
export interface Line {
  number: number;
  text: string | null;
  /** The text of a line of a JSON array that is too long for one row. */
  longText?: string;
}

/** A row that has been split into cells, which are yet to be read. They never are if a problem is an error. */
export interface SplitRow {
  row: number;
  columns: readonly Column[];
  cells: readonly unknown[];
  problems: Problem[];
  /** The keys of JSON that are no field, for the book to refuse. */
  unknown?: Record<string, unknown>;
}

/** One request or fact of a file. Its fields are null if it could not be read. */
export interface ListRow {
  row: number;
  fields: Record<string, unknown> | null;
  problems: Problem[];
}

export interface ListFile<Row = ListRow> {
  rows: Row[];
  /** Of the file as a whole. */
  problems: Problem[];
}

export const refusedRow = (row: number, code: string, message: string): SplitRow => ({
  row,
  columns: [],
  cells: [],
  problems: [plainProblem('error', code, message)],
});

export const oversizeRow = (row: number): SplitRow =>
  refusedRow(
    row,
    'limitExceeded',
    `This row is over the limit of ${mostRowCharacters} characters. Put each on a line of its own.`,
  );

/** A file's lines, in any common encoding and with any line ends. One that is over the limit is not held. */
export async function readLines(chunks: AsyncIterable<Uint8Array>): Promise<Line[]> {
  const decoder = new ByteDecoder();
  const lines: Line[] = [];
  let [rest, endedInCr] = ['', false];
  let firstCharacter: string | undefined;
  const most = (): number => (firstCharacter === '[' ? mostArrayCharacters : mostRowCharacters);
  const finish = (): void => {
    const [number, text] = [lines.length + 1, rest.length > most() ? undefined : rest.replace(fileMarks, '')];
    const isRow = text !== undefined && rest.length <= mostRowCharacters;
    lines.push(isRow ? { number, text } : { number, text: null, longText: text });
    rest = '';
  };
  const take = (text: string): void => {
    firstCharacter ??= /\S/.exec(text)?.[0];
    (endedInCr ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/).forEach((part, index) => {
      if (index > 0) finish();
      if (rest.length <= most()) rest += part;
    });
    if (text !== '') endedInCr = text.endsWith('\r');
  };
  for await (const chunk of chunks) take(decoder.decode(chunk, false));
  take(decoder.decode(new Uint8Array(0), true));
  finish();
  return lines;
}
