import { plainProblem } from '../../edi/x12/problem.js';
import type { InputFile } from '../files.js';
import { readCsv } from './csv.js';
import { findHeader } from './header.js';
import { jsonRows } from './json.js';
import { oversizeRow, readLines, type Line, type RequestFile } from './lines.js';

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
  return readCsv(lines, header);
}

/** Reads CSV or JSON Lines, told apart by content. One bad row stops no other. */
export async function readRequestFile(file: InputFile): Promise<RequestFile> {
  const { rows, problems } = readRows(await readLines(file.open()));
  return { rows, problems: problems.map((problem) => ({ ...problem, file: file.name })) };
}
