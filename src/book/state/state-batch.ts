import { formatInstant } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { StateRow, StoreWriter, Tally } from '../store.js';
import { announce, type ChangeCause } from './changes.js';
import { rowOfRecord, type StateRecord } from './records.js';

/** When and why state is being derived. */
export interface Occasion {
  now: Instant;
  backfill?: boolean;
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
  private readonly at: string;

  constructor(
    private readonly writer: StoreWriter,
    private readonly occasion: Occasion,
  ) {
    this.at = formatInstant(occasion.now);
  }

  /** Says whether anything differed. */
  replace(before: StateRecord | undefined, after: StateRecord | undefined, cause: ChangeCause): boolean {
    const stored = before && rowOfRecord(before);
    for (const change of announce(before, after, this.occasion.now)) {
      this.feed.push(
        JSON.stringify([change, this.at, this.occasion.cause ?? cause, this.occasion.backfill ?? false]),
      );
    }
    const row = after && rowOfRecord(after);
    if (row?.body === stored?.body) return false;
    if (stored && stored.lookup !== row?.lookup) this.deleted.push(stored.id);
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
