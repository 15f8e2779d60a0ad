import { FiledJournal } from '../../rules/filed-journal.js';
import type { Entry } from '../../rules/journal/entry.js';
import type { Journal } from '../../rules/journal/journal.js';
import type { Rules } from '../../rules/settings.js';
import type { RebuildProgress } from '../rebuild-progress.js';
import type { JournalRow, StoreReader } from '../store.js';
import { readEntries } from './rows.js';

/** The part of the journal that one piece of work has read, decoded once and filed by key. */
export class JournalView implements Journal {
  private readonly loaded = new Set<string>();
  protected readonly byId = new Map<number, Entry>();
  protected readonly filed: FiledJournal;

  constructor(
    readonly reader: StoreReader,
    readonly rules: Rules,
    /** Present while some stored state may have been derived by other rules. */
    readonly unfinished?: RebuildProgress,
  ) {
    this.filed = new FiledJournal(rules, this.loaded);
  }

  /** Reads whatever is filed under these keys, in one round trip. */
  async load(wanted: Iterable<string>): Promise<void> {
    const fresh: string[] = [];
    for (const key of wanted) {
      if (this.loaded.size < this.loaded.add(key).size) fresh.push(key);
    }
    if (fresh.length === 0) return;
    await this.beforeLoad?.(fresh);
    const rows = new Map<number, JournalRow>();
    for (const row of await this.reader.journalLinkedTo(fresh)) {
      if (!this.byId.has(row.id)) rows.set(row.id, row);
    }
    if (rows.size === 0) return;
    for (const entry of await readEntries(this.reader, [...rows.values()], this.rules.market.layout)) {
      this.byId.set(entry.id, entry);
      // Two keys can share a hash, so each entry is filed under its own keys and not under the one asked for.
      this.filed.file(entry);
    }
  }

  /** All that has been read so far. */
  get entries(): Entry[] {
    return [...this.byId.values()];
  }

  under(key: string): readonly Entry[] {
    return this.filed.under(key);
  }

  async read(key: string): Promise<readonly Entry[]> {
    await this.load([key]);
    return this.under(key);
  }

  protected beforeLoad?(keys: readonly string[]): Promise<void>;
}
