import { centralDate, formatIfKnown, formatInstant, startOfDay } from '../../market/central-time.js';
import { minute, type Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';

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

/** What a deadline is for. Later releases add kinds. */
export type DeadlineKind =
  'sendReconnect' | 'askHoldRemoval' | 'sendMoveOut' | 'workReconnect' | 'workDisconnect' | 'removeHold';

/** A deadline of yours or of a TDSP's, at one premise. */
export interface Deadline extends StoryDeadline {
  esiId: string;
  kind: DeadlineKind;
  /** The DUNS of the premise's TDSP. Null if nothing shows it. */
  tdsp: string | null;
  tdspName: string | null;
  /** Whether `dueAt` rests on a time that we could not confirm. */
  assumed: boolean;
  /** From `since` until it was done. Null if it was not done, or at a time of day that the book lacks. */
  minutes: number | null;
}

/** Which deadlines to list. */
export interface DeadlineFilter {
  esiId?: string;
  kind?: DeadlineKind;
  owner?: StoryDeadline['owner'];
  /** A name or a DUNS. */
  tdsp?: string;
  outcome?: StoryDeadline['outcome'];
  /** The first and the last date of `dueAt`, as YYYY-MM-DD. */
  from?: string;
  to?: string;
}

export type Outcome = StoryDeadline['outcome'];

export const outcomes: readonly Outcome[] = ['met', 'missed', 'open', 'lapsed', 'failed', 'unknown'];
export const owners: readonly StoryDeadline['owner'][] = ['retailer', 'tdsp'];

export const deadlineKinds: Record<DeadlineKind, Pick<StoryDeadline, 'duty' | 'owner'>> = {
  sendReconnect: { owner: 'retailer', duty: 'Send the reconnect' },
  askHoldRemoval: { owner: 'retailer', duty: 'Ask for the switch hold to be removed' },
  sendMoveOut: { owner: 'retailer', duty: 'Send the move-out' },
  workReconnect: { owner: 'tdsp', duty: 'Work the reconnect' },
  workDisconnect: { owner: 'tdsp', duty: 'Work the disconnect' },
  removeHold: { owner: 'tdsp', duty: 'Remove the switch hold' },
};

export const deadlineKindNames = Object.keys(deadlineKinds) as DeadlineKind[];

/** What must be done, since when and by when. */
export interface Terms {
  reference: string | null;
  tdsp: string | null;
  since: Instant;
  dueAt: Instant;
  isAssumed: boolean;
}

/** How a duty ended. One that was `needless` turned out never to have been needed, so it cannot have been late. */
export interface Ending {
  at: Instant;
  how: 'done' | 'lapsed' | 'needless' | 'failed';
  /** False if only the date is known. */
  isTimed: boolean;
}

/** All of a deadline that does not depend on the time. */
export interface StoredDeadline extends Terms {
  kind: DeadlineKind;
  endedAt: Instant | null;
  /** `open` until it ends, even when it is past due. */
  result: Outcome;
  minutes: number | null;
}

const inTime = { done: 'met', lapsed: 'lapsed', needless: 'lapsed', failed: 'failed' } as const;

function resultOf(dueAt: Instant, { at, how, isTimed }: Ending): Outcome {
  if (how === 'needless') return inTime[how];
  if (isTimed) return at > dueAt ? 'missed' : inTime[how];
  const day = centralDate(at);
  if (startOfDay(day) >= dueAt) return 'missed';
  return day === centralDate(dueAt) ? 'unknown' : inTime[how];
}

export function deadlineFrom(
  kind: DeadlineKind,
  { reference, tdsp, since, dueAt, isAssumed }: Terms,
  ending?: Ending,
): StoredDeadline {
  return {
    kind,
    reference,
    tdsp,
    since,
    dueAt,
    isAssumed,
    endedAt: ending?.at ?? null,
    result: ending ? resultOf(dueAt, ending) : 'open',
    minutes:
      ending?.how === 'done' && ending.isTimed ? Math.max(0, Math.round((ending.at - since) / minute)) : null,
  };
}

export const outcomeAt = (
  { result, dueAt }: Pick<StoredDeadline, 'result' | 'dueAt'>,
  now: Instant,
): Outcome => (result === 'open' && now > dueAt ? 'missed' : result);

export function toDeadline(market: Market, esiId: string, deadline: StoredDeadline, now: Instant): Deadline {
  const { kind, reference, tdsp, since, dueAt, endedAt, isAssumed, minutes } = deadline;
  const { duty, owner } = deadlineKinds[kind];
  return {
    esiId,
    kind,
    duty,
    owner,
    tdsp,
    tdspName: tdsp && market.tdsp(tdsp).name,
    reference,
    since: formatInstant(since),
    dueAt: formatInstant(dueAt),
    endedAt: formatIfKnown(endedAt),
    outcome: outcomeAt(deadline, now),
    assumed: isAssumed,
    minutes,
  };
}
