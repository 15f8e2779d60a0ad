import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { createOrderBook, type OrderBookOptions } from '../book/create-order-book.js';
import { TxsetError } from '../book/errors.js';
import type { OrderBook } from '../book/order-book.js';
import type { Store } from '../book/store-handle.js';
import { CannotRun } from '../files/errors.js';
import { parseInstant } from '../market/central-time.js';
import { whileUpgrading } from '../rules/health/status.js';
import type { Settings } from '../rules/settings.js';
import { memoryStore } from '../stores/memory.js';
import { loadSettings, settingsFileOf } from './settings-file.js';
import { report } from './terminal.js';

/** What to do if there is no book: go on with an empty one, fail, or create it. `rebuild` is as the first, and `import` as the third, but neither minds other settings. */
export type Access = 'orEmpty' | 'existing' | 'create' | 'rebuild' | 'import';

const isPostgres = (db: string): boolean => /^postgres(ql)?:\/\//i.test(db);
const creates = (access: Access): boolean => access === 'create' || access === 'import';

/** The options that every command takes, made ready for use. */
export class Context {
  readonly json: boolean;
  readonly by: string | undefined;
  /** The time given with --now. */
  readonly fixedTime: Date | undefined;
  warn = (message: string): void => report('warning', message);
  private readonly db: string;
  private readonly config: string | undefined;

  /** @param store - Takes the place of --db. */
  constructor(command: Command, store?: string) {
    const { db, now, config, json, by } = command.optsWithGlobals<{
      db?: string;
      now?: string;
      config?: string;
      json?: boolean;
      by?: string;
    }>();
    const at = now === undefined ? undefined : parseInstant(now);
    if (at === null) {
      throw new CannotRun(
        `--now: "${now}" is no date and time. Write it as 2026-03-03T09:30, which is Central time unless it has an offset.`,
      );
    }
    this.json = json ?? false;
    this.by = by;
    this.fixedTime = at === undefined ? undefined : new Date(at);
    this.db = (store ?? db ?? (process.env.TXSET_DB || 'txset.db')).trim();
    this.config = config;
  }

  /** The files that it depends on, by what to call each. */
  get files(): Record<string, string | undefined> {
    const isFile = this.db !== ':memory:' && !isPostgres(this.db);
    return { 'the book': isFile ? this.db : undefined, 'the settings': settingsFileOf(this.config) };
  }

  now(): Date {
    return this.fixedTime ?? new Date();
  }

  settings(): Promise<Settings> {
    return loadSettings(this.config);
  }

  /** The caller closes it. */
  async openBook(access: Access, overrides: Omit<OrderBookOptions, 'store'> = {}): Promise<OrderBook> {
    const settings = await this.settings();
    const store = await this.openStore(access);
    const book = createOrderBook({ ...settings, clock: () => this.now(), ...overrides, store });
    try {
      if (access !== 'rebuild' && access !== 'import' && (await book.settingsDiffer())) {
        this.warn(
          'The store goes by other settings than the ones given here, and its own are used. Run "txset rebuild" to change them.',
        );
      }
      if (
        (access === 'orEmpty' || access === 'existing') &&
        (await book.page('premises', { powerOwed: true }, { limit: 1 })).upgrading
      ) {
        this.warn(whileUpgrading);
      }
      return book;
    } catch (error) {
      await book.close();
      throw error;
    }
  }

  /** Opens the book for the length of some work. */
  async withBook<T>(
    access: Access,
    work: (book: OrderBook) => Promise<T>,
    overrides?: Omit<OrderBookOptions, 'store'>,
  ): Promise<T> {
    const book = await this.openBook(access, overrides);
    return work(book).finally(() => book.close());
  }

  private async openStore(access: Access): Promise<Store> {
    const { db, warn: onWarning } = this;
    if (db === ':memory:') return memoryStore();
    if (isPostgres(db)) {
      return (await import('../stores/postgres/index.js')).postgresStore(db, {
        create: creates(access),
        onWarning,
      });
    }
    // Neither is echoed, since either may hold a password.
    if (/[a-z0-9]{2}:\/|password=/i.test(db)) {
      throw new CannotRun('--db takes a file, :memory: or a URL that starts with postgres://.');
    }
    if (!creates(access) && db !== '' && !existsSync(db)) {
      const missing = `${db} does not exist, so the book is empty. Run "txset ingest" first, or name the store with --db.`;
      if (access === 'existing') throw new TxsetError('storeMissing', missing);
      report('warning', missing);
      return memoryStore();
    }
    return (await import('../stores/sqlite/index.js')).sqliteStore(db, { onWarning });
  }
}
