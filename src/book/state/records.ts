import type { Instant } from '../../market/dates.js';
import type { StoredException } from '../../rules/exceptions/exception.js';
import type { ExceptionKind, Severity } from '../../rules/exceptions/kinds.js';
import { recordKindNamed } from '../../rules/families.js';
import { timesOf } from '../../rules/family/announce.js';
import type { StateRecord } from '../../rules/family/record.js';
import { keys } from '../../rules/journal/keys.js';
import { orderKeys } from '../../rules/orders/keys.js';
import { keysForPremise, premiseAt } from '../../rules/premise-state.js';
import type { PremiseState } from '../../rules/premise/premise.js';
import type { JournalView } from '../journal/journal-view.js';
import type { StateRow, StoredState, StoreReader } from '../store.js';

/** Stored rows are lists of values, since field names would outweigh them. A released position never changes its meaning. */
type PackedException = [
  id: string,
  kind: ExceptionKind,
  esiId: string | null,
  reference: string | null,
  from: Instant,
  dueAt: Instant | null,
  message: string,
];

const packException = (e: StoredException): PackedException => [
  e.id,
  e.kind,
  e.esiId,
  e.reference,
  e.from,
  e.dueAt,
  e.message,
];

const unpackException = ([
  id,
  kind,
  esiId,
  reference,
  from,
  dueAt,
  message,
]: PackedException): StoredException => ({
  id,
  kind,
  esiId,
  reference,
  from,
  dueAt,
  message,
});

export function rowOfRecord(record: StateRecord): StateRow {
  const { id, kind, data, exceptions, announced, deadline } = record;
  const { lookup, status = null, purpose = null } = kind.index(data);
  const packed = kind.pack(data);
  const body = JSON.stringify(
    exceptions.length > 0 ? [packed, deadline, exceptions.map(packException), announced] : [packed, deadline],
  );
  return { id, kind: kind.name, lookup, status, purpose, ...timesOf(record), body };
}

export function recordOfRow({ id, kind: name, body }: StoredState): StateRecord {
  const [data, deadline, exceptions = [], announced = {}] = JSON.parse(body) as [
    unknown,
    Instant | null,
    PackedException[]?,
    Record<string, Severity>?,
  ];
  const kind = recordKindNamed(name);
  return {
    id,
    kind,
    data: kind.unpack(data),
    exceptions: exceptions.map(unpackException),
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

/** A premise's own record and all of its orders. */
export const allRecordsAt = (reader: StoreReader, esiId: string): Promise<StateRecord[]> =>
  recordsAt(reader, [keys.premise(esiId), orderKeys.fieldOrders(esiId)]);

export async function loadPremise(journal: JournalView, esiId: string): Promise<PremiseState> {
  await journal.load(keysForPremise(esiId));
  return premiseAt(journal, esiId, await recordsAt(journal.reader, [keys.premise(esiId)]));
}

/** Reads a table through, a page at a time. */
export async function* inPages<Row extends { id: number }>(
  page: (afterId: number, limit: number) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  const limit = 2000;
  for (let rows = await page(0, limit); rows.length > 0; rows = await page(rows.at(-1)?.id ?? 0, limit)) {
    yield rows;
  }
}
