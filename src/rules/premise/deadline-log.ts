import { centralDate, endOfDay } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import {
  deadlineFrom,
  deadlineKindNames,
  type DeadlineKind,
  type Ending,
  type StoredDeadline,
  type Terms,
} from '../deadlines/deadline.js';
import { duties, type PremiseMachines } from './duties.js';
import type { Moment } from './timeline.js';

interface Span {
  kind: DeadlineKind;
  terms: Terms;
  ending: Ending | undefined;
  began: Moment;
  ended?: Moment;
  /** The last moment after which it was running. */
  seen: Moment;
}

/** A request of ours takes its place in the history as it is queued, but counts only once it has left. */
export const timeOf = (moment: Moment): Instant =>
  moment.type === 'order.asked' ? Math.max(moment.at, moment.placed.order.time ?? moment.at) : moment.at;

export function isTimed(moment: Moment): boolean {
  if (!('placed' in moment)) {
    return (
      !('reportedAt' in moment && moment.reportedAt !== undefined) &&
      moment.at !== endOfDay(centralDate(moment.at))
    );
  }
  const { time, completedTime, answeredAt } = moment.placed.order;
  return (moment.type === 'order.asked' ? time : (completedTime ?? answeredAt)) !== null;
}

/** Notes when each of a premise's duties begins and ends. Whatever tells of a deadline reads it here. */
export class DeadlineLog {
  private readonly spans: Span[] = [];
  /** By subject. */
  private readonly running = new Map<unknown, Span>();

  /** In the order in which they began. */
  get all(): StoredDeadline[] {
    return this.spans.map(({ kind, terms, ending }) => deadlineFrom(kind, terms, ending));
  }

  /** For each of `all`, the moments at which it began and ended. */
  get moments(): Pick<Span, 'began' | 'ended'>[] {
    return this.spans;
  }

  /** @throws If no duty is running for it. One is wherever a machine shows its alarm. */
  termsFor(subject: unknown): Terms {
    const span = this.running.get(subject);
    if (!span) throw new Error('An alarm has no deadline.');
    return span.terms;
  }

  see(premise: PremiseMachines, moment: Moment): void {
    for (const kind of deadlineKindNames) {
      const duty = duties[kind];
      for (const subject of duty.subjects(premise)) {
        let span = this.running.get(subject);
        if (!span || duty.isMovedBy(moment)) {
          const { doneAt, ...terms } = duty.terms(premise, subject);
          // One that was done and is due again, since its request has failed, is another.
          if (!span || (span.ending && doneAt === undefined)) {
            this.spans.push((span = { kind, terms, ending: undefined, began: moment, seen: moment }));
            this.running.set(subject, span);
          }
          // What has been missed stays missed.
          if (moment.at <= span.terms.dueAt || terms.dueAt <= span.terms.dueAt) span.terms = terms;
          if (doneAt !== undefined) span.ending = { at: doneAt, how: 'done', isTimed: true };
        }
        span.seen = moment;
      }
    }
    for (const [subject, span] of this.running) {
      if (span.seen === moment) continue;
      span.ended = moment;
      span.ending ??= {
        at: timeOf(moment),
        how: duties[span.kind].endedBy(moment, subject),
        isTimed: isTimed(moment),
      };
      this.running.delete(subject);
    }
  }
}
