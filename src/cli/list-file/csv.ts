import { isError, plainProblem } from '../../edi/x12/problem.js';
import { isEmptyCell } from './empty-cells.js';
import { checkHeader, hasKeyField, headerAt, type Header } from './header.js';
import { isRead } from './headings.js';
import { oversizeRow, refusedRow, type Line, type ListFile, type SplitRow } from './lines.js';
import { holdsRow, piecesOf, recordAt } from './records.js';
import { toFlag } from './values.js';

/** A row as it was split, before its cells are read. */
interface RawRow {
  row: number;
  line: Line;
  cells: string[] | null;
}

/** A header and the rows under it. Exports that were joined into one file make several. */
interface Table {
  row: number;
  header: Header;
  rows: RawRow[];
}

const isFilled = (cell: string): boolean => !isEmptyCell(cell.trim());
const mayBeHeader = /purpose|esi|reference|kind/i;

/** Rows are numbered as a spreadsheet shows them. */
function tablesIn(lines: readonly Line[], first: Header): Table[] {
  let table: Table = { row: first.at + 1, header: first, rows: [] };
  const tables = [table];
  for (let at = first.at + first.lineCount, row = table.row + 1, line; (line = lines[at]); row++) {
    const { form, delimiter, columns } = table.header;
    const { cells, lineCount } = recordAt(form, lines, at, delimiter, columns.length);
    const text = cells?.join(delimiter) ?? line.text ?? '';
    const header = mayBeHeader.test(text) && !holdsRow(form, text, delimiter, 0) && headerAt(form, lines, at);
    if (header && hasKeyField(header)) {
      if (line.text !== lines[table.header.at]?.text || header.lineCount > 1) {
        tables.push((table = { row, header, rows: [] }));
      }
      at += header.lineCount;
    } else {
      if (line.text === null || !cells || cells.some(isFilled)) table.rows.push({ row, line, cells });
      at += lineCount;
    }
  }
  return tables;
}

/** Whether a short row's yes may have been caught between stray quotes, or pushed down by a line break. */
function hasStrayYes(
  cells: string[],
  next: RawRow | undefined,
  { form, delimiter, columns }: Header,
): boolean {
  const below = next?.line.text ?? '';
  const strays = [
    ...cells.filter((cell) => cell.includes(delimiter)),
    holdsRow(form, below, delimiter, 0) ? '' : below,
  ];
  return (
    columns.slice(cells.length).some(({ health }) => health) &&
    strays.some((text) => piecesOf(text, delimiter).slice(1).some(toFlag))
  );
}

function splitRow({ row, line, cells }: RawRow, next: RawRow | undefined, header: Header): SplitRow {
  if (line.text === null) return oversizeRow(row);
  if (!cells) {
    const message = `A quote opens on line ${line.number} and is not closed in its row. Close it, or remove it.`;
    return refusedRow(row, 'badRow', message);
  }
  const { columns } = header;
  const read = { row, columns, cells, problems: [] };
  const refused = (message: string): SplitRow => ({ ...refusedRow(row, 'badRow', message), columns, cells });
  const shape = `This row has ${cells.length} cells, but the header has ${columns.length}.`;
  // Even an empty surplus may be the row's last cell, pushed out by a separator in an earlier one.
  if (cells.length > columns.length) {
    return refused(
      `${shape} Put quotes round any value that has the separator in it, or remove the surplus.`,
    );
  }
  if (!columns.slice(cells.length).some(isRead)) return read;
  if (hasStrayYes(cells, next, header)) {
    const remedy = `Look for a stray quote or line break on line ${line.number}.`;
    return refused(`${shape} It may have lost a yes for special needs. ${remedy}`);
  }
  const short = plainProblem('warning', 'shortRow', `${shape} The rest were taken as empty.`);
  return { ...read, problems: [short] };
}

function splitTable({ row, header, rows }: Table): ListFile<SplitRow> {
  const cells = rows.map((raw) => raw.cells ?? []);
  const problems = checkHeader(header, cells).map((problem) => ({ ...problem, row }));
  const isUnusable = problems.some(isError);
  return {
    rows: rows.map((raw, index) =>
      isUnusable
        ? refusedRow(raw.row, 'badHeader', `It was not read, because of the header in row ${row}.`)
        : splitRow(raw, rows[index + 1], header),
    ),
    problems,
  };
}

/** Sorting a sheet with its header puts rows where a title would be. */
const rowsAbove = (lines: readonly Line[], { form, at, delimiter }: Header): SplitRow[] =>
  lines
    .slice(0, at)
    .filter(({ text }) => holdsRow(form, text ?? '', delimiter, Infinity))
    .map(({ number }) =>
      refusedRow(number, 'badRow', `This ${form.noun} is above the header in row ${at + 1}. Move it below.`),
    );

export function splitCsv(lines: readonly Line[], header: Header): ListFile<SplitRow> {
  const tables = tablesIn(lines, header).map(splitTable);
  return {
    rows: [...rowsAbove(lines, header), ...tables.flatMap(({ rows }) => rows)],
    problems: tables.flatMap(({ problems }) => problems),
  };
}
