import type { Instant } from '../../market/dates.js';
import { always, severityAt, toException } from '../exceptions/exception.js';
import type { ChangeDetail } from './changes.js';
import { unmuted, type StateRecord } from './record.js';

function dataChanges(before: StateRecord | undefined, after: StateRecord | undefined): ChangeDetail[] {
  const kind = (after ?? before)?.kind;
  return kind?.changes?.(before?.kind === kind ? before.data : undefined, after?.data) ?? [];
}

/** From when a record has an exception to show, and when time alone next gives it something for the feed. */
export function timesOf(record: StateRecord): {
  exceptionAt: Instant | null;
  tickAt: Instant | null;
} {
  const { exceptions, announced, deadline } = record;
  let [exceptionAt, tickAt] = [deadline, deadline];
  for (const exception of unmuted(exceptions, record)) {
    const told = announced[exception.id];
    const next = told === undefined ? exception.from : told === 'warning' ? exception.criticalAt : null;
    exceptionAt = Math.min(exceptionAt ?? Infinity, exception.from);
    if (next !== null) tickAt = Math.min(tickAt ?? Infinity, next);
  }
  return { exceptionAt, tickAt };
}

/**
 * Which of the deadlines that have passed go on the feed. Only a tick takes `all`: in the middle of a run, one
 * may look missed only because the response is further down the file. An upgrade takes those that are `new`.
 */
export type PassedDeadlines = 'all' | 'new' | 'none';

/** What the feed has yet to hear of a record. Notes in `after` that it now has. */
export function announce(
  before: StateRecord | undefined,
  after: StateRecord | undefined,
  now: Instant,
  deadlines: PassedDeadlines,
): ChangeDetail[] {
  const changes = dataChanges(before, after);
  if (!before?.exceptions.length && !after?.exceptions.length) return changes;
  const earlier = new Map(before?.exceptions.map((exception) => [exception.id, exception]));
  const raised: ChangeDetail[] = [];
  const announced: StateRecord['announced'] = {};
  const isTick = deadlines === 'all';
  for (const exception of after ? unmuted(after.exceptions, after) : []) {
    const [told, was] = [before?.announced[exception.id], earlier.get(exception.id)];
    const isNew = deadlines === 'new' && !was && (before?.deadline ?? null) === null;
    if (!told && !isTick && !isNew && exception.from !== always) continue;
    const severity = severityAt(exception, now);
    // A writer whose clock is behind must not take back what another has announced.
    const stillHolds = told && was?.criticalAt === exception.criticalAt && was.from === exception.from;
    const current = stillHolds && (!isTick || severity === null || told === 'critical') ? told : severity;
    if (current === null) continue;
    announced[exception.id] = current;
    if (told !== current) {
      raised.push({
        type: 'exception',
        esiId: exception.esiId,
        event: told === 'warning' ? 'escalated' : 'raised',
        exception: toException(exception, current),
      });
    }
  }
  for (const exception of earlier.values()) {
    const told = before?.announced[exception.id];
    if (told && !announced[exception.id]) {
      changes.push({
        type: 'exception',
        esiId: exception.esiId,
        event: 'cleared',
        // Format 1 did not store when the cause happened.
        exception: toException({ ...exception, since: Math.min(exception.since, now) }, told),
      });
    }
  }
  if (after) after.announced = announced;
  return changes.concat(raised);
}
