import { formatInstant } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { baseDuns } from '../../market/tdsps.js';
import type { Duty, Status } from '../../rules/health/status.js';
import type { StoreReader, StoreWriter } from '../store.js';
import { parseStored } from '../stored-json.js';

/** The named values that say how a book is being kept up. Each holds an instant, or nothing. */
export const upkeepKeys = {
  tick: 'upkeep:tick',
  duty: (duty: Duty) => `upkeep:${duty}`,
  heardFrom: (duns: string) => `upkeep:heard:${baseDuns(duns)}`,
} as const;

const maintenanceKey = 'upkeep:maintenance';

export const noteTick = (writer: StoreWriter, now: Instant): Promise<void> =>
  writer.setValue(upkeepKeys.tick, String(now));

/** Null retires the duty. */
export const noteDuty = (writer: StoreWriter, duty: Duty, now: Instant | null): Promise<void> =>
  writer.setValue(upkeepKeys.duty(duty), String(now ?? ''));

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
