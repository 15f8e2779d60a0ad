import type { Change } from '../../rules/family/changes.js';
import { TxsetError } from '../errors.js';
import { unpackChange } from '../state/feed-rows.js';
import type { StoreReader } from '../store.js';

/** Where to read the change feed from. */
export interface ChangesOptions {
  /** The cursor of the last change that was dealt with. From the start unless given. */
  after?: number;
  /** 1,000 unless given. */
  limit?: number;
}

export async function readChanges(
  reader: StoreReader,
  { after = 0, limit = 1000 }: ChangesOptions,
): Promise<Change[]> {
  if (!Number.isSafeInteger(after) || after < 0 || !Number.isSafeInteger(limit) || limit < 1) {
    throw new TxsetError(
      'invalidArgument',
      '"after" must be the cursor of a change, and "limit" a whole number from 1.',
    );
  }
  const rows = await reader.feedAfter(after, limit);
  const last = rows.length > 0 ? after : await reader.lastCursor();
  if (after <= last) return rows.map(unpackChange);
  throw new TxsetError(
    'invalidArgument',
    `Cursor ${after} is past the end of the feed, which is ${last}. Check that this is the right book. If it was restored from a backup, run "txset recover".`,
  );
}
