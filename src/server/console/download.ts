import type { Pages } from '../../book/every-page.js';
import { csvHeader, csvLines, type CsvColumns } from '../../files/spreadsheet.js';
import type { Producer } from '../http/streamed.js';
import type { Reply } from './visit.js';

/** A list as a CSV file, a page at a time. */
export function download<Row>(name: string, pages: ReturnType<Pages<Row>>, columns: CsvColumns<Row>): Reply {
  const csv: Producer = async (write) => {
    // Excel takes a file for UTF-8 only if it starts with this mark.
    let header = `\uFEFF${csvHeader(columns)}`;
    // The header waits for the first page, so that a fault in reading that is shown as one.
    for await (const rows of pages) {
      await write(header + csvLines(rows, columns));
      header = '';
    }
    if (header) await write(header);
  };
  return { fileName: `${name}.csv`, csv };
}
