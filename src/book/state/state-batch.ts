import type { Instant } from '../../market/dates.js';
import type { StateRow, StoreWriter, Tally } from '../store.js';
import { packChange } from './feed-rows.js';
import { announce, type ChangeCause } from './changes.js';
import { lookupOf, rowOfRecord, type StateRecord } from './records.js';

/** When and why state is being derived. */
export interface Occasion {
  now: Instant;
  backfill?: boolean;
  /** Whether deadlines that have passed go on the feed. */
  isTick?: boolean;
  /** The cause of every change, where it is no journal entry. */
  cause?: ChangeCause;
}

/** Counts orders by day and status. */
export class TallySheet {
  private readonly counts = new Map<string, Tally>();

  add(record: StateRecord | undefined, count: number): void {
    if (record?.kind !== 'order') return;
    const { date: day, status } = record.data;
    const tally = this.counts.get(day + status);
    if (tally) tally.count += count;
    else this.counts.set(day + status, { day, status, count });
  }

  take(): Tally[] {
    const tallies = [...this.counts.values()].filter(({ count }) => count !== 0);
    this.counts.clear();
    return tallies;
  }
}

/** Gathers the records that differ from what is stored, with their feed entries, to write them together. */
export class StateBatch {
  private rows: StateRow[] = [];
  private deleted: number[] = [];
  private feed: string[] = [];
  private readonly tallies = new TallySheet();

  constructor(
    private readonly writer: StoreWriter,
    private readonly occasion: Occasion,
  ) {}

  /** Says whether anything differed. */
  replace(before: StateRecord | undefined, after: StateRecord | undefined, cause: ChangeCause): boolean {
    const { now, backfill = false, isTick = false } = this.occasion;
    for (const change of announce(before, after, now, isTick)) {
      this.feed.push(packChange(change, now, this.occasion.cause ?? cause, backfill));
    }
    const row = after && rowOfRecord(after);
    if (row?.body === (before?.body ?? undefined)) return false;
    if (before && lookupOf(before) !== row?.lookup) this.deleted.push(before.id);
    if (row) this.rows.push(row);
    this.tallies.add(before, -1);
    this.tallies.add(after, 1);
    return true;
  }

  /** Gives the number of feed entries written. */
  async save(): Promise<number> {
    const { rows, deleted, feed } = this;
    [this.rows, this.deleted, this.feed] = [[], [], []];
    await this.writer.deleteStates(deleted);
    await this.writer.putStates(rows);
    await this.writer.addToTallies(this.tallies.take());
    await this.writer.appendFeed(feed);
    return feed.length;
  }
}
