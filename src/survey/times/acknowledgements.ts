import { withoutLeadingZeros } from '../../edi/acknowledgement.js';
import { readDate, readTime } from '../../edi/elements.js';
import { centralInstant } from '../../market/central-time.js';
import { hour, type Instant } from '../../market/dates.js';
import { baseDuns } from '../../market/tdsps.js';
import type { Evidence } from '../evidence.js';
import { idOf, Sample, type Memo } from '../sample.js';
import type { SeenSet } from '../seen-set.js';
import type { TdspRow } from '../tdsp-row.js';
import type { Durations } from './durations.js';
import type { Matcher } from './matcher.js';

interface Transmission extends Memo {
  at: Instant;
  isAcknowledgement: boolean;
  tdsp: TdspRow;
}

/** Matches each group of 650_01s to its 997, by the times in their GS. */
export class Acknowledgements implements Matcher {
  private readonly sample: Sample<Transmission>;

  constructor(capacity: number) {
    this.sample = new Sample(capacity);
  }

  get sampledOneIn(): Record<string, number> {
    return { acknowledgements: this.sample.oneIn };
  }

  see({ message, group, tdsp }: SeenSet): void {
    if (group === null || (message?.type !== '650_01' && message?.type !== '997')) return;
    const [date, time] = [readDate(group.date), readTime(group.time)];
    if (date === null || time === null) return;
    const isAcknowledgement = message.type === '997';
    const key = isAcknowledgement
      ? idOf(baseDuns(group.sender), message.functionalId, withoutLeadingZeros(message.group))
      : idOf(baseDuns(group.receiver), group.functionalId, withoutLeadingZeros(group.control));
    this.sample.add(key, {
      id: idOf(message.type, date),
      at: centralInstant(date, time),
      isAcknowledgement,
      tdsp,
    });
  }

  conclude(_: Evidence, durations: Durations): void {
    for (const group of this.sample.groups()) {
      // A group's number may be used again, so a 997 answers the sending just before it.
      const ordered = group.toSorted((a, b) => a.at - b.at || +a.isAcknowledgement - +b.isAcknowledgement);
      for (const [index, sent] of ordered.entries()) {
        const next = ordered[index + 1];
        if (sent.isAcknowledgement || !next?.isAcknowledgement) continue;
        const taken = (next.at - sent.at) / hour;
        durations.add(
          'acknowledgementHours',
          sent.tdsp,
          taken,
          (given) => taken <= given.acknowledgementHours,
        );
      }
    }
  }
}
