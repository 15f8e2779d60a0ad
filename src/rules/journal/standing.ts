import { only, type Entry } from './entry.js';
import type { StoredFact, StoredRetraction } from './stored-facts.js';

type Retractable = Exclude<StoredFact, StoredRetraction>;

/** The recorded things of one type that have not been retracted. */
export function standing<Type extends Retractable['type']>(
  entries: readonly Entry[],
  type: Type,
): Extract<Retractable, { type: Type }>[] {
  const retractions = only(entries, 'retraction').map(({ content }) => content);
  const recorded = only(entries, type).map(({ content }) => content) as Retractable[];
  return recorded.filter(
    (one) =>
      !retractions.some((retraction) => retraction.id === one.id && serialOf(retraction) >= serialOf(one)),
  ) as Extract<Retractable, { type: Type }>[];
}

/** An exception can be resolved many times, and a retraction takes back all of those so far. */
export const serialOf = (fact: StoredFact): number => ('serial' in fact ? (fact.serial ?? 0) : 0);
