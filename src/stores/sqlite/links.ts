import { hashOfKey, type Link } from '../../book/store.js';
import { LinkTable } from './link-table.js';
import type { Statements, Value } from './statements.js';

/** A link has room for 32 bits of each. */
export const lastPossibleId = 0xffffffff;
const shortHashOf = (key: string): number => hashOfKey(key) | 0;

/** Fewer links than this go straight into the index. */
const smallestRun = 200;
const mostInRuns = 400_000;
const linksPerStep = 1024;

/** A merge of the runs up to one, in the order of the index. */
export interface Merge {
  lastRun: number;
  pairs: Int32Array;
  done: number;
}

/**
 * The index from keys to journal rows. Keys are scattered, so a bulk write would touch every page of the index at
 * each commit. Its links are therefore committed as one row, a run, which every connection reads into memory.
 * The runs are later merged into the index in sorted order, which walks it once.
 */
export class Links {
  private readonly recent = new LinkTable();
  /** How many of those are in the runs, which go from `first` to `last`. The rest are this transaction's. */
  private runs = { count: 0, first: 0, last: 0 };

  constructor(private readonly sql: Statements) {}

  get needsMerge(): boolean {
    return this.runs.count > mostInRuns;
  }

  /** Must come first in each transaction. */
  begin(): void {
    const query = 'SELECT (SELECT min(id) FROM link_runs), (SELECT max(id) FROM link_runs)';
    const [first, last] = (this.sql.all<[number | null, number | null]>(query)[0] ?? []).map(Number);
    if (first !== this.runs.first) this.runs = { count: 0, first: first ?? 0, last: 0 };
    this.recent.keep(this.runs.count);
    if (last === this.runs.last) return;
    for (const [bytes] of this.sql.all<[Uint8Array]>(
      'SELECT links FROM link_runs WHERE id > ?',
      this.runs.last,
    )) {
      this.recent.addPairs(new Int32Array(new Uint8Array(bytes).buffer));
    }
    this.runs = { ...this.runs, count: this.recent.size, last: last ?? 0 };
  }

  add(links: readonly Link[]): void {
    for (const [key, id] of links) this.recent.add(shortHashOf(key), id);
  }

  idsUnder(keys: readonly string[]): number[] {
    const hashes = keys.map(shortHashOf);
    const stored = `SELECT json_group_array(link & 0xFFFFFFFF) FROM (VALUES $items) k
      CROSS JOIN links ON link BETWEEN k.column1 << 32 AND k.column1 << 32 | 0xFFFFFFFF`;
    const ids = this.sql.json<number>(stored, '(?)', hashes);
    if (this.recent.size > 0) for (const hash of hashes) this.recent.collect(hash, ids);
    return ids;
  }

  /** Must come last before the commit. The next transaction reads the new run back, if the commit succeeds. */
  save(isBulk: boolean): void {
    const pairs = this.recent.pairsFrom(this.runs.count);
    if (!isBulk || pairs.length < 2 * smallestRun) this.insert(pairs);
    else this.sql.run('INSERT INTO link_runs (links) VALUES (?)', new Uint8Array(pairs.buffer));
  }

  /** Null if there are no runs. */
  planMerge(): Merge | null {
    if (this.runs.count === 0) return null;
    const pairs = this.recent.pairsFrom(0);
    new BigInt64Array(pairs.buffer).sort();
    return { lastRun: this.runs.last, pairs, done: 0 };
  }

  /** Takes one step, and gives how far the merge has then come. A link that is in both places does no harm. */
  merge({ lastRun, pairs }: Merge, from: number): number {
    const to = Math.min(pairs.length, from + 2 * linksPerStep);
    this.insert(pairs.subarray(from, to));
    if (to === pairs.length) this.sql.run('DELETE FROM link_runs WHERE id <= ?', lastRun);
    return to;
  }

  eraseSome(): number {
    return (
      this.sql.run('DELETE FROM link_runs') +
      this.sql.run('DELETE FROM links WHERE link IN (SELECT link FROM links LIMIT 20000)')
    );
  }

  private insert(pairs: Int32Array): void {
    const values: Value[] = [];
    for (let at = 0; at < pairs.length; at += 2) values.push(pairs[at + 1] ?? 0, (pairs[at] ?? 0) >>> 0);
    this.sql.forEach('INSERT OR IGNORE INTO links VALUES $items', '(? << 32 | ?)', values);
  }
}
