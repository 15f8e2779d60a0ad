import type { Rules } from '../rules.js';
import type { JournalRow, StoreReader } from '../store.js';
import { entryOfRow, type Entry } from './entry.js';
import { linksOf } from './keys.js';

const nothing: readonly Entry[] = [];

/** The part of the journal that one piece of work has read, decoded once and filed by key. */
export class JournalView {
  private readonly byId = new Map<number, Entry>();
  private readonly byKey = new Map<string, Entry[]>();
  private readonly loaded = new Set<string>();

  constructor(
    readonly reader: StoreReader,
    readonly rules: Rules,
  ) {}

  /** Reads whatever is filed under these keys, in one round trip. */
  async load(wanted: Iterable<string>): Promise<void> {
    const fresh: string[] = [];
    for (const key of wanted) {
      if (this.loaded.size < this.loaded.add(key).size) fresh.push(key);
    }
    if (fresh.length === 0) return;
    await this.beforeLoad?.(fresh);
    for (const row of await this.reader.journalLinkedTo(fresh)) this.adopt(row);
  }

  /** What is filed under a key. It is complete only once the key is loaded. */
  under(key: string): readonly Entry[] {
    return this.byKey.get(key) ?? nothing;
  }

  async read(key: string): Promise<readonly Entry[]> {
    await this.load([key]);
    return this.under(key);
  }

  adopt(row: JournalRow): Entry {
    let entry = this.byId.get(row.id);
    if (!entry) {
      this.byId.set(row.id, (entry = entryOfRow(row, this.rules.market.layout)));
      for (const key of linksOf(entry)) this.file(entry, key);
    }
    return entry;
  }

  protected beforeLoad?(keys: readonly string[]): Promise<void>;

  protected remember(entry: Entry): void {
    this.byId.set(entry.id, entry);
  }

  protected file(entry: Entry, key: string): void {
    const entries = this.byKey.get(key);
    if (entries) entries.push(entry);
    else this.byKey.set(key, [entry]);
  }
}
