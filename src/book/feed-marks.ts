import { changeKept } from './keeping.js';
import { randomReference } from './references.js';
import type { StoreWriter } from './store.js';

/** Random marks that tell this book's cursors from those of any copy. Each holds for the cursors after its own. */
export type FeedMarks = [after: number, mark: string][];

export const feedMarksName = 'feedMarks';

export const withNewMark = (marks: FeedMarks | null, lastCursor: number): FeedMarks => [
  ...(marks ?? []),
  [lastCursor, randomReference()],
];

/** A copy of a book goes on to use the cursors that the original did. */
export const markAsCopy = (writer: StoreWriter): Promise<unknown> =>
  changeKept<FeedMarks>(writer, feedMarksName, (marks, lastCursor) =>
    marks ? withNewMark(marks, lastCursor) : undefined,
  );
