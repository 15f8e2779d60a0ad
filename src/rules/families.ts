import { hash53 } from '../edi/x12/hash.js';
import { compareText } from '../market/dates.js';
import type { Market } from '../market/market.js';
import { acknowledgementFamily } from './acknowledgements/family.js';
import { factFamily } from './facts/family.js';
import type { Family } from './family/family.js';
import type { HistoryEntry } from './family/history.js';
import type { RecordKind } from './family/record.js';
import { unmatchedKind } from './family/unmatched.js';
import { invoiceFamily } from './invoices/family.js';
import { hasContent, type Content, type Entry } from './journal/entry.js';
import type { EntryKeys } from './journal/keys.js';
import { noticeFamily } from './notices/family.js';
import { orderFamily } from './orders/family.js';
import { premiseKind } from './premise/premise-record.js';
import { registrationFamily } from './registrations/family.js';

/** Every family. The compiler names any type of message that none of them takes. */
const families: Record<Content['type'], Family> = {
  ...orderFamily,
  ...noticeFamily,
  ...acknowledgementFamily,
  ...invoiceFamily,
  ...registrationFamily,
  ...factFamily,
};

export const familyOf = ({ type }: Content): Family => families[type];

export const everyFamily: readonly Family[] = [...new Set(Object.values(families))];

const recordKinds = new Map(
  [unmatchedKind, premiseKind, ...everyFamily.flatMap((family) => family.recordKinds)].map(
    (kind): [string, RecordKind] => [kind.name, kind],
  ),
);

export function recordKindNamed(name: string): RecordKind {
  const kind = recordKinds.get(name);
  if (!kind) throw new Error(`No family derives a record of kind "${name}".`);
  return kind;
}

const sharers = everyFamily.filter((family) => 'shares' in family);

/** The families that take an entry although its type is another's. */
const familiesSharing = (entry: Entry<Content>): Family[] =>
  sharers.filter((family) => family !== familyOf(entry.content) && family.shares?.(entry));

function joinKeys(own: EntryKeys, more: Omit<EntryKeys, 'identity'> = {}): EntryKeys {
  const both = (field: 'filedUnder' | 'chain' | 'affects' | 'needs'): string[] => [
    ...(own[field] ?? []),
    ...(more[field] ?? []),
  ];
  return {
    ...more,
    ...own,
    filedUnder: both('filedUnder'),
    chain: both('chain'),
    affects: both('affects'),
    needs: both('needs'),
  };
}

function findKeys(entry: Entry): EntryKeys {
  if (!hasContent(entry)) return { identity: `x:${hash53(entry.text)}` };
  const found = familyOf(entry.content).keysOf(entry);
  if (entry.meta.refused) return { identity: found.identity };
  return familiesSharing(entry).reduce((all, family) => joinKeys(all, family.shares?.(entry)), found);
}

export const keysOf = (entry: Entry): EntryKeys => (entry.keys ??= findKeys(entry));

/** Every key that an entry is filed under. */
export function linksOf(entry: Entry): string[] {
  const { identity, filedUnder = [] } = keysOf(entry);
  const links = [identity];
  for (const key of filedUnder) if (!links.includes(key)) links.push(key);
  return links;
}

/** Facts and notices have no order of their own, so they are put in one that arrival cannot change. */
export const historyOfEntries = (
  market: Market,
  entries: readonly Entry[],
  withEdi: boolean,
): HistoryEntry[] =>
  entries
    .filter(hasContent)
    .flatMap((entry) =>
      [familyOf(entry.content), ...familiesSharing(entry)].flatMap((family) =>
        family.describe(market, entry, withEdi),
      ),
    )
    .sort((a, b) => compareText(a.reference ?? '', b.reference ?? '') || compareText(a.type, b.type));
