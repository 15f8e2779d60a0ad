import type { RegistrationMessage } from '../../edi/registration-messages.js';
import type { IsoDate } from '../../market/dates.js';
import { afterBusinessHours, moveInAnswerDeadline } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { entryOfTransaction } from '../../rules/journal/entry.js';
import { isOfRegistration, kindOpenedBy, orderOf, sideOf } from '../../rules/registrations/entries.js';
import type { Evidence } from '../evidence.js';
import { idOf, Sample } from '../sample.js';
import type { SeenSet } from '../seen-set.js';
import type { TdspRow } from '../tdsp-row.js';
import { leastThat, type Durations } from './durations.js';
import { inOrder, type DatedMemo, type Matcher } from './matcher.js';

interface Step extends DatedMemo {
  kind: 'moveIn' | 'request' | 'opening' | 'answer' | 'change' | 'read';
  tdsp: TdspRow;
  /** The date that it asks for, or schedules. */
  forDate: IsoDate | null;
}

function kindOf({ type, sender }: RegistrationMessage): Step['kind'] | null {
  if (type === '814_16') return 'moveIn';
  if (kindOpenedBy(type)) return sender === 'retailer' ? 'request' : 'opening';
  if (type === '814_12') return 'change';
  return type === '814_28' || sideOf(type) !== null ? 'answer' : null;
}

/** Matches each registration to its answer and its meter read. The times include ERCOT's. */
export class Registrations implements Matcher {
  private readonly sample: Sample<Step>;

  constructor(
    private readonly market: Market,
    capacity: number,
  ) {
    this.sample = new Sample(capacity);
  }

  get sampledOneIn(): Record<string, number> {
    return { registrations: this.sample.oneIn };
  }

  see(seen: SeenSet): void {
    const entry = seen.type.startsWith('8') ? entryOfTransaction(seen.transaction) : null;
    if (!entry || !isOfRegistration(entry)) return;
    const [{ content }, order] = [entry, orderOf(entry)];
    const kind = 'sender' in content ? kindOf(content) : 'read';
    if (kind === null || order === null) return;
    const dates = 'sender' in content ? content : { scheduledDate: null, requestedDate: null };
    this.sample.add(idOf(content.esiId, order), {
      kind,
      id: idOf(content.type, content.reference),
      at: seen.sentAt,
      date: content.date,
      tdsp: seen.tdsp,
      forDate: dates.scheduledDate ?? (kind === 'answer' ? null : dates.requestedDate),
    });
  }

  conclude(_: Evidence, durations: Durations): void {
    const { market } = this;
    for (const group of this.sample.groups()) {
      const steps = inOrder(group);
      const first = (...kinds: Step['kind'][]): Step | undefined =>
        steps.find(({ kind }) => kinds.includes(kind));
      const [request, answer, read] = [first('moveIn', 'request'), first('answer'), first('read')];
      if (request && answer) {
        durations.addDays('registrationAnswerBusinessDays', answer.tdsp, request.date, answer.date, market);
        if (request.kind === 'moveIn') this.timeUrgentMoveIn(durations, request, answer);
      }
      const scheduled = steps.findLast(
        ({ kind, forDate }) => forDate && (kind === 'answer' || kind === 'opening'),
      );
      if (read && scheduled?.forDate && !first('change')) {
        durations.addDays('registrationReadBusinessDays', read.tdsp, scheduled.forDate, read.date, market);
      }
    }
  }

  /** The hours bind only a move-in that was sent too late for the usual deadline. */
  private timeUrgentMoveIn(
    durations: Durations,
    { at: sentAt, forDate, date }: Step,
    { at, tdsp }: Step,
  ): void {
    if (sentAt === null || at === null) return;
    const { market } = this;
    const after = (hours: number): number => afterBusinessHours(market, sentAt, hours);
    if (
      moveInAnswerDeadline(market, forDate ?? date, sentAt) >
      after(market.deadlines.moveInAnswerBusinessHours)
    ) {
      return;
    }
    const taken = leastThat((hours) => at <= after(hours));
    durations.add(
      'moveInAnswerBusinessHours',
      tdsp,
      taken,
      (given) => taken <= given.moveInAnswerBusinessHours,
    );
  }
}
