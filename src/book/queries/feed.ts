import { TxsetError } from '../errors.js';
import type { Change } from '../../rules/family/changes.js';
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
  return (await reader.feedAfter(after, limit)).map(unpackChange);
}
