import { hash53 } from '../edi/x12/hash.js';
import type { Instant } from '../market/dates.js';

/** The little that is kept of a message until its request or its answer is known. */
export interface Memo {
  /** The same for a repeat of the message. */
  id: number;
  at: Instant | null;
}

export const idOf = (...parts: readonly (string | null)[]): number => hash53(parts.join(' '));

/** No real order has so many messages, and each new one is compared with the others. */
const mostUnderOneKey = 200;

/**
 * Memos by the hash of a key, in bounded memory. When it is full, it drops half of the keys for good.
 * The hash decides which, so a request and its answer are kept or dropped together, in any order of files.
 */
export class Sample<Kept extends Memo> {
  /** One key in this many is kept. */
  oneIn = 1;
  private size = 0;
  private readonly memos = new Map<number, Kept[]>();

  constructor(private readonly capacity: number) {}

  add(key: number, memo: Kept): void {
    if (key % this.oneIn !== 0) return;
    const memos = this.get(key);
    const first = memos.find(({ id }) => id === memo.id);
    if (first) {
      if ((memo.at ?? Infinity) < (first.at ?? Infinity)) Object.assign(first, memo);
    } else if (memos.length < mostUnderOneKey) {
      // Unlike push, concat leaves no spare room in the array.
      this.memos.set(key, memos.concat(memo));
      this.size++;
      while (this.size > this.capacity) this.halve();
    }
  }

  get(key: number): readonly Kept[] {
    return this.memos.get(key) ?? [];
  }

  groups(): Iterable<readonly Kept[]> {
    return this.memos.values();
  }

  private halve(): void {
    this.oneIn *= 2;
    for (const [key, memos] of this.memos) {
      if (key % this.oneIn === 0) continue;
      this.memos.delete(key);
      this.size -= memos.length;
    }
  }
}
