import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import type { InputFile } from '../files.js';
import { checkHeader, csvRows, findHeader } from './csv.js';
import { oversizeRow, readLines, refusedRow, type Line, type RequestRow } from './lines.js';
import { valueOf } from './values.js';

interface RequestFile {
  rows: RequestRow[];
  /** Of the file as a whole. */
  problems: Problem[];
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message would quote the customer.
    return undefined;
  }
}

function jsonRow(row: number, json: unknown): RequestRow {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    return refusedRow(
      row,
      'badRow',
      'This is not a JSON object. Put one whole request on each line, in braces, with plain double quotes.',
    );
  }
  const fields = Object.entries(json).map(([key, value]): [string, unknown] => [
    key,
    typeof value === 'string' ? valueOf(key, value) : value,
  ]);
  return { row, fields: Object.fromEntries(fields), problems: [] };
}

/** JSON Lines, or one ordinary JSON document: an array of requests, or a request over several lines. */
function jsonRows(lines: readonly Line[]): RequestRow[] {
  const mayBeDocument =
    lines.every(({ text }) => text !== null) && (lines.length > 1 || lines[0]?.text?.trim().startsWith('['));
  const document = mayBeDocument ? parseJson(lines.map(({ text }) => text).join('\n')) : undefined;
  if (document !== undefined) return [document].flat().map((json, index) => jsonRow(index + 1, json));
  return lines.map(({ number, text }) =>
    text === null ? oversizeRow(number) : jsonRow(number, parseJson(text)),
  );
}

function readRows(lines: readonly Line[]): RequestFile {
  const unusable = (code: string, message: string): RequestFile => ({
    rows: [],
    problems: [plainProblem('error', code, message)],
  });
  const filled = lines.filter(({ text }) => text?.trim() !== '');
  const [first] = filled;
  if (!first) {
    return {
      rows: [],
      problems: [plainProblem('warning', 'emptyFile', 'The file is empty. Check that it was saved whole.')],
    };
  }
  // eslint-disable-next-line no-control-regex -- the signatures of new and old workbooks
  if (/^(PK\x03\x04|..?\x11.{1,3}\x1a)/.test(first.text ?? '')) {
    return unusable('notRequests', 'This is a workbook or an archive. Save the sheet as CSV.');
  }

  const header = /^\s*\{/.test(first.text ?? '') ? undefined : findHeader(lines);
  if (!header && filled.slice(0, 50).some(({ text }) => /^\s*(\{|\[\s*(\{|\]|$))/.test(text ?? ''))) {
    return { rows: jsonRows(filled), problems: [] };
  }
  if (!header && first.text === null) return { rows: [oversizeRow(first.number)], problems: [] };
  if (!header) {
    return unusable(
      'notRequests',
      'No row names the columns. Give CSV with a header such as "purpose,esiId,requestedDate", or JSON Lines.',
    );
  }

  const problems = checkHeader(header).map((problem) => ({ ...problem, row: header.at + 1 }));
  const errors = problems.filter(({ severity }) => severity === 'error');
  const rows = csvRows(lines, header);
  if (errors.length === 0) return { rows, problems };
  return {
    rows: rows.map(({ row }) =>
      refusedRow(row, 'badHeader', `It was not read, because of the header in row ${header.at + 1}.`),
    ),
    problems,
  };
}

/** Reads CSV or JSON Lines, told apart by content. One bad row stops no other. */
export async function readRequestFile(file: InputFile): Promise<RequestFile> {
  const { rows, problems } = readRows(await readLines(file.open()));
  return { rows, problems: problems.map((problem) => ({ ...problem, file: file.name })) };
}
