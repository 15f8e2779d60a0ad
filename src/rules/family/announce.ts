import type { Instant } from '../../market/dates.js';
import { always, escalatesAt, severityAt, toException } from '../exceptions/exception.js';
import type { ChangeDetail } from './changes.js';
import type { StateRecord } from './record.js';

function dataChanges(before: StateRecord | undefined, after: StateRecord | undefined): ChangeDetail[] {
  const kind = (after ?? before)?.kind;
  return kind?.changes?.(before?.kind === kind ? before.data : undefined, after?.data) ?? [];
}

/** From when a record has an exception to show, and when time alone next gives it something for the feed. */
export function timesOf({ exceptions, announced, deadline }: StateRecord): {
  exceptionAt: Instant | null;
  tickAt: Instant | null;
} {
  let [exceptionAt, tickAt] = [deadline, deadline];
  for (const exception of exceptions) {
    const told = announced[exception.id];
    const next = told === undefined ? exception.from : told === 'warning' ? escalatesAt(exception) : null;
    exceptionAt = Math.min(exceptionAt ?? Infinity, exception.from);
    if (next !== null) tickAt = Math.min(tickAt ?? Infinity, next);
  }
  return { exceptionAt, tickAt };
}

/** What the feed has yet to hear of a record. Notes in `after` that it now has. */
export function announce(
  before: StateRecord | undefined,
  after: StateRecord | undefined,
  now: Instant,
  isTick: boolean,
): ChangeDetail[] {
  const changes = dataChanges(before, after);
  if (!before?.exceptions.length && !after?.exceptions.length) return changes;
  const earlier = new Map(before?.exceptions.map((exception) => [exception.id, exception]));
  const raised: ChangeDetail[] = [];
  const announced: StateRecord['announced'] = {};
  for (const exception of after?.exceptions ?? []) {
    const told = before?.announced[exception.id];
    // In the middle of a run, a deadline may look missed only because the response is further down the file.
    if (!told && !isTick && exception.from !== always) continue;
    const severity = severityAt(exception, now);
    // A writer whose clock is behind must not take back what another has announced.
    const stillHolds = told && earlier.get(exception.id)?.dueAt === exception.dueAt;
    const current = stillHolds && (!isTick || severity === null || told === 'critical') ? told : severity;
    if (current === null) continue;
    announced[exception.id] = current;
    if (!told || (told === 'warning' && current === 'critical')) {
      raised.push({
        type: 'exception',
        esiId: exception.esiId,
        event: told ? 'escalated' : 'raised',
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
        exception: toException(exception, told),
      });
    }
  }
  if (after) after.announced = announced;
  return changes.concat(raised);
}
