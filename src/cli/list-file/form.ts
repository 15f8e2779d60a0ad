import type { Column } from './headings.js';
import type { ListRow } from './lines.js';

/** What the rows of a file are: requests or facts. The reading of CSV and JSON is the same for both. */
export interface ListForm<Field extends string = string> {
  noun: string;
  sampleHeader: string;
  fields: readonly Field[];
  /** A line that names none of these is a title, and no header. */
  keyFields: readonly Field[];
  dateFields: readonly Field[];
  /** A field that rows can do without, and how to tell its values from whatever else a loose heading may hold. */
  doubtful?: { field: Field; isValue(text: string): boolean };
  /** Each tells a cell that only a row would have. */
  signs: readonly ((piece: string) => boolean)[];
  columnsOf(headings: readonly string[]): Column<Field>[];
  rowOf(row: number, columns: readonly Column<Field>[], cells: readonly unknown[]): ListRow;
}

/** Even one that a spreadsheet has made a number. */
export const mayBeEsiId = (piece: string): boolean => /^(\d{7}[a-z\d]{8,}|\d[.,]\d+e\+\d+)$/i.test(piece);
