import type { Instant } from '../../market/dates.js';
import { factKeys } from '../../rules/facts/family.js';
import { linksOf } from '../../rules/families.js';
import type { Entry } from '../../rules/journal/entry.js';
import type { Rules } from '../../rules/settings.js';
import type { Link, StoreWriter } from '../store.js';
import { JournalView } from './journal-view.js';
import { rowOf } from './rows.js';

/** A view of the journal that locks what it reads, and gathers additions until they are saved. */
export class JournalDraft extends JournalView {
  /** The premises that have been derived ahead of an unfinished rebuild. */
  readonly caughtUp = new Set<string>();
  private readonly added = new Set<Entry>();
  private readonly changed = new Set<Entry>();
  private links: [key: string, entry: Entry][] = [];

  constructor(
    readonly writer: StoreWriter,
    rules: Rules,
    /** Present while some stored state may have been derived by other rules. */
    readonly unfinished?: { isUpgrade: boolean },
    /** Who is telling the book. */
    readonly by?: string,
  ) {
    super(writer, rules);
  }

  add(entry: Entry): void {
    if (this.by !== undefined) entry.meta.by = this.by;
    this.added.add(entry);
    this.filed.file(entry);
    for (const key of linksOf(entry)) this.links.push([key, entry]);
  }

  /** Adds to what is known of an entry: another envelope, or that it has left. */
  change(entry: Entry, change: () => void): void {
    if (!this.added.has(entry)) this.changed.add(entry);
    for (const key of this.filed.refile(entry, change)) this.links.push([key, entry]);
  }

  /** Writes what was added and changed, and gives those entries. */
  async save(now: Instant): Promise<{ added: Set<Entry>; changed: Entry[] }> {
    const [added, changed] = [[...this.added], [...this.changed]];
    const ids = await this.writer.reserveIds(added.length);
    added.forEach((entry, index) => {
      entry.id = ids[index] ?? 0;
      entry.learntAt = now;
      this.byId.set(entry.id, entry);
    });
    await this.writer.appendJournal(added.map(rowOf));
    await this.writer.updateJournal(changed.map(rowOf));
    await this.writer.addLinks(this.links.map(([key, entry]): Link => [key, entry.id]));
    this.added.clear();
    this.changed.clear();
    this.links = [];
    return { added: new Set(added), changed };
  }

  /** Every disconnect reads the moratoriums, and none changes them, so they are not worth a lock. */
  protected override async beforeLoad(wanted: readonly string[]): Promise<void> {
    await this.writer.lock(wanted.filter((key) => key !== factKeys.moratoriums));
  }
}
