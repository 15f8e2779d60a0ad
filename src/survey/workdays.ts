import { addDays, type IsoDate } from '../market/dates.js';
import { isNonPayDisconnect } from '../market/purposes.js';
import type { Evidence } from './evidence.js';
import type { SeenSet } from './seen-set.js';
import { valueIn } from './tally.js';
import type { TdspRow } from './tdsp-row.js';

/** A holiday counts as kept if the TDSP was at work within this many days on each side of it. */
const daysAround = 7;

/** The days on which each TDSP worked a non-pay disconnect, which it never does on a holiday. */
export class Workdays {
  private readonly days = new Map<TdspRow, Set<IsoDate>>();

  see({ message, tdsp }: SeenSet): void {
    if (message?.type !== '650_02' || message.answer !== 'complete' || message.completedDate === null) return;
    if (!isNonPayDisconnect(message.purpose ?? '')) return;
    valueIn(this.days, tdsp, () => new Set<IsoDate>()).add(message.completedDate);
  }

  conclude(evidence: Evidence): void {
    for (const [tdsp, worked] of this.days) {
      const dates = [...worked].sort();
      const { isHoliday } = tdsp.profile.calendar;
      for (const [index, date] of dates.entries()) {
        if (isHoliday(date)) evidence.add('holidays', tdsp, [{ found: `work on ${date}`, value: date }]);
        const next = dates[index + 1] ?? date;
        for (let ahead = 1; ahead <= daysAround; ahead++) {
          const idle = addDays(date, ahead);
          if (idle < next && next <= addDays(idle, daysAround) && isHoliday(idle)) {
            evidence.add('holidays', tdsp, 'agrees');
          }
        }
      }
    }
  }
}
