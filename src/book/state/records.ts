import { dataOfKind, type StateRecord } from '../../rules/family/record.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import { giveWay } from '../give-way.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import type { JournalView } from '../journal/journal-view.js';
import type { StoreReader } from '../store.js';
import type { Query, Table } from '../table.js';
import { exceptionsTable, type RecordRow } from '../tables.js';
import { addExceptions } from './exception-rows.js';
import { oldQueries, oldRecords } from './old-rows.js';
import { recordKeys, shelfOf, shelves, type Shelf, type Stored } from './record-rows.js';

/** The records of some rows of one shelf, with their exceptions. */
export async function recordsOfRows(
  reader: StoreReader,
  shelf: Shelf,
  rows: readonly RecordRow[],
): Promise<StateRecord[]> {
  const withExceptions: StateRecord[] = [];
  const records = rows.map((row) => {
    const record = shelf.recordOf(row);
    record.stored = { row, exceptions: [] } satisfies Stored;
    if (row.hasExceptions) withExceptions.push(record);
    return record;
  });
  if (withExceptions.length === 0) return records;
  const among = ['recordId', withExceptions.map(({ id }) => id)] as const;
  addExceptions(withExceptions, await reader.select(exceptionsTable, { among }));
  return records;
}

/** @param old - These must be read first, so that one which an upgrade moves meanwhile is not missed. */
async function shelved(
  reader: StoreReader,
  ids: Iterable<number>,
  old: readonly StateRecord[],
  from = shelves,
): Promise<StateRecord[]> {
  const missing = new Set(ids);
  const found = new Map(old.map((record) => [record.id, record]));
  for (const shelf of from) {
    if (missing.size === 0) break;
    const rows = await reader.select(shelf.table, { among: ['id', [...missing]] });
    for (const record of await recordsOfRows(reader, shelf, rows)) {
      found.set(record.id, record);
      missing.delete(record.id);
    }
  }
  return [...found.values()];
}

export async function recordsById(journal: JournalView, ids: readonly number[]): Promise<StateRecord[]> {
  if (ids.length === 0) return [];
  return shelved(journal.reader, ids, await oldRecords(journal, { among: ['id', [...new Set(ids)]] }));
}

async function filedAt(
  journal: JournalView,
  esiIds: readonly string[],
  withFieldOrders: boolean,
  from = shelves,
): Promise<StateRecord[]> {
  if (esiIds.length === 0) return [];
  const { reader, unfinished } = journal;
  const old = unfinished ? await oldRecords(journal, oldQueries.at(esiIds, withFieldOrders)) : [];
  const keys = esiIds
    .map(recordKeys.bearingOn)
    .concat(withFieldOrders ? esiIds.map(recordKeys.fieldOrdersAt) : []);
  const wanted = new Set<string | undefined>(esiIds);
  // Two keys can share a hash, and a link stays when its record has moved on.
  return (await shelved(reader, await reader.idsLinkedTo(keys), old, from)).filter(({ kind, data }) => {
    const { esiId, isFieldOrder } = kind.index(data);
    return wanted.has(esiId) && (withFieldOrders || !isFieldOrder);
  });
}

/** The records that bear on some premises' power and holds, and each premise's own. */
export const recordsAt = (journal: JournalView, esiIds: readonly string[]): Promise<StateRecord[]> =>
  filedAt(journal, esiIds, false);

/** The same, and their field orders. */
export const allRecordsAt = (journal: JournalView, esiIds: readonly string[]): Promise<StateRecord[]> =>
  filedAt(journal, esiIds, true);

/** Those of some premises that have no record of their own. */
export async function unlisted(journal: JournalView, esiIds: Iterable<string>): Promise<string[]> {
  const missing = new Set(esiIds);
  const records = await filedAt(journal, [...missing], false, [shelfOf(premiseKind)]);
  for (const { esiId } of dataOfKind(records, premiseKind)) missing.delete(esiId);
  return [...missing];
}

/** Locks some records and reads them again, since another writer may have changed them in between. */
export async function lockedRecords(
  journal: JournalDraft,
  records: readonly StateRecord[],
): Promise<StateRecord[]> {
  await journal.writer.lock(records.map(({ kind, data }) => kind.index(data).ownerKey));
  return recordsById(
    journal,
    records.map(({ id }) => id),
  );
}

const pageSize = 1000;

/** Reads a table through, a page at a time. */
export async function* inPages<Row extends { id: number }>(
  page: (afterId: number, limit: number) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  for (
    let rows = await page(0, pageSize);
    rows.length > 0;
    rows = await page(rows.at(-1)?.id ?? 0, pageSize)
  ) {
    yield rows;
    await giveWay();
  }
}

/** The same for any query. Its order must tell every two rows apart, and is by the key unless given. */
export async function* selectInPages<Row>(
  reader: StoreReader,
  table: Table<Row>,
  { where, only, orderBy = table.key }: Query<Row> = {},
): AsyncGenerator<Row[]> {
  for (let after: Query<Row>['after']; ; await giveWay()) {
    const rows: Row[] = await reader.select(table, { where, only, orderBy, after, limit: pageSize });
    const last = rows.at(-1);
    if (last) yield rows;
    if (!last || rows.length < pageSize) return;
    after = orderBy.map((column) => last[column] as string | number);
  }
}
