import type { Pages } from '../../book/every-page.js';
import { csvHeader, csvLines, type CsvColumns } from '../../files/spreadsheet.js';
import type { Reply } from './visit.js';

/** A list as a CSV file, a page at a time. */
export function download<Row>(name: string, pages: ReturnType<Pages<Row>>, columns: CsvColumns<Row>): Reply {
  async function* csv(): AsyncGenerator<string> {
    // Excel takes a file for UTF-8 only if it starts with this mark.
    yield `\uFEFF${csvHeader(columns)}`;
    for await (const rows of pages) yield csvLines(rows, columns);
  }
  return { fileName: `${name}.csv`, csv: csv() };
}
