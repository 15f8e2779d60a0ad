import { compareText } from '../market/dates.js';
import type { Count, TdspCount } from './report.js';

/** Far more than real traffic has. The cap is for traffic that is not real. */
const mostKinds = 500;
const overflow = '(others)';

/** Counts things by name, in bounded memory. */
export class Tally {
  private readonly counts = new Map<string, number>();

  /** Gives the name that it was counted under. */
  add(found: string, count = 1): string {
    const name = this.counts.has(found) || this.counts.size < mostKinds ? found : overflow;
    this.counts.set(name, (this.counts.get(name) ?? 0) + count);
    return name;
  }

  /** Commonest first. */
  list(): Count[] {
    return [...this.counts]
      .map(([found, count]) => ({ found, count }))
      .sort((a, b) => b.count - a.count || compareText(a.found, b.found));
  }
}

/** The value under a key, which is made if there is none. */
export function valueIn<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export class TallyByTdsp {
  private readonly tallies = new Map<string, Tally>();

  add(tdsp: string, found: string): void {
    valueIn(this.tallies, tdsp, () => new Tally()).add(found);
  }

  list(): TdspCount[] {
    return [...this.tallies]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([tdsp, tally]) => tally.list().map((count) => ({ tdsp, ...count })));
  }
}
