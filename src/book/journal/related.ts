import { isSwitchHold } from '../../market/purposes.js';
import { is, type Entry } from './entry.js';
import type { JournalView } from './journal-view.js';
import {
  affectsPremise,
  citedKey,
  identityKey,
  keys,
  nameOfAcknowledgedGroup,
  keysOfSentGroup,
} from './keys.js';

/** Keys whose entries must be derived together with this one. */
function chainKeys(entry: Entry): string[] {
  const type = entry.content?.type;
  const cited = citedKey(entry);
  const isCitable = type === '650_01' || type === '810_02' || type === '867_03';
  if (!isCitable || entry.meta.refused) return cited === null ? [] : [cited];
  return cited === null ? [identityKey(entry)] : [identityKey(entry), cited];
}

/** Keys whose entries this one affects by arriving, although they are of other chains. */
function affectedKeys(entry: Entry): string[] {
  if (is(entry, '997')) return [keys.sent(nameOfAcknowledgedGroup(entry))];
  if (is(entry, '814_20')) return [keys.holds(entry.content.esiId)];
  return is(entry, 'resolution') ? [entry.content.home] : [];
}

/** Adds the keys that must be read to derive an entry. */
function addNeededKeys(entry: Entry, needed: string[]): void {
  needed.push(identityKey(entry));
  const cited = citedKey(entry);
  if (cited !== null) needed.push(cited);
  if (!is(entry, '650_01')) return;
  for (const { group } of entry.envelopes) if (group) needed.push(keysOfSentGroup(group).acknowledged);
  if (isSwitchHold(entry.content.purpose)) needed.push(keys.premise(entry.content.esiId));
}

/** What an arriving entry will lead a writer to read, so that it can all be locked at once and in order. */
export function keysForArrivals(entries: readonly Entry[]): string[] {
  const needed: string[] = [];
  for (const entry of entries) {
    addNeededKeys(entry, needed);
    const { content } = entry;
    if (
      content &&
      'esiId' in content &&
      content.esiId !== null &&
      content.type !== '810_02' &&
      content.type !== '867_03'
    ) {
      if (!('purpose' in content) || affectsPremise(content.purpose ?? '')) {
        needed.push(keys.premise(content.esiId));
      }
    }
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
  const followed = new Set<string>();
  for (let frontier = seeds, isFirst = true; frontier.length > 0; isFirst = false) {
    const needed: string[] = [];
    const leads: [key: string, seed: Entry][] = [];
    for (const entry of frontier) {
      addNeededKeys(entry, needed);
      for (const key of isFirst ? chainKeys(entry).concat(affectedKeys(entry)) : chainKeys(entry)) {
        if (followed.size === followed.add(key).size) continue;
        needed.push(key);
        leads.push([key, related.get(entry) ?? entry]);
      }
    }
    await journal.load(needed);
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
