import { closeSync, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { TxsetError } from '../../book/errors.js';
import { codeOf, unexplained } from '../errors.js';
import { migrationsAfter } from '../stored-format.js';
import { viewLeftOut } from '../views.js';
import { loadDriver } from './driver.js';
import { explain } from './errors.js';
import { applicationId, migrations } from './migrations.js';
import { createViews } from './views.js';

/** The journal holds customers' names, and SQLite gives its side files the permissions of this one. */
function createForOwner(path: string): void {
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return;
    const known = explain(error, path);
    throw known instanceof TxsetError ? known : unexplained(path, error);
  }
}

/**
 * Retries a step while another connection has the file. It waits without blocking, since that connection
 * may be in this process, and gives up only when the other has committed nothing for the whole timeout.
 */
export async function whenFree<T>(
  db: Database,
  timeoutMs: number,
  step: () => T,
  onWait?: () => void,
): Promise<T> {
  let version: unknown;
  for (let giveUpAt = performance.now() + timeoutMs; ; await sleep(1 + Math.random() * 5)) {
    try {
      return step();
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY') || performance.now() > giveUpAt) throw error;
      onWait?.();
      const current = dataVersion(db) ?? version;
      if (current !== version) [version, giveUpAt] = [current, performance.now() + timeoutMs];
    }
  }
}

function dataVersion(db: Database): unknown {
  try {
    return db.pragma('data_version', { simple: true });
  } catch {
    return undefined;
  }
}

function pendingMigrations(db: Database, path: string): { version: number; sql: string }[] {
  const isEmpty = db.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
  if (!isEmpty && db.pragma('application_id', { simple: true }) !== applicationId) {
    throw new TxsetError(
      'storeUnreadable',
      `${path} is another program's database. Name another file; this one was left as it is.`,
    );
  }
  return migrationsAfter(db.pragma('user_version', { simple: true }) as number, migrations, path);
}

function migrate(db: Database, path: string, onWarning: (message: string) => void): void {
  const isCurrent = db.transaction(() => pendingMigrations(db, path))().length === 0;
  db.pragma('page_size = 16384');
  try {
    // A copy made with VACUUM INTO comes without it.
    db.pragma('journal_mode = WAL');
  } catch (error) {
    // A backup on a read-only disk can still be read.
    if (!isCurrent || !/^SQLITE_(READONLY|CANTOPEN)/.test(codeOf(error))) throw error;
  }
  if (isCurrent) return;
  const taken = db
    .transaction(() => {
      const pending = pendingMigrations(db, path);
      for (const { version, sql } of pending) {
        db.exec(sql);
        db.pragma(`user_version = ${version}`);
      }
      db.pragma(`application_id = ${applicationId}`);
      return pending.length > 0 ? createViews(db) : [];
    })
    .immediate();
  for (const name of taken) onWarning(viewLeftOut(path, name));
}

export async function openFile(
  path: string,
  timeoutMs: number,
  onWarning: (message: string) => void,
): Promise<Database> {
  const Driver = loadDriver();
  if (path !== ':memory:') createForOwner(path);
  const db = new Driver(path, { timeout: 0, fileMustExist: path !== ':memory:' });
  try {
    await whenFree(db, timeoutMs, () => {
      // FULL syncs the log at every commit, so that a power cut loses nothing that was reported as done.
      db.pragma('synchronous = FULL');
      db.pragma('cache_size = -65536');
      db.pragma('wal_autocheckpoint = 1000');
      // A long read keeps the log from being reused. This has it cut back afterwards.
      db.pragma(`journal_size_limit = ${20 * 2 ** 20}`);
      db.pragma('temp_store = MEMORY');
      migrate(db, path, onWarning);
    });
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}
