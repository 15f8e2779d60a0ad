import type { Instant } from '../../market/dates.js';
import type { Update } from '../../rules/derive.js';
import { announce, type PassedDeadlines } from '../../rules/family/announce.js';
import type { ChangeCause } from '../../rules/family/changes.js';
import type { Link, StoreWriter } from '../store.js';
import { deadlinesTable, exceptionsTable, type ExceptionRow, type RecordRow } from '../tables.js';
import { CountSheet } from './counts.js';
import { deadlineChanges } from './deadline-rows.js';
import { exceptionRowsOf } from './exception-rows.js';
import { packChange } from './feed-rows.js';
import { oldTable } from './old-rows.js';
import { keyOfRecord, shelfOf, shelves, storedOf } from './record-rows.js';
import { areSame, isSame, noChanges, write } from './row-changes.js';

/** When and why state is being derived. */
export interface ChangeContext {
  now: Instant;
  backfill?: boolean;
  deadlines?: PassedDeadlines;
  /** The cause of every change, where it is no journal entry. */
  cause?: ChangeCause;
}

/** Writes what differs from the stored records, and keeps the counts in step. */
export async function writeRecords(
  writer: StoreWriter,
  updates: readonly Pick<Update, 'before' | 'after'>[],
): Promise<void> {
  const byShelf = new Map(shelves.map((shelf) => [shelf, noChanges<RecordRow>()]));
  const [exceptions, old] = [noChanges<ExceptionRow>(), noChanges<never>()];
  const [links, counts] = [[] as Link[], new CountSheet()];
  for (const { before, after } of updates) {
    const stored = storedOf(before);
    const was = stored === 'inOldTable' ? null : stored;
    if (before && !was) old.removed.push(before.id);

    const [from, to] = [before && was && shelfOf(before.kind), after && shelfOf(after.kind)];
    const row = after && to?.rowOf(after);
    const isKept = was && row && from === to && !to?.table.fixed?.some((name) => was.row[name] !== row[name]);
    const hasSameRow = isKept && isSame(row, was.row);
    if (was && from && !isKept) byShelf.get(from)?.removed.push(was.row.id);
    if (row && to && !hasSameRow) byShelf.get(to)?.[isKept ? 'updated' : 'inserted'].push(row);

    const rows = after ? exceptionRowsOf(after) : [];
    const hasSameExceptions = areSame(rows, was?.exceptions ?? []);
    if (!hasSameExceptions && was?.row.hasExceptions) exceptions.removed.push(was.row.id);
    if (!hasSameExceptions) for (const one of rows) exceptions.inserted.push(one);
    if (hasSameRow && hasSameExceptions) continue;

    const key = after && keyOfRecord(after);
    if (after && key !== undefined && !(before && was && keyOfRecord(before) === key)) {
      links.push([key, after.id]);
    }
    if (before && !was) counts.addOrder(before, -1);
    else counts.add(before, -1);
    counts.add(after, 1);
  }
  await write(writer, oldTable, 'id', old);
  for (const [{ table }, changes] of byShelf) await write(writer, table, 'id', changes);
  await write(writer, exceptionsTable, 'recordId', exceptions);
  await write(writer, deadlinesTable, 'recordId', await deadlineChanges(writer, updates));
  await writer.addLinks(links);
  await counts.save(writer);
}

/** Writes some records with their feed entries. Gives the number of those. */
export async function saveUpdates(
  writer: StoreWriter,
  updates: readonly Update[],
  { now, backfill = false, deadlines = 'none', cause: commonCause }: ChangeContext,
): Promise<number> {
  const feed: string[] = [];
  for (const { before, after, cause } of updates) {
    for (const change of announce(before, after, now, deadlines)) {
      feed.push(packChange(change, now, commonCause ?? cause, backfill));
    }
  }
  await writeRecords(writer, updates);
  await writer.appendFeed(feed);
  return feed.length;
}
