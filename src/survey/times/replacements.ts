import type { Evidence } from '../evidence.js';
import { idOf, Sample } from '../sample.js';
import type { SeenSet } from '../seen-set.js';
import type { TdspRow } from '../tdsp-row.js';
import type { Durations } from './durations.js';
import { inOrder, type DatedMemo, type Matcher } from './matcher.js';

/** Matches each invoice's cancel to its replacement, which cites the same invoice. */
export class Replacements implements Matcher {
  private readonly sample: Sample<DatedMemo & { isCancel: boolean; tdsp: TdspRow }>;

  constructor(capacity: number) {
    this.sample = new Sample(capacity);
  }

  get sampledOneIn(): Record<string, number> {
    return { replacements: this.sample.oneIn };
  }

  see({ message, tdsp }: SeenSet): void {
    if (message?.type !== '810_02' || message.action === 'original' || message.cites === null) return;
    const { action, reference, date, cites } = message;
    const isCancel = action === 'cancel';
    this.sample.add(idOf(tdsp.name, cites), { id: idOf(action, reference), at: null, date, isCancel, tdsp });
  }

  conclude(_: Evidence, durations: Durations): void {
    for (const group of this.sample.groups()) {
      const [cancel, replacement] = [true, false].map((wanted) =>
        inOrder(group).find(({ isCancel }) => isCancel === wanted),
      );
      if (cancel && replacement) {
        durations.addDays('replacementBusinessDays', cancel.tdsp, cancel.date, replacement.date);
        durations.addDays('cancelBusinessDays', cancel.tdsp, replacement.date, cancel.date);
      }
    }
  }
}
