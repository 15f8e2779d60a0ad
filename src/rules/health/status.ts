import { centralDate, formatForPeople, formatIfKnown, formatInstant } from '../../market/central-time.js';
import { minute, type Instant } from '../../market/dates.js';
import { afterBusinessDays } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import type { ExceptionKind, Severity } from '../exceptions/kinds.js';
import type { HealthLimits } from '../settings.js';
import { whyUnknown, type Polling } from '../weather/polling.js';

/** What a loop does for a book, besides ticking. */
export type Duty = 'sending' | 'receiving';

export const duties: readonly Duty[] = ['sending', 'receiving'];

/** The service has one more, which has one problem, whether it has failed or stopped. */
const sideJobs = {
  posting: { code: 'webhookBehind', words: 'posting webhooks' },
} as const;

export type Job = Duty | keyof typeof sideJobs;

export const jobs = [...duties, ...Object.keys(sideJobs)] as readonly Job[];

const isSideJob = (job: string): job is keyof typeof sideJobs => job in sideJobs;

export type HealthProblem = Status['problems'][number];

/** Each has a gauge, and an entry in the runbook. A store that cannot be read gives its error's code instead. */
export const healthCodes = [
  'sendingFailed',
  'receivingFailed',
  'tickingFailed',
  'filesSetAside',
  'storeReadOnly',
  'storeFull',
  'reconnectWaiting',
  'outboxWaiting',
  'loopStopped',
  'tickStopped',
  'inboxSilent',
  'tdspSilent',
  'rebuildStopped',
  'backlogStopped',
  'webhookBehind',
  'weatherStale',
] as const;

export const whileUpgrading =
  'The book is being upgraded. Until that ends, lists may be as the earlier release had them. "txset rebuild" finishes it.';

export function problemsOfDuty(
  duty: Job | 'ticking',
  failure: string | undefined,
  setAside = 0,
): HealthProblem[] {
  const files = `The inbox's set-aside folder holds ${setAside === 1 ? 'a file' : `${setAside} files`} that could not be read whole. Read the reason beside each, put a good copy in the inbox, and empty the folder.`;
  const { code, words } = isSideJob(duty) ? sideJobs[duty] : { code: `${duty}Failed`, words: duty };
  return [
    ...(failure === undefined ? [] : [{ code, message: `The loop is not ${words}. ${failure}` }]),
    ...(setAside > 0 ? [{ code: 'filesSetAside', message: files }] : []),
  ];
}

/** Adds what one process knows. @param outdated - The codes of which it knows better than the store. */
export function withProblems(
  status: Status,
  more: readonly HealthProblem[],
  outdated: readonly string[] = [],
): Status {
  const problems = [...more, ...status.problems.filter(({ code }) => !outdated.includes(code))];
  return { ...status, healthy: problems.length === 0, problems };
}

/** Whether a book is being kept up. It names no customer and no premise. */
export interface Status {
  healthy: boolean;
  /** Why it is not. */
  problems: { code: string; message: string }[];
  /** The time of this report. */
  at: string;
  lastTickAt: string | null;
  /** When a loop last did each duty. Null if none has it. */
  loop: Record<Duty, string | null>;
  /** When a file from each TDSP, and from ERCOT, was last ingested. History does not count. */
  tdsps: { name: string; duns: string; lastFileAt: string | null }[];
  outbox: {
    /** Requests and 997s that have yet to leave. */
    waiting: number;
    oldestAt: string | null;
    oldestReconnectAt: string | null;
  };
  /** How many are open, for each kind that has any. */
  exceptions: Partial<Record<ExceptionKind, Record<Severity, number>>>;
  /** How many premises are owed power. */
  powerOwed: number;
  /** Whether a rebuild is unfinished. */
  rebuilding: boolean;
  /** Whether that is an upgrade. Until it ends, a query may give what the earlier release had worked out. */
  upgrading: boolean;
  /** The last rebuild, import or recovery. */
  maintenance: { what: string; at: string; by: string | null } | null;
}

/** What a book has noted of its own upkeep. */
export interface Upkeep {
  lastTickAt: Instant | null;
  loop: Record<Job, Instant | null>;
  /** By the last heartbeats. */
  reported: HealthProblem[];
  tdsps: { name: string; duns: string; lastFileAt: Instant | null }[];
  /** A null time is one that format 1 did not keep. */
  outbox: { queuedAt: Instant | null; isReconnect: boolean }[];
  rebuild: 'none' | 'running' | 'abandoned';
  isUpgrading: boolean;
  /** Since when the oldest work has waited that a moratorium or a 997 caused. */
  backlogSince: Instant | null;
  polling: Polling | null;
}

const earliest = (times: readonly (Instant | null)[]): Instant | null =>
  times.reduce((least, at) => (at !== null && at < (least ?? Infinity) ? at : least), null);

const oldestIn = (outbox: Upkeep['outbox']): Instant | null =>
  earliest(outbox.map(({ queuedAt }) => queuedAt));
const reconnectsIn = ({ outbox }: Upkeep): Upkeep['outbox'] =>
  outbox.filter(({ isReconnect }) => isReconnect);

function problemsOf(market: Market, upkeep: Upkeep, limits: HealthLimits, now: Instant): Status['problems'] {
  const {
    reconnectMinutes = 15,
    outboxMinutes = Infinity,
    loopMinutes = 5,
    inboxBusinessDays = 2,
    tdspBusinessDays,
  } = limits;
  const problems = [...upkeep.reported];
  const check = (
    code: (typeof healthCodes)[number],
    since: Instant | null,
    isOver: (since: Instant) => boolean,
    words: (since: string) => string,
  ): void => {
    if (since !== null && isOver(since)) problems.push({ code, message: words(formatForPeople(since)) });
  };
  // A time in the future comes from a clock that was fast, and says nothing of how long ago it really was.
  const overMinutes = (count: number) => (since: Instant) => Math.abs(now - since) > count * minute;
  const overDays = (count: number | undefined) => (since: Instant) =>
    count !== undefined && now >= afterBusinessDays(market, centralDate(since), count);

  check(
    'reconnectWaiting',
    oldestIn(reconnectsIn(upkeep)),
    overMinutes(reconnectMinutes),
    (since) => `A reconnect has been in the outbox since ${since}. Send it, as with "txset outbox".`,
  );
  check(
    'outboxWaiting',
    oldestIn(upkeep.outbox),
    overMinutes(outboxMinutes),
    (since) => `Something has been in the outbox since ${since}. Send it, as with "txset outbox".`,
  );
  for (const job of jobs) {
    const { code, words } = isSideJob(job) ? sideJobs[job] : ({ code: 'loopStopped', words: job } as const);
    if (isSideJob(job) && problems.some((one) => one.code === code)) continue;
    check(
      code,
      upkeep.loop[job],
      overMinutes(loopMinutes),
      (since) =>
        `No loop has been ${words} since ${since}. Look at its log, and start it again. If it is gone for good, run "txset status --retire-loop".`,
    );
  }
  const isLooping = duties.some((duty) => !overMinutes(loopMinutes)(upkeep.loop[duty] ?? -Infinity));
  check(
    'tickStopped',
    isLooping ? upkeep.lastTickAt : null,
    overMinutes(loopMinutes),
    (since) =>
      `There has been no tick since ${since}, so the feed is not told of missed deadlines. Look at the loop's log.`,
  );
  const heard = upkeep.tdsps.flatMap(({ lastFileAt }) => lastFileAt ?? []);
  check(
    'inboxSilent',
    upkeep.loop.receiving !== null && heard.length > 0 ? Math.max(...heard) : null,
    overDays(inboxBusinessDays),
    (since) => `No file has come from any TDSP since ${since}. Check your gateway.`,
  );
  for (const { name, lastFileAt } of upkeep.tdsps) {
    check(
      'tdspSilent',
      lastFileAt,
      overDays(tdspBusinessDays),
      (since) => `No file has come from ${name} since ${since}. Check your gateway.`,
    );
  }
  check(
    'backlogStopped',
    upkeep.backlogSince,
    overMinutes(loopMinutes),
    (since) =>
      `A moratorium or a 997 from ${since} has not reached all of its orders, so exceptions may be missing. Run "txset tick".`,
  );
  const unknown = whyUnknown(upkeep.polling, now);
  if (unknown !== null) {
    const remedy = `Look at the log of "txset serve --weather". If polling is gone for good, run "txset status --retire-loop".`;
    problems.push({
      code: 'weatherStale',
      message: [unknown, upkeep.polling?.failure, 'New non-pay disconnects are refused.', remedy]
        .filter(Boolean)
        .join(' '),
    });
  }
  if (upkeep.rebuild === 'abandoned') {
    problems.push({
      code: 'rebuildStopped',
      message: 'A rebuild was cut off. Run "txset rebuild" to finish it.',
    });
  }
  return problems;
}

/** Open exceptions are work for people, and no sign that the book is neglected. */
export function statusOf(
  market: Market,
  upkeep: Upkeep,
  limits: HealthLimits,
  now: Instant,
): Omit<Status, 'maintenance' | 'exceptions' | 'powerOwed'> {
  const problems = problemsOf(market, upkeep, limits, now);
  const { lastTickAt, loop, tdsps, outbox, rebuild } = upkeep;
  return {
    healthy: problems.length === 0,
    problems,
    at: formatInstant(now),
    lastTickAt: formatIfKnown(lastTickAt),
    loop: { sending: formatIfKnown(loop.sending), receiving: formatIfKnown(loop.receiving) },
    tdsps: tdsps.map(({ name, duns, lastFileAt }) => ({ name, duns, lastFileAt: formatIfKnown(lastFileAt) })),
    outbox: {
      waiting: outbox.length,
      oldestAt: formatIfKnown(oldestIn(outbox)),
      oldestReconnectAt: formatIfKnown(oldestIn(reconnectsIn(upkeep))),
    },
    rebuilding: rebuild !== 'none',
    upgrading: upkeep.isUpgrading,
  };
}
