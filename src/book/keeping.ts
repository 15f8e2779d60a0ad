import type { Instant } from '../market/dates.js';
import type { Job } from '../rules/health/status.js';
import type { Session } from './session.js';
import { noteDuty, type HeartbeatOptions } from './state/upkeep.js';
import type { StoreReader, StoreWriter } from './store.js';
import { parseStored } from './stored-json.js';

/** What the service keeps in a book for its own work, so that several servers agree. It is not exported. */
export interface Keeping {
  read<T>(name: string): Promise<T | null>;
  /** Changes a value while no one else can, and gives what it then is. Undefined leaves it as it was. */
  change<T>(
    name: string,
    to: (old: T | null, book: { lastCursor: number; now: Instant }) => T | null | undefined,
  ): Promise<T | null>;
  heartbeat(job: Job, options: HeartbeatOptions): Promise<void>;
}

export const keeping = Symbol('keeping');

export const keepingOf = (book: object): Keeping => (book as { [keeping]: Keeping })[keeping];

export const readKept = async <T>(reader: StoreReader, name: string): Promise<T | null> =>
  parseStored((await reader.value(`kept:${name}`)) ?? 'null') as T | null;

export async function changeKept<T>(
  writer: StoreWriter,
  name: string,
  to: (old: T | null, lastCursor: number) => T | null | undefined,
): Promise<T | null> {
  await writer.lock([`kept:${name}`]);
  const old = await readKept<T>(writer, name);
  const fresh = to(old, await writer.lastCursor());
  if (fresh === undefined) return old;
  await writer.setValue(`kept:${name}`, JSON.stringify(fresh));
  return fresh;
}

export const keepingOn = (session: Session): Keeping => ({
  read: (name) => session.read(({ reader }) => readKept(reader, name)),
  change: (name, to) =>
    session.write(
      ({ writer }) =>
        changeKept(writer, name, (old, lastCursor) => to(old, { lastCursor, now: session.now() })),
      { isUrgent: true },
    ),
  heartbeat: (job, how) =>
    session.write(({ writer }) => noteDuty(writer, job, session.now(), how), { isUrgent: true }),
});
