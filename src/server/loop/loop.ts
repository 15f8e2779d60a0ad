import type { OrderBook } from '../../book/order-book.js';
import type { HeartbeatOptions } from '../../book/state/upkeep.js';
import { duties, problemsOfDuty, type Duty, withProblems, type Status } from '../../rules/health/status.js';
import type { Folders } from './folders.js';
import { Inbox } from './inbox.js';
import { Repeated } from './repeat.js';
import { Sender, type SenderOptions } from './sender.js';

export interface Loop {
  /** Brings a status up to date with what this loop knows, which it may have been unable to store. */
  amend: (status: Status) => Status;
  stop(): Promise<void>;
}

/** One pass of a job that reports its own health. It ends soon after the signal. */
export type SideJob = (signal: AbortSignal) => Promise<void>;

const beatMs = 10_000;
/** Longer than any one wait for the store or a folder, and short enough to be told within a minute. */
const stuckMs = 45_000;

/** Receives, sends and ticks. Each goes by itself, so that a long ingest delays no reconnect. */
export function startLoop(
  book: OrderBook,
  options: Folders & SenderOptions & { sideJobs?: Record<string, SideJob> },
): Loop {
  const { log } = options;
  const stopping = new AbortController();
  const { signal } = stopping;
  const inbox = options.inbox === undefined ? undefined : new Inbox(book, options.inbox, options);
  const sender = options.outbox === undefined ? undefined : new Sender(book, options.outbox, options);
  const often = { everyMs: 500, stuckMs, log, signal };
  const jobs: Record<Duty, Repeated | undefined> = {
    receiving: inbox && new Repeated('receiving', (onProgress) => inbox.take(signal, onProgress), often),
    sending: sender && new Repeated('sending', (onProgress) => sender.send(onProgress), often),
  };
  const tick = async (): Promise<void> => {
    const changes = await book.tick();
    if (changes > 0) log('info', 'ticked', { changes });
  };
  const ticking = new Repeated('ticking', tick, { everyMs: beatMs, log, signal });
  const others = Object.entries(options.sideJobs ?? {}).map(
    ([name, job]) => new Repeated(name, () => job(signal), { everyMs: 500, log, signal }),
  );
  const newsOf = (duty: Duty): HeartbeatOptions => ({
    failure: jobs[duty]?.failure?.slice(0, 2000),
    setAside: duty === 'receiving' ? inbox?.setAside : undefined,
  });

  const told = new Map<Duty, { at: number; news: string }>();
  let hasLookedBack = false;
  /** A heartbeat follows work or says why there was none, and goes at once if that has changed. */
  async function beat(): Promise<void> {
    if (!hasLookedBack) await logBeatsFromTheFuture();
    for (const duty of duties) {
      const [job, last, now, news] = [jobs[duty], told.get(duty), performance.now(), newsOf(duty)];
      if (!job || (news.failure === undefined && job.workedAt <= (last?.at ?? -Infinity))) continue;
      if (last?.news === JSON.stringify(news) && now - last.at < beatMs) continue;
      await book.heartbeat(duty, news);
      told.set(duty, { at: now, news: JSON.stringify(news) });
    }
  }
  async function logBeatsFromTheFuture(): Promise<void> {
    const { at, loop } = await book.status();
    for (const duty of duties) {
      const aheadMs = Date.parse(loop[duty] ?? at) - Date.parse(at);
      if (aheadMs > 60_000) log('warning', 'heartbeatVoid', { duty, dated: loop[duty] });
    }
    hasLookedBack = true;
  }
  const beating = new Repeated('heartbeat', beat, { everyMs: 500, log, signal });
  const watch = setInterval(() => duties.forEach((duty) => jobs[duty]?.check()), 1000);

  return {
    amend(status) {
      const own = duties.filter((duty) => jobs[duty]);
      const problems = own.flatMap((duty) =>
        problemsOfDuty(duty, newsOf(duty).failure, newsOf(duty).setAside),
      );
      const outdated = [...own.map((duty) => `${duty}Failed`), ...(inbox ? ['filesSetAside'] : [])];
      return withProblems(status, [...problems, ...problemsOfDuty('ticking', ticking.failure)], outdated);
    },
    async stop() {
      stopping.abort();
      clearInterval(watch);
      await Promise.all([
        jobs.receiving?.ended,
        jobs.sending?.ended,
        ...[ticking, beating, ...others].map(({ ended }) => ended),
      ]);
      await jobs.sending?.pass();
      const message = jobs.sending?.failure;
      if (message !== undefined) log('error', 'leftUnsent', { message });
    },
  };
}
