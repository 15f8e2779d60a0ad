import type { Link } from '../../book/store.js';
import { hashOfKey } from '../stored-format.js';
import type { Statements, Value } from './statements.js';

export type JournalValues = [id: number, type: string, text: string, meta: string];

/** A link has room for 32 bits of each. */
export const lastPossibleId = 0xffffffff;
const shortHashOf = (key: string): number => hashOfKey(key) | 0;

const mostWaiting = 300_000;

/**
 * The index from keys to journal rows. Keys are scattered, so new links wait in memory and go in sorted,
 * which walks the index once and not at random.
 */
export class Links {
  private readonly waiting = new Map<number, number | number[]>();

  constructor(private readonly sql: Statements) {}

  add(links: readonly Link[]): void {
    for (const [key, id] of links) {
      const hash = shortHashOf(key);
      const ids = this.waiting.get(hash);
      if (typeof ids === 'object') ids.push(id);
      else this.waiting.set(hash, ids === undefined ? id : [ids, id]);
    }
    if (this.waiting.size > mostWaiting) this.flush();
  }

  rowsUnder(keys: readonly string[]): JournalValues[] {
    const hashes = keys.map(shortHashOf);
    const stored = `SELECT j.* FROM (VALUES $items) k
      CROSS JOIN links ON link BETWEEN k.column1 << 32 AND k.column1 << 32 | 0xFFFFFFFF
      CROSS JOIN journal j ON j.id = link & 0xFFFFFFFF`;
    const ids: number[] = [];
    for (const hash of hashes) this.eachWaiting(hash, (id) => ids.push(id));
    return this.sql
      .forEach<JournalValues>(stored, '(?)', hashes)
      .concat(this.sql.forEach('SELECT * FROM journal WHERE id IN ($items)', '?', ids));
  }

  /** Must come before the commit. */
  flush(): void {
    const values: Value[] = [];
    for (const hash of Int32Array.from(this.waiting.keys()).sort()) {
      this.eachWaiting(hash, (id) => values.push(hash, id));
    }
    this.sql.forEach('INSERT OR IGNORE INTO links VALUES $items', '(? << 32 | ?)', values);
    this.forget();
  }

  /** For a transaction that did not commit. */
  forget(): void {
    this.waiting.clear();
  }

  clear(): void {
    this.forget();
    this.sql.run('DELETE FROM links');
  }

  private eachWaiting(hash: number, take: (id: number) => unknown): void {
    const ids = this.waiting.get(hash);
    if (typeof ids === 'number') take(ids);
    else ids?.forEach(take);
  }
}
