import { compareText, type IsoDate } from '../../market/dates.js';
import type { Evidence } from '../evidence.js';
import type { Memo } from '../sample.js';
import type { SeenSet } from '../seen-set.js';
import type { Durations } from './durations.js';

/** Gathers what takes several sets to see. Files come in any order, so nothing is matched until the end. */
export interface Matcher {
  /** For each of its samples, one in how many was kept. */
  readonly sampledOneIn: Record<string, number>;
  see(seen: SeenSet): void;
  conclude(evidence: Evidence, durations: Durations): void;
}

export interface DatedMemo extends Memo {
  date: IsoDate;
}

/** Earliest first. Within a day, one with no time comes last. */
export const inOrder = <Kept extends DatedMemo>(memos: readonly Kept[]): Kept[] =>
  memos.toSorted(
    (a, b) =>
      compareText(a.date, b.date) || (a.at ?? Number.MAX_VALUE) - (b.at ?? Number.MAX_VALUE) || a.id - b.id,
  );
