import type { Instant } from '../../market/dates.js';
import type { ExceptionKind } from '../../rules/exceptions/kinds.js';
import type { Phase } from '../../rules/exceptions/phases.js';
import { recordKindNamed } from '../../rules/families.js';
import { timesOf } from '../../rules/family/announce.js';
import type { StateRecord } from '../../rules/family/record.js';
import { keys } from '../../rules/journal/keys.js';
import { orderKeys } from '../../rules/orders/keys.js';
import { keysForPremise, PremiseSources } from '../../rules/premise-state.js';
import { giveWay } from '../give-way.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import type { JournalView } from '../journal/journal-view.js';
import type { StateRow, StoredState, StoreReader } from '../store.js';
import { parseStored } from '../stored-json.js';
import { packExceptions, unpackExceptions, type PackedException } from './exception-rows.js';

export function rowOfRecord(record: StateRecord): StateRow {
  const { id, kind, data, exceptions, announced, muted, deadline } = record;
  const { lookup, esiId = null, status = null, purpose = null } = kind.index(data);
  const packed = kind.pack(data);
  const body = JSON.stringify(
    exceptions.length + muted.length > 0
      ? [packed, deadline, packExceptions(exceptions), announced, muted]
      : [packed, deadline],
  );
  const { exceptionAt, tickAt } = timesOf(record);
  const rank = kind.rank?.(data) ?? null;
  return { id, kind: kind.name, lookup, esiId, rank, status, purpose, exceptionAt, tickAt, body };
}

export function recordOfRow({ id, kind: name, body }: StoredState): StateRecord {
  const [data, deadline, exceptions = [], announced = {}, muted = []] = parseStored(body) as [
    unknown,
    Instant | null,
    PackedException[]?,
    Record<string, Phase>?,
    ExceptionKind[]?,
  ];
  const kind = recordKindNamed(name);
  return {
    id,
    kind,
    data: kind.unpack(data),
    exceptions: unpackExceptions(exceptions),
    muted,
    announced,
    deadline,
    body,
  };
}

export const lookupOf = ({ kind, data }: StateRecord): string | null => kind.index(data).lookup;

/** Two lookups can share a hash, so each row that the store returns is checked. */
export async function recordsAt(reader: StoreReader, lookups: readonly string[]): Promise<StateRecord[]> {
  const wanted = new Set<string | null>(lookups);
  return (await reader.statesAt(lookups)).map(recordOfRow).filter((record) => wanted.has(lookupOf(record)));
}

/** Each premise's own record and all of its orders. */
export const allRecordsAt = (reader: StoreReader, ...esiIds: string[]): Promise<StateRecord[]> =>
  recordsAt(
    reader,
    esiIds.flatMap((esiId) => [keys.premise(esiId), orderKeys.fieldOrders(esiId)]),
  );

/** @param records - Those at the premise, if they have been read already. */
export async function loadPremise(
  journal: JournalView,
  esiId: string,
  records?: readonly StateRecord[],
): Promise<PremiseSources> {
  await journal.load(keysForPremise(esiId));
  const sources = new PremiseSources(
    journal,
    esiId,
    records ?? (await recordsAt(journal.reader, [keys.premise(esiId)])),
  );
  await journal.load(sources.moreKeys);
  return sources;
}

/** Locks some records and reads them again, since another writer may have changed them in between. */
export async function lockedRecords(
  { writer }: JournalDraft,
  records: readonly StateRecord[],
): Promise<StateRecord[]> {
  await writer.lock(records.map(({ kind, data }) => kind.index(data).ownerKey));
  return (await writer.statesById(records.map(({ id }) => id))).map(recordOfRow);
}

/** Reads a table through, a page at a time. */
export async function* inPages<Row extends { id: number }>(
  page: (afterId: number, limit: number) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  const limit = 1000;
  for (let rows = await page(0, limit); rows.length > 0; rows = await page(rows.at(-1)?.id ?? 0, limit)) {
    yield rows;
    await giveWay();
  }
}
