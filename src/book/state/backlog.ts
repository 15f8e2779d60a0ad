import type { Instant } from '../../market/dates.js';
import { familyOf, keysOf } from '../../rules/families.js';
import { hasContent, type Entry } from '../../rules/journal/entry.js';
import { JournalDraft, type WriteContext } from '../journal/journal-draft.js';
import { loadRows } from '../journal/related.js';
import { readEntries } from '../journal/rows.js';
import type { StoreReader } from '../store.js';
import { parseStored } from '../stored-json.js';
import { backlogTable, type BacklogRow } from '../tables.js';
import { Derivation } from './derivation.js';
import type { ChangeContext } from './save-records.js';

// One moratorium can reach 20,000 disconnects. Its own transaction derives a few, and lists the rest here.

const entriesPerStep = 128;
const backlogLock = 'backlog';

async function idsReachedBy(
  journal: JournalDraft,
  seed: Entry,
  reaches: readonly string[],
): Promise<number[]> {
  const family = hasContent(seed) && familyOf(seed.content);
  if (!family || !family.leavesAlone) {
    await journal.writer.lock(reaches);
    return journal.reader.idsLinkedTo(reaches);
  }
  await journal.load(reaches);
  const entries = reaches.flatMap((key) => journal.under(key));
  await journal.load(entries.flatMap((entry) => keysOf(entry).needs ?? []));
  return entries.filter((entry) => !family.leavesAlone?.(journal, seed, entry)).map(({ id }) => id);
}

const entriesWithIds = async (journal: JournalDraft, ids: readonly number[]): Promise<Entry[]> =>
  ids.length > 0 ? loadRows(journal, await journal.reader.journalWith('id', ids)) : [];

/** Gives as many of the entries that the seeds reach as one step has room for, each with its seed. */
export async function reachOut(
  journal: JournalDraft,
  seeds: readonly Entry[],
  { now, backfill = false }: ChangeContext,
): Promise<Map<Entry, Entry>> {
  const [reached, later] = [new Map<Entry, Entry>(), [] as BacklogRow[]];
  for (const seed of seeds) {
    const { reaches } = keysOf(seed);
    if (!reaches) continue;
    const found = new Set(await idsReachedBy(journal, seed, reaches));
    for (const { id } of seeds) found.delete(id);
    const ids = [...found].sort((a, b) => a - b);
    for (const entry of await entriesWithIds(journal, ids.splice(0, entriesPerStep - reached.size))) {
      reached.set(entry, seed);
    }
    for (let from = 0; from < ids.length; from += entriesPerStep) {
      const entryIds = JSON.stringify(ids.slice(from, from + entriesPerStep));
      later.push({ id: 0, causeId: seed.id, entryIds, backfill, since: now });
    }
  }
  if (later.length === 0) return reached;
  const ids = await journal.writer.reserveIds(later.length);
  await journal.writer.insert(
    backlogTable,
    later.map((row, index) => ({ ...row, id: ids[index] ?? 0 })),
  );
  journal.transaction.hasBacklog = true;
  return reached;
}

export const firstInBacklog = async (reader: StoreReader): Promise<BacklogRow | undefined> =>
  (await reader.select(backlogTable, { orderBy: ['id'], limit: 1 }))[0];

/** Takes as many steps as one transaction has time for. False once there is none left. */
export async function workOffSome(transaction: WriteContext, now: Instant): Promise<boolean> {
  const { writer, rules } = transaction;
  await writer.lock([backlogLock]);
  do {
    const row = await firstInBacklog(writer);
    if (!row) return false;
    const journal = new JournalDraft(transaction);
    const [cause] = await readEntries(
      writer,
      await writer.journalWith('id', [row.causeId]),
      rules.market.layout,
    );
    const entries = await entriesWithIds(journal, parseStored(row.entryIds) as number[]);
    const derivation = new Derivation(journal, { now, backfill: row.backfill });
    await derivation.deriveEntries([], new Set(), new Map(entries.map((entry) => [entry, cause ?? entry])));
    await derivation.derivePremises();
    await derivation.save();
    await writer.remove(backlogTable, 'id', [row.id]);
  } while (writer.hasTimeLeft());
  return true;
}
