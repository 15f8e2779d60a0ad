import { keysOf } from '../../rules/families.js';
import type { Entry } from '../../rules/journal/entry.js';
import { keys } from '../../rules/journal/keys.js';
import { entriesWith, keysOfReference } from '../../rules/orders/find-order.js';
import type { JournalView } from './journal-view.js';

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

/**
 * Loads every entry whose state can depend on the seeds, and all that is needed to derive them.
 * Gives each with the seed that led to it.
 */
export async function loadRelated(journal: JournalView, seeds: readonly Entry[]): Promise<Map<Entry, Entry>> {
  const related = new Map<Entry, Entry>();
  for (const seed of seeds) related.set(seed, seed);
  const [followed, searched] = [new Set<string>(), new Set<string>()];
  for (let frontier = seeds, isFirst = true; frontier.length > 0; isFirst = false) {
    const needed: string[] = [];
    const leads: [key: string, seed: Entry][] = [];
    for (const entry of frontier) {
      const { identity, chain = none, affects = none, needs = none } = keysOf(entry);
      needed.push(identity, ...needs);
      for (const key of isFirst && affects.length > 0 ? chain.concat(affects) : chain) {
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
        if (isFirst && filedUnder.includes(key)) leads.push([key, entry]);
      }
    }
    if (alsoNeeded.length > 0) await journal.load(alsoNeeded);
    const reached: Entry[] = [];
    for (const [key, seed] of leads) {
      for (const entry of journal.under(key)) {
        if (related.has(entry)) continue;
        related.set(entry, seed);
        reached.push(entry);
      }
    }
    frontier = reached;
  }
  return related;
}

/** Loads what `runOrderWith` reads for each of these references. */
export async function loadOrders(journal: JournalView, references: readonly string[]): Promise<void> {
  await journal.load(references.flatMap(keysOfReference));
  await loadRelated(
    journal,
    references.flatMap((reference) => entriesWith(journal, reference)),
  );
}
