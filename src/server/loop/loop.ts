import { realpath } from 'node:fs/promises';
import { join, relative } from 'node:path';
import type { OrderBook } from '../../book/order-book.js';
import { CannotRun } from '../../files/errors.js';
import { makeFolder, writeOnce } from '../../files/files.js';
import { duties, type Duty } from '../../rules/health/status.js';
import type { OutboundInterchange } from '../../rules/journal/outbox-items.js';
import type { Log } from '../service.js';
import { Inbox } from './inbox.js';
import { Repeated } from './repeat.js';

/** Where the loop trades files with a gateway. */
export interface Folders {
  inbox?: string;
  outbox?: string;
  acknowledge?: boolean;
  /** Of the outbox's files. */
  mode?: number;
  uploadWait?: number;
}

export interface LoopOptions extends Folders {
  log: Log;
  by?: string;
  /** A lease would then never end. */
  isClockStopped: boolean;
}

/** Long enough to write a claim's files, and short enough that a killed worker delays no reconnect for long. */
const leaseSeconds = 5;

export async function prepareFolders({ inbox, outbox, mode }: Folders): Promise<void> {
  if (inbox !== undefined) await makeFolder(inbox);
  if (outbox !== undefined) await makeFolder(outbox, mode);
  if (inbox === undefined || outbox === undefined) return;
  if (relative(await realpath(inbox), await realpath(outbox)).startsWith('..')) return;
  throw new CannotRun(
    '--outbox is inside --inbox, so what is written would be archived before it left. Give each a folder of its own.',
  );
}

async function send(
  book: OrderBook,
  folder: string,
  { log, mode, by = 'loop', isClockStopped }: LoopOptions,
): Promise<void> {
  const write = async ({ name, edi, partner, references }: OutboundInterchange): Promise<void> => {
    await writeOnce(join(folder, name), edi, mode);
    log('info', 'sent', { file: name, partner, requests: references.length });
  };
  await book.drainOutbox(write, {
    by,
    leaseSeconds: isClockStopped ? 0 : leaseSeconds,
    // The reasons are in each order's history. They may speak of a customer's health or payments.
    onDone({ withdrawn, heldBack = [] }) {
      for (const { reference } of withdrawn) log('warning', 'withdrawn', { reference });
      for (const { reference } of heldBack) log('warning', 'heldBack', { reference });
    },
  });
}

/** Receives, sends and ticks. Each goes by itself, so that a long ingest delays no reconnect. */
export function startLoop(book: OrderBook, options: LoopOptions): { stop(): Promise<void> } {
  const { inbox: inboxFolder, outbox, log } = options;
  const stopping = new AbortController();
  const repeat = (job: string, everyMs: number, work: () => Promise<unknown>): Repeated =>
    new Repeated(job, work, { everyMs, log, signal: stopping.signal });
  const inbox = inboxFolder === undefined ? undefined : new Inbox(book, inboxFolder, options);
  const jobs: Record<Duty, Repeated | undefined> = {
    receiving: inbox && repeat('receiving', 500, () => inbox.take(stopping.signal)),
    sending: outbox === undefined ? undefined : repeat('sending', 500, () => send(book, outbox, options)),
  };
  const announced = new Set<Duty>();
  const ticking = repeat('ticking', 10_000, async () => {
    const changes = await book.tick();
    if (changes > 0) log('info', 'ticked', { changes });
  });
  const beating = repeat('heartbeat', 10_000, async () => {
    for (const duty of duties) {
      // The first is given whatever happens, or a duty that has never worked would never be missed.
      if (jobs[duty] && (jobs[duty].isWorking || !announced.has(duty))) await book.heartbeat(duty);
      announced.add(duty);
    }
  });
  return {
    async stop() {
      stopping.abort();
      await Promise.all([jobs.receiving?.ended, jobs.sending?.ended, ticking.ended, beating.ended]);
      await jobs.sending?.pass();
    },
  };
}
