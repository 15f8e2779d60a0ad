import { peekAt } from '../../edi/decode.js';
import type { RawSet } from '../../edi/x12/types.js';

/**
 * Cuts a batch into slices, with each premise's sets brought together. An order and its response are then
 * derived once, and the feed hears of no state that the same batch goes on to mend.
 * Sets with one reference keep their order, since the first of them stands.
 */
export function* slicesOf(sets: readonly RawSet[], size: number): Generator<RawSet[]> {
  const groups: RawSet[][] = [];
  const [byPremise, byReference] = [new Map<string, RawSet[]>(), new Map<string, RawSet[]>()];
  for (const set of sets) {
    const { reference, premise } = peekAt(set);
    const earlier = byReference.get(reference);
    let group = earlier ?? byPremise.get(premise);
    if (group) {
      group.push(set);
    } else {
      groups.push((group = [set]));
      if (premise) byPremise.set(premise, group);
    }
    if (reference && !earlier) byReference.set(reference, group);
  }

  let slice: RawSet[] = [];
  for (const group of groups) {
    // A premise is read once for each slice that it is in, so only a very busy one is divided.
    for (const set of group) if (slice.push(set) >= 50 * size) yield slice.splice(0);
    if (slice.length < size) continue;
    yield slice;
    slice = [];
  }
  if (slice.length > 0) yield slice;
}
