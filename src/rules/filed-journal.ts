import { linksOf } from './families.js';
import type { Entry } from './journal/entry.js';
import type { Journal } from './journal/journal.js';
import type { Rules } from './settings.js';

const nothing: readonly Entry[] = [];

/** Entries in memory, filed by key. */
export class FiledJournal implements Journal {
  private readonly byKey = new Map<string, Entry[]>();

  /** @param loaded - The keys that are complete. Null if this is the whole journal. */
  constructor(
    readonly rules: Rules,
    private readonly loaded: ReadonlySet<string> | null,
  ) {}

  under(key: string): readonly Entry[] {
    if (this.loaded?.has(key) === false) throw new Error(`A rule read ${key}, which was never loaded.`);
    return this.byKey.get(key) ?? nothing;
  }

  /** Makes a change to an entry, and gives the keys under which that has filed it anew. */
  refile(entry: Entry, change: () => void): string[] {
    const before = linksOf(entry);
    change();
    entry.keys = null;
    const added = linksOf(entry).filter((key) => !before.includes(key));
    this.file(entry, added);
    return added;
  }

  file(entry: Entry, links: readonly string[] = linksOf(entry)): void {
    for (const key of links) {
      const entries = this.byKey.get(key);
      if (entries) entries.push(entry);
      else this.byKey.set(key, [entry]);
    }
  }
}
