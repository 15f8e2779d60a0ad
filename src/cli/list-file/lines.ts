import { ByteDecoder } from '../../edi/x12/byte-decoder.js';
import { plainProblem, type Problem } from '../../edi/x12/problem.js';

/** Far above real use: a request's fields come to a few hundred characters, and its comments to 4,096. */
export const mostRowCharacters = 65_536;

// eslint-disable-next-line no-control-regex -- a byte-order mark, and the DOS end-of-file mark
const fileMarks = /^\uFEFF|\x1a$/g;

/** A line of a file. Its text is null if it is over the limit. */
export interface Line {
  number: number;
  text: string | null;
}

/** One request or fact of a file. Its fields are null if it could not be read. */
export interface ListRow {
  row: number;
  fields: Record<string, unknown> | null;
  problems: Problem[];
}

export interface ListFile {
  rows: ListRow[];
  /** Of the file as a whole. */
  problems: Problem[];
}

export const refusedRow = (row: number, code: string, message: string): ListRow => ({
  row,
  fields: null,
  problems: [plainProblem('error', code, message)],
});

export const oversizeRow = (row: number): ListRow =>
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
  const finish = (text: string): unknown =>
    lines.push({
      number: lines.length + 1,
      text: text.length > mostRowCharacters ? null : text.replace(fileMarks, ''),
    });
  const take = (text: string): void => {
    const parts = (rest + (endedInCr ? text.replace(/^\n/, '') : text)).split(/\r\n?|\n/);
    if (text !== '') endedInCr = text.endsWith('\r');
    rest = parts.pop()?.slice(0, mostRowCharacters + 1) ?? '';
    parts.forEach(finish);
  };
  for await (const chunk of chunks) take(decoder.decode(chunk, false));
  take(decoder.decode(new Uint8Array(0), true));
  finish(rest);
  return lines;
}
