import { keysOf } from '../../rules/families.js';
import type { Entry } from '../../rules/journal/entry.js';
import { keys } from '../../rules/journal/keys.js';
import { entriesWith, keysOfReference } from '../../rules/orders/find-order.js';
import type { JournalRow } from '../store.js';
import type { JournalView } from './journal-view.js';
import { readEntries } from './rows.js';

const none: readonly string[] = [];

/** What arriving entries will lead a writer to read, so that it can all be locked at once and in order. */
export function keysForArrivals(entries: readonly Entry[]): string[] {
  const needed: string[] = [];
  for (const entry of entries) {
    const { identity, chain = none, needs = none, premise } = keysOf(entry);
    needed.push(identity, ...chain, ...needs);
    if (premise !== undefined) needed.push(keys.premise(premise));
  }
  return needed;
}

/** The premises whose state some entries may change. */
export function premisesOf(entries: Iterable<Entry>): string[] {
  const premises = new Set<string>();
  for (const entry of entries) {
    const { premise } = keysOf(entry);
    if (premise !== undefined) premises.add(premise);
  }
  return [...premises];
}

/**
 * Loads every entry whose state can depend on the seeds, and all that is needed to derive them.
 * Gives each with the seed that led to it.
 * @param reached - More entries to derive, each with the one that reached it.
 */
export async function loadRelated(
  journal: JournalView,
  seeds: readonly Entry[],
  reached?: ReadonlyMap<Entry, Entry>,
): Promise<Map<Entry, Entry>> {
  const related = new Map<Entry, Entry>(reached);
  for (const seed of seeds) related.set(seed, seed);
  const [followed, searched] = [new Set<string>(), new Set<string>()];
  const isSeed = (entry: Entry): boolean => related.get(entry) === entry;
  for (let frontier = [...related.keys()]; frontier.length > 0;) {
    const needed: string[] = [];
    const leads: [key: string, seed: Entry][] = [];
    for (const entry of frontier) {
      const { identity, chain = none, affects = none, needs = none } = keysOf(entry);
      needed.push(identity, ...needs);
      for (const key of affects.length > 0 && isSeed(entry) ? chain.concat(affects) : chain) {
        if (followed.size === followed.add(key).size) continue;
        needed.push(key);
        leads.push([key, related.get(entry) ?? entry]);
      }
    }
    await journal.load(needed);
    const alsoNeeded: string[] = [];
    for (const entry of frontier) {
      const { needs = none, filedUnder = none } = keysOf(entry);
      for (const other of needs
        .filter((key) => searched.size < searched.add(key).size)
        .flatMap((key) => journal.under(key))) {
        const key = keysOf(other).isReadWith;
        if (key === undefined) continue;
        alsoNeeded.push(key);
        if (isSeed(entry) && filedUnder.includes(key)) leads.push([key, entry]);
      }
    }
    if (alsoNeeded.length > 0) await journal.load(alsoNeeded);
    const next: Entry[] = [];
    for (const [key, seed] of leads) {
      for (const entry of journal.under(key)) {
        if (related.has(entry)) continue;
        related.set(entry, seed);
        next.push(entry);
      }
    }
    frontier = next;
  }
  return related;
}

/** The entries of some rows, each read again once all that it leads to is locked. */
export async function loadRows(journal: JournalView, rows: readonly JournalRow[]): Promise<Entry[]> {
  const unlocked = await readEntries(journal.reader, rows, journal.rules.market.layout);
  await journal.load(keysForArrivals(unlocked));
  return unlocked.flatMap((one) => journal.under(keysOf(one).identity).filter(({ id }) => id === one.id));
}

/** Loads what `runOrderWith` reads for each of these references. */
export async function loadOrders(journal: JournalView, references: readonly string[]): Promise<void> {
  await journal.load(references.flatMap(keysOfReference));
  await loadRelated(
    journal,
    references.flatMap((reference) => entriesWith(journal, reference)),
  );
}
