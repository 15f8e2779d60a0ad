import { itemsOf, pagesOf, type Pages } from '../book/every-page.js';
import type { Lists } from '../book/queries/pages.js';
import { csvHeader, csvLines, needsMark, type CsvColumns } from '../files/spreadsheet.js';
import type { Context } from './context.js';
import { count, printJsonArray, say, write } from './terminal.js';

/** It reads the pages twice, since whether the file needs a mark must be known before its first line. */
export async function printCsvPages<Row>(pages: Pages<Row>, columns: CsvColumns<Row>): Promise<void> {
  let mark = '';
  for await (const rows of pages()) if ((mark = needsMark(csvLines(rows, columns)) ? '\uFEFF' : '')) break;
  await write(mark + csvHeader(columns));
  for await (const rows of pages()) await write(csvLines(rows, columns));
}

interface ListStyle<Item> {
  noun: string;
  table(items: readonly Item[]): Promise<void>;
  /** Its columns, if CSV was asked for. */
  csv: CsvColumns<Item> | false | undefined;
  /** Those to count apart in the last line, and what to call them. */
  alsoCount?: [words: string, holds: (item: Item) => boolean];
}

/** Prints a list as JSON, as CSV, or as a table for each page. */
export function printList<Name extends keyof Lists>(
  context: Context,
  list: Name,
  filter: Lists[Name]['filter'],
  style: ListStyle<Lists[Name]['item']>,
): Promise<void> {
  const { noun, csv, alsoCount: [words, holds] = [] } = style;
  return context.withBook('orEmpty', async (book) => {
    const pages = pagesOf(book, list, filter);
    if (context.json) return printJsonArray(itemsOf(pages));
    if (csv) return printCsvPages(pages, csv);
    let [total, apart] = [0, 0];
    for await (const items of pages()) {
      if (items.length > 0) await style.table(items);
      total += items.length;
      if (holds) apart += items.filter(holds).length;
    }
    if (total > 0) return say(`${count(total, noun)}${words ? `, ${apart} ${words}` : ''}.`);
    const isFiltered = Object.values(filter).some((value) => value !== undefined);
    return say(isFiltered ? `No ${noun} matches.` : `There are no ${noun}s.`);
  });
}
