import type { Instant } from '../../market/dates.js';
import { always, toException, type StoredException } from '../exceptions/exception.js';
import type { Severity } from '../exceptions/kinds.js';
import { phaseAt, phases, severityOf, type Phase } from '../exceptions/phases.js';
import type { ChangeDetail } from './changes.js';
import { unmuted, withAccount, type StateRecord } from './record.js';

function dataChanges(before: StateRecord | undefined, after: StateRecord | undefined): ChangeDetail[] {
  const kind = (after ?? before)?.kind;
  return kind?.changes?.(before?.kind === kind ? before.data : undefined, after?.data) ?? [];
}

/**
 * Which of the deadlines that have passed go on the feed. Only a tick takes `all`: in the middle of a run, one
 * may look missed only because the response is further down the file. An upgrade takes those that are `new`.
 */
export type PassedDeadlines = 'all' | 'new' | 'none';

const hasSameTimes = (a: StoredException, b: StoredException): boolean =>
  a.from === b.from && a.criticalAt === b.criticalAt && a.calmAt === b.calmAt && a.until === b.until;

/** The phase in which the feed should show an exception. */
function phaseForFeed(
  exception: StoredException,
  before: StateRecord | undefined,
  now: Instant,
  deadlines: PassedDeadlines,
): Phase | undefined {
  const [told, was] = [
    before?.announced[exception.id],
    before?.exceptions.find(({ id }) => id === exception.id),
  ];
  const phase = phaseAt(exception, now);
  if (told && was && hasSameTimes(was, exception)) {
    // A writer whose clock is behind must not take back what another has announced.
    return deadlines === 'all' && phase && phases.indexOf(phase) > phases.indexOf(told) ? phase : told;
  }
  const isNew = deadlines === 'new' && !was && !before?.standIns.length;
  const isNoDeadline = exception.from === always || exception.dueAt === null;
  return told || isNew || deadlines === 'all' || isNoDeadline ? phase : undefined;
}

/** What the feed has yet to hear of a record. Notes in `after` that it now has. */
export function announce(
  before: StateRecord | undefined,
  after: StateRecord | undefined,
  now: Instant,
  deadlines: PassedDeadlines,
): ChangeDetail[] {
  const changes = dataChanges(before, after);
  if (!before?.exceptions.length && !after?.exceptions.length) return changes;
  const announced: StateRecord['announced'] = {};
  const shown = after ? withAccount(unmuted(after.exceptions, after), after) : [];
  for (const exception of shown) {
    const phase = phaseForFeed(exception, before, now, deadlines);
    if (phase) announced[exception.id] = phase;
  }
  const severitiesOf = ({ id }: StoredException): [told: Severity | null, current: Severity | null] => [
    severityOf(before?.announced[id]),
    severityOf(announced[id]),
  ];
  for (const exception of before ? withAccount(before.exceptions, before) : []) {
    const [told, current] = severitiesOf(exception);
    if (!told || current) continue;
    // Format 1 did not store when the cause happened.
    const cleared = toException({ ...exception, since: Math.min(exception.since, now) }, told);
    changes.push({ type: 'exception', esiId: exception.esiId, event: 'cleared', exception: cleared });
  }
  for (const exception of shown) {
    const [told, current] = severitiesOf(exception);
    if (!current || current === told) continue;
    const event = told === 'warning' ? 'escalated' : 'raised';
    changes.push({
      type: 'exception',
      esiId: exception.esiId,
      event,
      exception: toException(exception, current),
    });
  }
  if (after) after.announced = announced;
  return changes;
}
