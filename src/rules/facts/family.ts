import { kindOfId } from '../exceptions/exception.js';
import { outcomesOf } from '../exceptions/kinds.js';
import { familyOfTypes } from '../family/family.js';
import { historyAt, type HistoryEntry } from '../family/history.js';
import { keysInReachOf, keysOfMoratorium, weatherKeys } from '../journal/county-keys.js';
import type { Journal } from '../journal/journal.js';
import { keys, premiseOfKey } from '../journal/keys.js';
import { serialOf, standing } from '../journal/standing.js';
import {
  premiseFactWords,
  protectionWords,
  type StoredFact,
  type StoredMoratorium,
} from '../journal/stored-facts.js';
import { happeningsOfFacts } from './happenings.js';

export const factKeys = {
  /** A fact or a resolution with this id, and whatever retracts it. */
  id: (id: string) => `n:${id}`,
  /** The resolutions of `unmatched` exceptions, and their retractions. */
  unmatched: 'unmatched',
} as const;

/** The key under which a fact is found by what it is about. */
export function ownerKeyOf(fact: StoredFact): string {
  if (fact.type === 'fact') return keys.premise(fact.esiId);
  return fact.type === 'moratorium' ? weatherKeys.all : fact.ownerKey;
}

function otherKeysOf(fact: StoredFact): string[] {
  if (fact.type === 'fact') return fact.account ? [keys.account(fact.account)] : [];
  if (fact.type === 'moratorium') return keysOfMoratorium(fact);
  if (kindOfId(fact.id) === 'unmatched') return [factKeys.unmatched];
  return fact.ownerKey === weatherKeys.all ? [weatherKeys.retractions] : [];
}

const outcomeWords = { powerOn: 'with the power on', notOwed: 'with no power owed' };
const holdWords = { paymentPlan: ' (payment plan)', tampering: ' (tampering)' };

function describeFact(fact: StoredFact): HistoryEntry[] {
  if (fact.type === 'moratorium') return [];
  if (fact.type === 'retraction') {
    return [
      {
        ...historyAt(fact.at, fact.type, fact.id, 'Retracted'),
        ...(fact.isSingle && { serial: serialOf(fact) }),
      },
    ];
  }
  if (fact.type === 'restraint') {
    return [historyAt(fact.at, 'automatic', null, `Nothing was sent automatically. ${fact.reason}`)];
  }
  if (fact.type === 'resolution') {
    const { at, id, outcome, note, by, rules } = fact;
    // An earlier release's wording stands in stories that have been handed in.
    const isPutOff = !outcome && rules !== undefined && outcomesOf(kindOfId(id)).length > 0;
    const summary = `${isPutOff ? 'Taken in hand' : 'Resolved'}${outcome ? `, ${outcomeWords[outcome]}` : ''}: ${note}${by ? ` (by ${by})` : ''}`;
    return [{ ...historyAt(at, fact.type, id, summary), serial: serialOf(fact) }];
  }
  const { at, id, kind, prepaid, hold, reason, until, note } = fact;
  const summary = `${premiseFactWords[kind]}${prepaid ? ' (prepaid)' : ''}${hold ? holdWords[hold] : ''}${reason ? `, by ${protectionWords[reason]}` : ''}${until ? `, until ${until}` : ''}${note ? `: ${note}` : ''}`;
  return [historyAt(at, 'fact', id, summary)];
}

/** What comes from a person or a back end, and not from EDI. */
export const factFamily = familyOfTypes(['fact', 'moratorium', 'retraction', 'resolution', 'restraint'], {
  recordKinds: [],
  seriesOf: ({ content }) => content.id,
  keysOf({ content }) {
    const ownerKey = ownerKeyOf(content);
    const reaches =
      content.type === 'moratorium'
        ? keysInReachOf(content)
        : 'reaches' in content
          ? content.reaches
          : undefined;
    const isResolving = content.type === 'resolution' || 'serial' in content;
    return {
      identity: factKeys.id(content.id),
      filedUnder: [ownerKey, ...otherKeysOf(content)],
      affects: isResolving ? [ownerKey] : [],
      reaches,
      premise: premiseOfKey(ownerKey) ?? undefined,
      informsPremises: reaches !== undefined,
    };
  },
  derive: () => null,
  happenings: (_, entries) => happeningsOfFacts(entries),
  describe: (_, { content }) => describeFact(content),
});

/** @param under - Keys that are loaded, with that of the retractions. */
export const standingMoratoriums = (journal: Journal, under: readonly string[]): StoredMoratorium[] =>
  standing([...new Set(under.flatMap((key) => journal.under(key)))], 'moratorium');
