import type { Instant } from '../../market/dates.js';
import { linksOf } from '../../rules/families.js';
import { weatherKeys } from '../../rules/journal/county-keys.js';
import type { Entry, EntryMeta } from '../../rules/journal/entry.js';
import { applyNote, type Note } from '../../rules/journal/notes.js';
import type { Rules } from '../../rules/settings.js';
import type { RebuildProgress } from '../rebuild-progress.js';
import type { Link, StoreWriter } from '../store.js';
import { JournalView } from './journal-view.js';
import { KnownSources, NewRows } from './new-rows.js';

/** What the drafts of one transaction share. */
export interface WriteContext {
  readonly writer: StoreWriter;
  readonly rules: Rules;
  readonly unfinished?: RebuildProgress;
  /** Who is telling the book. */
  readonly by?: string;
  /** Whether it has left work in the backlog. */
  hasBacklog?: boolean;
  /** Present if the book may act by itself in it. It is given the marks of the remedies that have come about, by ESI ID. */
  readonly act?: (marks: ReadonlyMap<string, readonly string[]>, now: Instant) => Promise<void>;
}

/** A view of the journal that locks what it reads, and gathers additions until they are saved. */
export class JournalDraft extends JournalView {
  readonly writer: StoreWriter;
  /** The premises that have been derived ahead of an unfinished rebuild. */
  readonly caughtUp = new Set<string>();
  /** Our own requests that have been noted as having left, until the feed is told. */
  readonly departures: Entry[] = [];
  private readonly added = new Set<Entry>();
  private readonly changed = new Set<Entry>();
  private readonly rows: NewRows;
  private links: [key: string, entry: Entry][] = [];

  constructor(
    readonly transaction: WriteContext,
    sources = new KnownSources(),
  ) {
    super(transaction.writer, transaction.rules, transaction.unfinished);
    this.writer = transaction.writer;
    this.rows = new NewRows(sources);
  }

  /** Those that have been added or noted on since the last save. */
  get unsaved(): Entry[] {
    return [...this.added, ...this.changed];
  }

  add(entry: Entry): void {
    const { by } = this.transaction;
    if (by !== undefined) entry.meta.by = by;
    this.added.add(entry);
    this.rows.addEntry(entry);
    this.filed.file(entry);
    for (const key of linksOf(entry)) this.links.push([key, entry]);
  }

  /** Adds to what is known of an entry. @param from - The file that showed it, if one did. */
  note(entry: Entry, note: Note, now: Instant, from?: EntryMeta): void {
    const { by } = this.transaction;
    if (!this.added.has(entry)) this.changed.add(entry);
    if (note.is === 'sent' || note.is === 'delivered' || note.is === 'leftLate') this.departures.push(entry);
    this.rows.addNote(entry, note, { file: from?.file, component: from?.component, by });
    const apply = (): void => applyNote(entry, note, { at: now, by }, this.rules.market.layout);
    for (const key of this.filed.refile(entry, apply)) this.links.push([key, entry]);
  }

  /** Writes what was added and noted, and gives the new entries. */
  async save(now: Instant): Promise<Set<Entry>> {
    const added = new Set(this.added);
    await this.rows.save(this.writer, now);
    for (const entry of added) this.byId.set(entry.id, entry);
    await this.writer.addLinks(this.links.map(([key, entry]): Link => [key, entry.id]));
    this.added.clear();
    this.changed.clear();
    this.links = [];
    return added;
  }

  /** Every disconnect reads the moratoriums, and none changes them, so they are not worth a lock. */
  protected override async beforeLoad(wanted: readonly string[]): Promise<void> {
    await this.writer.lock(wanted.filter((key) => !key.startsWith(weatherKeys.all)));
  }
}
