import type { Problem } from '../edi/x12/problem.js';
import type { InputFile } from '../files/files.js';
import type { ListFile } from './list-file/lines.js';
import { reportProblems } from './terminal.js';

/** Gives the book a file's readable rows, reports each problem at its row, and gives a result for every row. */
export async function takeRows<Item, Result extends { problems: Problem[] }>(
  file: InputFile,
  { rows, problems }: ListFile,
  refused: Result,
  take: (items: Item[]) => Promise<Result[]>,
): Promise<(Result & { row: number })[]> {
  // Fields from a file are checked by the book, like those of any caller without types.
  const taken = (await take(rows.flatMap(({ fields }) => (fields ? [fields as Item] : [])))).values();
  const results = rows.map(({ row, fields, problems: own }) => {
    const result = (fields && taken.next().value) ?? refused;
    return {
      ...result,
      problems: [...own, ...result.problems].map((problem) => ({ ...problem, file: file.name, row })),
      row,
    };
  });
  reportProblems([...problems, ...results.flatMap((result) => result.problems)]);
  return results;
}
