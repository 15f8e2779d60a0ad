import type { Instant } from '../../market/dates.js';
import type { Update } from '../../rules/derive.js';
import { announce, type PassedDeadlines } from '../../rules/family/announce.js';
import type { ChangeCause } from '../../rules/family/changes.js';
import type { StateRecord } from '../../rules/family/record.js';
import type { StateRow, StoreWriter, Tally } from '../store.js';
import { packChange } from './feed-rows.js';
import { lookupOf, rowOfRecord } from './records.js';

/** When and why state is being derived. */
export interface ChangeContext {
  now: Instant;
  backfill?: boolean;
  deadlines?: PassedDeadlines;
  /** The cause of every change, where it is no journal entry. */
  cause?: ChangeCause;
  /** Writes even the records that have not changed, since an older format lacks some of their columns. */
  rewrites?: boolean;
}

/** Counts orders by day and status. */
export class TallySheet {
  private readonly counts = new Map<string, Tally>();

  add(record: StateRecord | undefined, count: number): void {
    const { countedOn: day, status } = record?.kind.index(record.data) ?? {};
    if (day !== undefined && status !== undefined) this.addTally({ day, status, count });
  }

  addTally({ day, status, count }: Tally): void {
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

/** Writes the records that differ from what is stored, with their feed entries. Gives the number of those. */
export async function saveUpdates(
  writer: StoreWriter,
  updates: Iterable<Update>,
  { now, backfill = false, deadlines = 'none', cause: commonCause, rewrites }: ChangeContext,
): Promise<number> {
  const [rows, deleted, feed]: [StateRow[], number[], string[]] = [[], [], []];
  const tallies = new TallySheet();
  for (const { before, after, cause } of updates) {
    for (const change of announce(before, after, now, deadlines)) {
      feed.push(packChange(change, now, commonCause ?? cause, backfill));
    }
    const row = after && rowOfRecord(after);
    if (row?.body === (before?.body ?? undefined) && !rewrites) continue;
    if (before && lookupOf(before) !== row?.lookup) deleted.push(before.id);
    if (row) rows.push(row);
    tallies.add(before, -1);
    tallies.add(after, 1);
  }
  await writer.deleteStates(deleted);
  await writer.putStates(rows);
  await writer.addToTallies(tallies.take());
  await writer.appendFeed(feed);
  return feed.length;
}
