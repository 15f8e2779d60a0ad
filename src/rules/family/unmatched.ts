import { startOfDay } from '../../market/central-time.js';
import type { IsoDate } from '../../market/dates.js';
import { contentForId, newException, type StoredException } from '../exceptions/exception.js';
import type { Derived } from './family.js';
import type { RecordKind } from './record.js';

/** What is stored of a journal entry that needs attention and belongs to no other record. */
export interface Unmatched {
  ownerKey: string;
  /** Whether it is only waiting for what it cites. */
  parked: boolean;
}

export const unmatchedKind: RecordKind<Unmatched> = {
  name: 'unmatched',
  index: ({ ownerKey, parked }) => ({ ownerKey, isParked: parked }),
};

export const ingestIt = 'Ingest the file that has it, and this will apply by itself.';

export const unmatchedRecord = (ownerKey: string, exception: StoredException): Derived<Unmatched> => ({
  kind: unmatchedKind,
  data: { ownerKey, parked: exception.kind === 'unmatched' },
  exceptions: [exception],
});

/** The exception for a message that cites something which the book lacks. */
export function parkedException(
  message: { esiId: string | null; cites: string | null; date: IsoDate },
  cause: string,
): StoredException {
  return newException('unmatched', {
    about: { esiId: message.esiId, reference: message.cites },
    cause: contentForId(message),
    since: startOfDay(message.date),
    message: `${cause}. ${ingestIt}`,
  });
}
