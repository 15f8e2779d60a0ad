import { compareText } from '../market/dates.js';
import type { Count } from './report.js';
import { Tally, valueIn } from './tally.js';
import type { TdspRow } from './tdsp-row.js';

/** What stands where something else was assumed. */
export interface Rival {
  found: string;
  /** What a setting would have to say, where one can. */
  value?: string | number;
  /** Whether the value must leave a list, and not join it. */
  isWronglyListed?: boolean;
}

/** What one set says of an assumption: that it holds, what stands there instead, or nothing. */
export type Observation = 'agrees' | Rival[] | null;

export const nothing: Rival[] = [{ found: 'nothing' }];

/** Agreement if something holds, else what was found. */
export const agreesIf = (holds: boolean, found: string, value?: Rival['value']): Observation =>
  holds ? 'agrees' : [{ found, value }];

/** All that one TDSP's traffic says of one assumption. */
export class TdspEvidence {
  agree = 0;
  differ = 0;
  private readonly tally = new Tally();
  private readonly byName = new Map<string, Rival>();

  constructor(readonly tdsp: TdspRow) {}

  addRivals(rivals: readonly Rival[], count: number): void {
    this.differ += count;
    for (const rival of new Map(rivals.map((one) => [one.found, one])).values()) {
      if (this.tally.add(rival.found, count) === rival.found) this.byName.set(rival.found, rival);
    }
  }

  /** Commonest first. */
  get rivals(): (Rival & Count)[] {
    return this.tally.list().map((count) => ({ ...this.byName.get(count.found), ...count }));
  }
}

export class Evidence {
  private readonly byAssumption = new Map<string, Map<TdspRow, TdspEvidence>>();

  add(id: string, tdsp: TdspRow, observation: Observation, count = 1): void {
    if (observation === null || count === 0) return;
    const rows = valueIn(this.byAssumption, id, () => new Map<TdspRow, TdspEvidence>());
    const row = valueIn(rows, tdsp, () => new TdspEvidence(tdsp));
    if (observation === 'agrees') row.agree += count;
    else row.addRivals(observation, count);
  }

  on(id: string): TdspEvidence[] {
    const rows = [...(this.byAssumption.get(id)?.values() ?? [])];
    return rows.sort((a, b) => compareText(a.tdsp.name, b.tdsp.name));
  }
}
