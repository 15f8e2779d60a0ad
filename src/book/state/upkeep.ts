import { formatInstant } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { baseDuns } from '../../market/tdsps.js';
import {
  jobs,
  problemsOfDuty,
  type Job,
  type HealthProblem,
  type Status,
} from '../../rules/health/status.js';
import type { StoreReader, StoreWriter } from '../store.js';
import { parseStored } from '../stored-json.js';

/** The named values that say how a book is being kept up. But for `problems`, each holds an instant or nothing. */
export const upkeepKeys = {
  tick: 'upkeep:tick',
  duty: (duty: Job) => `upkeep:${duty}`,
  problems: (duty: Job) => `upkeep:problems:${duty}`,
  heardFrom: (duns: string) => `upkeep:heard:${baseDuns(duns)}`,
} as const;

const maintenanceKey = 'upkeep:maintenance';

export const noteTick = (writer: StoreWriter, now: Instant): Promise<void> =>
  writer.setValue(upkeepKeys.tick, String(now));

/** What a loop can say with a heartbeat. */
export interface HeartbeatOptions {
  /** It will not do this duty again, and need not be missed. */
  retired?: boolean;
  /** Why the duty was tried and not done. The book is unhealthy until a heartbeat has none. Name no customer. */
  failure?: string;
  /** How many files it could not read, which wait for a person. */
  setAside?: number;
}

export async function noteDuty(
  writer: StoreWriter,
  duty: Job,
  now: Instant,
  { retired, failure, setAside }: HeartbeatOptions,
): Promise<void> {
  // A duty that has never worked is missed from its first failure.
  if (retired || failure === undefined || !(await writer.value(upkeepKeys.duty(duty)))) {
    await writer.setValue(upkeepKeys.duty(duty), retired ? '' : String(now));
  }
  const problems = retired ? [] : problemsOfDuty(duty, failure, setAside);
  await writer.setValue(upkeepKeys.problems(duty), JSON.stringify(problems));
}

/** What a loop said before a backup was taken is no news of the restored book. */
export async function forgetProblems(writer: StoreWriter): Promise<void> {
  for (const duty of jobs) await writer.setValue(upkeepKeys.problems(duty), '[]');
}

export const notedProblems = async (reader: StoreReader, duty: Job): Promise<HealthProblem[]> =>
  parseStored((await reader.value(upkeepKeys.problems(duty))) ?? '[]') as HealthProblem[];

export async function noteHeardFrom(
  writer: StoreWriter,
  senders: ReadonlySet<string>,
  now: Instant,
): Promise<void> {
  // In order, so that two writers cannot deadlock.
  for (const duns of [...senders].sort()) await writer.setValue(upkeepKeys.heardFrom(duns), String(now));
}

export const noteMaintenance = (
  writer: StoreWriter,
  what: string,
  at: Instant,
  by: string | undefined,
): Promise<void> =>
  writer.setValue(
    maintenanceKey,
    JSON.stringify({ what, at: formatInstant(at), by: by ?? null } satisfies Status['maintenance']),
  );

export const lastMaintenance = async (reader: StoreReader): Promise<Status['maintenance']> =>
  parseStored((await reader.value(maintenanceKey)) ?? 'null') as Status['maintenance'];
