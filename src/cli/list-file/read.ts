import { plainProblem } from '../../edi/x12/problem.js';
import type { InputFile } from '../../files/files.js';
import { splitCsv } from './csv.js';
import { factForm } from './fact-form.js';
import type { ListForm } from './form.js';
import { findHeader } from './header.js';
import { jsonRows } from './json.js';
import { readLines, type Line, type ListFile, type SplitRow } from './lines.js';
import { readCells } from './read-cells.js';
import { requestForm } from './request-form.js';

const beginsAsJson = ({ text }: Line): boolean => /^\s*(\{|\[\s*(\{|\]|$))/.test(text ?? '');

function splitRows(form: ListForm, lines: readonly Line[]): ListFile<SplitRow> {
  const unusable = (code: string, message: string): ListFile<SplitRow> => ({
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

  const header = /^\s*\{/.test(first.text ?? '') ? undefined : findHeader(form, lines);
  if (!header && (first.text === null || filled.slice(0, 50).some(beginsAsJson))) {
    return { rows: jsonRows(form, filled), problems: [] };
  }
  if (!header) {
    return unusable(
      'notRequests',
      `No row names the columns, or at least two that we know. Give CSV with a header such as "${form.sampleHeader}", or JSON Lines.`,
    );
  }
  return splitCsv(lines, header);
}

/** Reads CSV or JSON Lines, told apart by content. One bad row stops no other. */
async function readListFile(form: ListForm, file: InputFile): Promise<ListFile> {
  const { rows, problems } = readCells(form, splitRows(form, await readLines(file.open())));
  return { rows, problems: problems.map((problem) => ({ ...problem, file: file.name })) };
}

export const readRequestFile = (file: InputFile): Promise<ListFile> => readListFile(requestForm, file);

/** @param kind - For rows that give none. */
export const readFactFile = (file: InputFile, kind?: string): Promise<ListFile> =>
  readListFile(factForm(kind), file);
