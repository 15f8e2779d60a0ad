import { familyOfTypes } from '../family/family.js';
import { historyAt, type HistoryEntry } from '../family/history.js';
import { only } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { keys, premiseOfKey } from '../journal/keys.js';
import { premiseFactWords, type StoredFact, type StoredMoratorium } from '../journal/stored-facts.js';
import { retractedIds } from '../premise/premise.js';

export const factKeys = {
  /** A fact or a resolution with this id, and whatever retracts it. */
  id: (id: string) => `n:${id}`,
  moratoriums: 'moratoriums',
} as const;

/** The key under which a fact is found by what it is about. */
export function ownerKeyOf(fact: StoredFact): string {
  if (fact.type === 'fact') return keys.premise(fact.esiId);
  return fact.type === 'moratorium' ? factKeys.moratoriums : fact.ownerKey;
}

function describeFact(fact: StoredFact): HistoryEntry[] {
  if (fact.type === 'moratorium') return [];
  if (fact.type === 'retraction') return [historyAt(fact.at, fact.type, fact.id, 'Retracted')];
  if (fact.type === 'resolution') return [historyAt(fact.at, fact.type, fact.id, `Resolved: ${fact.note}`)];
  const { at, id, kind, prepaid, note } = fact;
  const summary = `${premiseFactWords[kind]}${prepaid ? ' (prepaid)' : ''}${note ? `: ${note}` : ''}`;
  return [historyAt(at, 'fact', id, summary)];
}

/** What comes from a person or a back end, and not from EDI. */
export const factFamily = familyOfTypes(['fact', 'moratorium', 'retraction', 'resolution'], {
  recordKinds: [],
  seriesOf: ({ content }) => content.id,
  keysOf({ content }) {
    const ownerKey = ownerKeyOf(content);
    return {
      identity: factKeys.id(content.id),
      filedUnder: [ownerKey],
      affects: content.type === 'resolution' ? [ownerKey] : [],
      premise: premiseOfKey(ownerKey) ?? undefined,
    };
  },
  derive: () => null,
  describe: (_, { content }) => describeFact(content),
});

export function standingMoratoriums(journal: Journal): StoredMoratorium[] {
  const entries = journal.under(factKeys.moratoriums);
  const retracted = retractedIds(entries);
  return only(entries, 'moratorium')
    .map(({ content }) => content)
    .filter(({ id }) => !retracted.has(id));
}
