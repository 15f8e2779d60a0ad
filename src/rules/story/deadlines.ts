import { pairEventOfEnding } from '../../machines/pair-events.js';
import { centralDate, formatIfKnown, formatInstant, startOfDay } from '../../market/central-time.js';
import { stoppedItsDisconnect } from '../../market/codes.js';
import type { Instant } from '../../market/dates.js';
import { isReconnect, isSwitchHold } from '../../market/purposes.js';
import type { StoredException } from '../exceptions/exception.js';
import type { ExceptionKind } from '../exceptions/kinds.js';
import { isWorked, type OrderSummary } from '../orders/order-summary.js';
import { everyCause } from '../premise/causes.js';
import { holdExceptions } from '../alarms/hold-exceptions.js';
import { moveOutDue } from '../alarms/move-out-exceptions.js';
import { powerExceptions } from '../alarms/power-exceptions.js';
import { reconnectDeadlines } from '../premise/power.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { Moment, PlacedOrder } from '../premise/timeline.js';

/** A duty that had a time limit, and what came of it. */
export interface StoryDeadline {
  /** In plain words. */
  duty: string;
  /** Whose duty it was. */
  owner: 'retailer' | 'tdsp';
  /** The order that it was about, if any. */
  reference: string | null;
  /** When the clock started. */
  since: string;
  dueAt: string;
  /** When it was done, or stopped being needed. */
  endedAt: string | null;
  /**
   * `lapsed`: it stopped being needed in time. `failed`: the TDSP answered in time that it was not done.
   * `open`: there is still time. `unknown`: it ended on its last day, and the book has no time of day.
   */
  outcome: 'met' | 'missed' | 'lapsed' | 'failed' | 'open' | 'unknown';
}

interface Span {
  duty: string;
  owner: StoryDeadline['owner'];
  reference: string | null;
  since: Instant;
  dueAt: Instant;
  /** `isTimed` is false if only the date is known. */
  end?: { at: Instant; how: 'met' | 'lapsed' | 'failed'; isTimed: boolean };
}

const isAsked = (moment: Moment, is: (purpose: string) => boolean): boolean =>
  moment.type === 'order.asked' && is(moment.placed.order.purpose);

/** The exceptions that stand for a duty of the retailer's, each with the moment that does it. */
const retailerDuties: Partial<Record<ExceptionKind, [words: string, isDoneBy: (moment: Moment) => boolean]>> =
  {
    reconnectDue: ['Send the reconnect', (moment) => isAsked(moment, isReconnect)],
    holdRemovalDue: ['Ask for the switch hold to be removed', (moment) => isAsked(moment, isSwitchHold)],
    moveOutDue: ['Send the move-out', ({ type }) => type === 'moveOut.sent' || type === 'customer.movedOut'],
  };

/** A request of ours takes its place in the history as it is queued, but counts only once it has left. */
const doneAt = (moment: Moment): Instant =>
  moment.type === 'order.asked' ? Math.max(moment.at, moment.placed.order.time ?? moment.at) : moment.at;

function isTimed(moment: Moment): boolean {
  if (!('placed' in moment)) return !('reportedAt' in moment);
  const { time, completedTime, answeredAt } = moment.placed.order;
  return (moment.type === 'order.asked' ? time : (completedTime ?? answeredAt)) !== null;
}

function howAnswered(reconnect: OrderSummary): NonNullable<Span['end']>['how'] {
  const event = pairEventOfEnding(reconnect);
  const isNeedless =
    event.type === 'reconnect.cancelled' || ('code' in event && event.code === stoppedItsDisconnect);
  return isWorked(reconnect) ? 'met' : isNeedless ? 'lapsed' : 'failed';
}

function outcomeOf({ dueAt, end }: Span, now: Instant): StoryDeadline['outcome'] {
  if (!end) return now > dueAt ? 'missed' : 'open';
  if (!end.isTimed && centralDate(end.at) === centralDate(dueAt) && dueAt > startOfDay(centralDate(dueAt))) {
    return 'unknown';
  }
  if (end.at > dueAt) return 'missed';
  return end.how;
}

/** Watches a premise's machines, and notes when each duty begins and ends. The rules give its time. */
export class DeadlineWatch {
  private readonly spans: Span[] = [];
  /** By the cause of disconnect, the hold or the move-out that it is about. */
  private readonly open = new Map<string, { span: Span; isDoneBy: (moment: Moment) => boolean }>();
  private readonly reconnects = new Map<PlacedOrder, Span>();

  see(premise: PremiseRun, moment: Moment): void {
    const { market, esiId, holds } = premise;
    for (const cause of everyCause) this.follow(cause, powerExceptions(premise, cause), moment);
    for (const run of holds) this.follow(run.kind, holdExceptions(market, run, esiId), moment);
    this.follow('moveOut', moveOutDue(premise), moment);
    this.followReconnects(premise, moment);
  }

  deadlines(now: Instant): StoryDeadline[] {
    return this.spans.map((span) => {
      const { duty, owner, reference, since, dueAt, end } = span;
      const times = {
        since: formatInstant(since),
        dueAt: formatInstant(dueAt),
        endedAt: formatIfKnown(end?.at ?? null),
      };
      return { duty, owner, reference, ...times, outcome: outcomeOf(span, now) };
    });
  }

  private follow(subject: string, exceptions: readonly StoredException[], moment: Moment): void {
    const shown = exceptions.find(({ kind }) => retailerDuties[kind]);
    const [duty, isDoneBy] = (shown && retailerDuties[shown.kind]) ?? [];
    const before = this.open.get(subject);
    if (before && shown?.dueAt) {
      before.span.dueAt = Math.min(before.span.dueAt, shown.dueAt);
    } else if (before) {
      before.span.end = {
        at: doneAt(moment),
        how: before.isDoneBy(moment) ? 'met' : 'lapsed',
        isTimed: isTimed(moment),
      };
      this.open.delete(subject);
    } else if (shown?.dueAt && duty && isDoneBy) {
      const span: Span = {
        duty,
        owner: 'retailer',
        reference: shown.reference,
        since: shown.since,
        dueAt: shown.dueAt,
      };
      this.spans.push(span);
      this.open.set(subject, { span, isDoneBy });
    }
  }

  /** The TDSP's duty lasts until the reconnect is answered, or the premise no longer waits for it. */
  private followReconnects(premise: PremiseRun, moment: Moment): void {
    const placed = 'placed' in moment ? moment.placed : undefined;
    const waiting = premise.disconnects.live.flatMap(({ awaited }) => awaited);
    for (const [reconnect, span] of this.reconnects) {
      if (waiting.includes(reconnect)) continue;
      span.end = {
        at: moment.at,
        how: reconnect === placed ? howAnswered(placed.order) : 'lapsed',
        isTimed: isTimed(moment),
      };
      this.reconnects.delete(reconnect);
    }
    if (
      moment.type !== 'order.asked' ||
      !placed?.order.sent ||
      placed.order.isParked ||
      !waiting.includes(placed)
    ) {
      return;
    }
    const { dueAt } = reconnectDeadlines(premise, placed);
    const span: Span = {
      duty: 'Work the reconnect',
      owner: 'tdsp',
      reference: placed.order.reference,
      since: doneAt(moment),
      dueAt,
    };
    this.spans.push(span);
    this.reconnects.set(placed, span);
  }
}
