import { statSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { checkFormat } from '../stored-format.js';
import { Doorbell } from './doorbell.js';
import type { Merge } from './links.js';
import { migrations } from './migrations.js';
import { openFile, whenFree } from './open-file.js';
import { Statements } from './statements.js';
import { SqliteTables } from './tables.js';

/** A commit holds the event loop for as long as it takes to write what the transaction changed. */
const longestTransactionMs = 150;
/** Merging changes pages much faster than other work does. */
const longestMergeMs = 30;

export interface ConnectionOptions {
  path: string;
  lockTimeoutMs: number;
  onWarning: (message: string) => void;
  /** Whether other work in this process is waiting for the connection. */
  isWanted: () => boolean;
}

function identityOf(path: string): string | null {
  const stats = path === ':memory:' ? undefined : statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.dev} ${stats.ino}` : null;
}

/** One connection, which is in one transaction at a time. */
export class Connection {
  private readonly sql: Statements;
  private readonly tables: SqliteTables;
  private readonly doorbell: Doorbell;
  private readonly identity: string | null;
  private begunAt = 0;

  private constructor(
    private readonly db: Database,
    private readonly options: ConnectionOptions,
  ) {
    this.identity = identityOf(options.path);
    this.sql = new Statements(db);
    this.tables = new SqliteTables(this.sql, () => this.hasTimeLeft(longestTransactionMs));
    this.doorbell = new Doorbell(`${options.path}-wait`);
  }

  static async open(options: ConnectionOptions): Promise<Connection> {
    return new Connection(await openFile(options.path, options.lockTimeoutMs, options.onWarning), options);
  }

  /** Whether its path now leads to another file or none, so that what it wrote would be lost. */
  get isAdrift(): boolean {
    return identityOf(this.options.path) !== this.identity;
  }

  get needsMerge(): boolean {
    return this.tables.links.needsMerge;
  }

  async read<T>(work: (tables: SqliteTables) => Promise<T>): Promise<T> {
    // A reader takes its snapshot with its first query, which is where it could find the file busy.
    await this.begin('BEGIN; SELECT 1 FROM last_id');
    return this.finish(work);
  }

  async write<T>(work: (tables: SqliteTables) => Promise<T>, isBulk: boolean): Promise<T> {
    // Two pieces of bulk work take long turns, or each would keep cutting the other short.
    const ringFrom = performance.now() + (isBulk ? longestTransactionMs : 0);
    try {
      await this.begin('BEGIN IMMEDIATE', () => performance.now() >= ringFrom && this.doorbell.ring());
    } finally {
      this.doorbell.stop();
    }
    return this.finish(async (tables) => {
      const result = await work(tables);
      tables.links.save(isBulk);
      return result;
    });
  }

  /** Takes as many steps of a merge as one transaction has time for. */
  async merge(merge: Merge): Promise<void> {
    merge.done = await this.write(async ({ links }) => {
      let done = merge.done;
      do done = links.merge(merge, done);
      while (done < merge.pairs.length && this.hasTimeLeft(longestMergeMs));
      return done;
    }, true);
  }

  letOthersIn(): Promise<void> {
    return this.doorbell.letOthersIn();
  }

  close(): void {
    this.db.close();
  }

  private hasTimeLeft(mostMs: number): boolean {
    return performance.now() - this.begunAt < mostMs && !this.options.isWanted() && !this.doorbell.isRinging;
  }

  private async begin(sql: string, onWait?: () => void): Promise<void> {
    const { db } = this;
    await whenFree(
      db,
      this.options.lockTimeoutMs,
      () => db.exec(db.inTransaction ? `ROLLBACK; ${sql}` : sql),
      onWait,
    );
    this.begunAt = performance.now();
  }

  private async finish<T>(work: (tables: SqliteTables) => Promise<T>): Promise<T> {
    try {
      // A newer release may have upgraded the file since it was opened.
      checkFormat(
        this.sql.all<[number]>('SELECT * FROM pragma_user_version')[0]?.[0] ?? 0,
        migrations,
        this.options.path,
      );
      this.tables.links.begin();
      const result = await work(this.tables);
      this.db.exec('COMMIT');
      return result;
    } finally {
      if (this.db.inTransaction) this.db.exec('ROLLBACK');
    }
  }
}
