import type { StoreReader } from '../store.js';
import { countsTable, talliesTable } from '../tables.js';
import { CountSheet } from './counts.js';
import { shelves } from './record-rows.js';
import { recordsOfRows, selectInPages } from './records.js';

/** By how much the counts are out. Every writer keeps them in step, so that stays true after this view. */
export async function countErrors(reader: StoreReader): Promise<CountSheet> {
  const sheet = new CountSheet();
  for (const shelf of shelves) {
    for await (const rows of selectInPages(reader, shelf.table)) {
      for (const record of await recordsOfRows(reader, shelf, rows)) sheet.add(record, 1);
    }
  }
  for (const row of await reader.select(talliesTable)) sheet.addTally({ ...row, count: -row.count });
  for (const row of await reader.select(countsTable)) sheet.addCount({ ...row, count: -row.count });
  return sheet;
}
