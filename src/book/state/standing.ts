import { rulesVersion } from '../../rules/settings.js';
import { TxsetError } from '../errors.js';
import type { RebuildProgress } from '../rebuild-progress.js';
import type { StoreReader, StoreWriter } from '../store.js';
import { parseStored } from '../stored-json.js';

export const standingKey = 'rules';

/** A rebuild that has not moved for half a minute has lost its worker. */
export const isAbandoned = ({ movedAt }: RebuildProgress): boolean => Date.now() - movedAt > 30_000;

/** What a store says of itself. Every transaction reads it first. */
export interface Standing {
  /** Of the rules. */
  version: number;
  /** From `settingsText`. */
  settings: string;
  rebuild?: RebuildProgress;
  /** Names the import that has the store, until that is whole. */
  importing?: string;
}

export async function storedStanding(reader: StoreReader): Promise<Standing | null> {
  return parseStored((await reader.value(standingKey)) ?? 'null') as Standing | null;
}

/** Null if nothing has been written yet. @throws TxsetError if the store cannot be used as it stands. */
export async function usableStanding(reader: StoreReader): Promise<Standing | null> {
  const standing = await storedStanding(reader);
  if (standing && standing.version > rulesVersion) {
    throw new TxsetError(
      'storeTooNew',
      'This store was last written by a newer txset-orders. Upgrade this one.',
    );
  }
  if (standing?.importing) {
    throw new TxsetError(
      'storeLocked',
      'An import into this store is under way, or was cut off. Wait for it, or run it again.',
    );
  }
  return standing;
}

export const saveStanding = (writer: StoreWriter, standing: Standing | null): Promise<void> =>
  writer.setValue(standingKey, JSON.stringify(standing));

/** Takes back a transaction that needs more of an upgrade than has been done. */
export class UpgradeFirst extends Error {
  constructor(readonly needs: 'begun' | 'moved' | 'finished') {
    super('upgrade first');
  }
}

/**
 * For work that cannot go on beside an upgrade. Until its rows have `moved`, only those that raise an alarm can be
 * listed. Until it is `finished`, some history may be unfiled. That cannot make a payment or a reconnect harmful.
 */
export function waitForUpgrade(
  { unfinished }: { unfinished?: RebuildProgress },
  needs: 'moved' | 'finished',
): void {
  if (needs === 'moved' ? unfinished?.stage === 'move' : unfinished?.isUpgrade) throw new UpgradeFirst(needs);
}
