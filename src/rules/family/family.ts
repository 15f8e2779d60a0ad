import type { Problem } from '../../edi/x12/problem.js';
import type { RawSet } from '../../edi/x12/types.js';
import type { Market } from '../../market/market.js';
import type { StoredException } from '../exceptions/exception.js';
import type { Content, Entry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import type { EntryKeys } from '../journal/keys.js';
import type { Happening } from './happening.js';
import type { HistoryEntry } from './history.js';
import type { RecordKind } from './record.js';

/** What an entry derives to. */
export interface Derived<Data = unknown> {
  kind: RecordKind<Data>;
  data: Data;
  exceptions: StoredException[];
  /** The entries that moved its machine, in order. The feed names the last new one as the cause. */
  movedBy?: readonly Entry[];
}

/** All that the book needs to know of some types of message. */
export interface Family<C extends Content = Content> {
  /** The kinds of record that its entries derive to. */
  recordKinds: readonly RecordKind[];
  /** Keeps a message out of the book: null skips it, and a problem refuses it. */
  screen?(market: Market, message: C, set: RawSet): Problem | null | undefined;
  /** Names the series in which its reference is unique, which is mostly its sender's. */
  seriesOf(entry: Entry<C>): string;
  keysOf(entry: Entry<C>): EntryKeys;
  /** How it ties in an entry of another family's type that concerns it too. It then describes that entry as well. */
  shares?(entry: Entry): Omit<EntryKeys, 'identity'> | undefined;
  /** Null if the entry has no record of its own. */
  derive(journal: Journal, entry: Entry<C>): Derived | null;
  /** Whether an entry that this one reaches would derive to what it did before. What that entry needs is loaded. */
  leavesAlone?(journal: Journal, entry: Entry<C>, reached: Entry): boolean;
  /** Parked entries that this one is known to release, without reading all that they waited for. */
  releases?(journal: Journal, entry: Entry<C>): readonly Entry[];
  /** What its entries among these say happened at their premise. */
  happenings?(market: Market, entries: readonly Entry[]): Happening[];
  /** Those of its exceptions that depend on what else happened at the premise. */
  exceptionsAtPremise?(
    market: Market,
    entries: readonly Entry[],
    happenings: readonly Happening[],
  ): StoredException[];
  /** Where it files entries that show a premise has a customer. They are read only after a departure. */
  keyAfterDeparture?(esiId: string): string;
  /** How it reads in its premise's history. */
  describe(market: Market, entry: Entry<C>, withEdi: boolean): HistoryEntry[];
}

/** A family under each of the types that it takes. */
export function familyOfTypes<Type extends Content['type']>(
  types: readonly Type[],
  family: Family<Extract<Content, { type: Type }>>,
): Record<Type, Family> {
  return Object.fromEntries(types.map((type) => [type, family])) as unknown as Record<Type, Family>;
}
