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
  const takesBack = (retraction: StoredRetraction, one: Retractable): boolean =>
    retraction.id === one.id &&
    (retraction.isSingle ? serialOf(retraction) === serialOf(one) : serialOf(retraction) >= serialOf(one));
  return recorded.filter((one) => !retractions.some((retraction) => takesBack(retraction, one))) as Extract<
    Retractable,
    { type: Type }
  >[];
}

/** An exception can be resolved many times. */
export const serialOf = (fact: StoredFact): number => ('serial' in fact ? (fact.serial ?? 0) : 0);
