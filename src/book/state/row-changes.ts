import type { StoreWriter } from '../store.js';
import type { Column, Table } from '../table.js';

/** Whether two rows, or the data of two records, say the same. */
export function isSame<T>(a: T, b: T): boolean {
  for (const key in a) {
    const [one, other] = [a[key], b[key]];
    if (one !== other && (typeof one !== 'object' || JSON.stringify(one) !== JSON.stringify(other))) {
      return false;
    }
  }
  return true;
}

export const areSame = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((one, index) => isSame(one, b[index] as T));

/** What is to be written to one table. */
export interface Changes<Row> {
  removed: number[];
  inserted: Row[];
  updated: Row[];
}

export async function write<Row>(
  writer: StoreWriter,
  table: Table<Row>,
  idColumn: Column<Row>,
  { removed, inserted, updated }: Changes<Row>,
): Promise<void> {
  if (removed.length > 0) await writer.remove(table, idColumn, removed);
  if (inserted.length > 0) await writer.insert(table, inserted);
  if (updated.length > 0) await writer.update(table, updated);
}

export const noChanges = <Row>(): Changes<Row> => ({ removed: [], inserted: [], updated: [] });
