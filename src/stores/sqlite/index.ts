import type { Database } from 'better-sqlite3';
import { TxsetError } from '../../book/errors.js';
import { storeFrom, type Store } from '../../book/store-handle.js';
import type { StoreWriter } from '../../book/store.js';
import { closedError } from '../errors.js';
import { Turns } from '../turns.js';
import { connect, whenFree } from './connection.js';
import { explain } from './errors.js';
import { SqliteTables } from './tables.js';

/** How to open a SQLite store. */
export interface SqliteOptions {
  /** How long to wait for a writer that holds the file and commits nothing. 25 seconds unless given. */
  lockTimeoutMs?: number;
}

/** A store in one file, which is created at first use, for its owner only. Several processes can share it. */
export function sqliteStore(path: string, { lockTimeoutMs = 25_000 }: SqliteOptions = {}): Store {
  if (typeof path !== 'string' || path.trim() === '') {
    throw new TxsetError('invalidArgument', 'sqliteStore needs the path of a file.');
  }
  const turns = new Turns();
  let open: { db: Database; tables: SqliteTables } | undefined;
  let isClosed = false;

  const transaction = <T>(begin: string, work: (tables: StoreWriter) => Promise<T>): Promise<T> =>
    turns.take(async () => {
      if (isClosed) throw closedError();
      try {
        if (!open) {
          const db = await connect(path, lockTimeoutMs);
          open = { db, tables: new SqliteTables(db) };
        }
        const { db, tables } = open;
        await whenFree(db, lockTimeoutMs, () => db.exec(db.inTransaction ? `ROLLBACK; ${begin}` : begin));
        const result = await work(tables);
        tables.links.flush();
        db.exec('COMMIT');
        return result;
      } catch (error) {
        open?.tables.links.forget();
        if (open?.db.inTransaction) open.db.exec('ROLLBACK');
        throw explain(error, path);
      }
    });

  return storeFrom('sqlite', {
    batchSize: 128_000,
    sliceSize: 128,
    // A reader takes its snapshot with its first query, which is where it could find the file busy.
    read: (work) => transaction('BEGIN; SELECT 1 FROM last_id', work),
    write: (work) => transaction('BEGIN IMMEDIATE', work),
    close: () =>
      turns.take(async () => {
        isClosed = true;
        open?.db.close();
      }),
  });
}
