import { startOfDay } from '../market/central-time.js';
import { contentForId, newException } from './exceptions/exception.js';
import { familyOf, keysOf } from './families.js';
import { causeOf, type ChangeCause } from './family/changes.js';
import type { Derived } from './family/family.js';
import {
  deadlineExceptionsOf,
  enabledExceptions,
  nothing,
  standInsFor,
  withMuted,
  type StateRecord,
} from './family/record.js';
import { unmatchedRecord } from './family/unmatched.js';
import { hasContent, type Entry } from './journal/entry.js';
import type { Journal } from './journal/journal.js';
import { standing } from './journal/standing.js';

/** A record as it is stored, and as it should be. */
export interface Update {
  before: StateRecord | undefined;
  after: StateRecord | undefined;
  cause: ChangeCause;
}

function reuseRecord(entry: Entry): Derived | null {
  const { content } = entry;
  if (entry.meta.refused !== 'conflict' || !content || !('reference' in content)) return null;
  const message = `A second ${content.type} reuses reference ${content.reference} for other content. The first stands and the second is refused. If it is real, have it sent again under a new reference.`;
  return unmatchedRecord(
    keysOf(entry).identity,
    newException('conflict', {
      about: content,
      cause: contentForId(content),
      since: startOfDay(content.date),
      message,
    }),
  );
}

/** The record to store, without the exceptions that are resolved or turned off. Power that is owed is the premise's to resolve. */
export function recordOf(
  journal: Journal,
  id: number,
  { kind, data, exceptions }: Derived,
  before?: StateRecord,
): StateRecord {
  const { rules } = journal;
  const record: StateRecord = {
    id,
    kind,
    data,
    exceptions: [],
    muted: before?.muted ?? nothing,
    announced: {},
    standIns: nothing,
    stored: null,
  };
  const coming = deadlineExceptionsOf(record, rules);
  if (coming.length + exceptions.length === 0) return record;
  const resolutions = standing(journal.under(kind.index(data).ownerKey), 'resolution');
  if (exceptions.length + resolutions.length === 0 && !before?.exceptions.length) {
    record.standIns = standInsFor(coming);
    return record.muted.length > 0 ? withMuted(record, record.muted, rules) : record;
  }
  const all = [...exceptions, ...coming];
  const open = all.filter(({ id, causes }) => causes || !resolutions.some((one) => one.id === id));
  record.exceptions = enabledExceptions(open, rules);
  return record;
}

/**
 * Derives one entry's record, if it has or had one.
 * @param seedOf - For each entry being derived, the new or changed one that led to it.
 */
export function deriveEntry(
  journal: Journal,
  entry: Entry,
  before: StateRecord | undefined,
  seedOf: ReadonlyMap<Entry, Entry>,
): Update | null {
  const derived =
    hasContent(entry) && !entry.meta.refused
      ? familyOf(entry.content).derive(journal, entry)
      : reuseRecord(entry);
  if (!derived && !before) return null;
  const mover = derived?.movedBy?.findLast((one) => seedOf.get(one) === one);
  return {
    before,
    after: derived ? recordOf(journal, entry.id, derived, before) : undefined,
    cause: causeOf(mover ?? seedOf.get(entry) ?? entry),
  };
}

/** The parked entries that some others release, each with one that does. */
export function releasedBy(journal: Journal, seeds: readonly Entry[]): [released: Entry, seed: Entry][] {
  const found = new Map<Entry, Entry>();
  for (const seed of seeds) {
    if (!hasContent(seed) || seed.meta.refused) continue;
    for (const entry of familyOf(seed.content).releases?.(journal, seed) ?? []) found.set(entry, seed);
  }
  return [...found];
}
