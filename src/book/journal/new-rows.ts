import type { Group, Interchange } from '../../edi/x12/types.js';
import type { Instant } from '../../market/dates.js';
import type { Entry, EntryMeta } from '../../rules/journal/entry.js';
import { packHeaders, type Envelope } from '../../rules/journal/envelope.js';
import type { Note } from '../../rules/journal/notes.js';
import type { JournalRow, StoreWriter } from '../store.js';
import { sourcesTable, type SourceRow } from '../tables.js';

type Header = Group | Interchange;

/** The stored source of each group that some work has met. */
export class KnownSources {
  private readonly committed = new WeakMap<Header, SourceRow>();
  private readonly fresh = new Map<Header, SourceRow>();

  get(header: Header): SourceRow | undefined {
    return this.fresh.get(header) ?? this.committed.get(header);
  }

  add(header: Header, source: SourceRow): void {
    this.fresh.set(header, source);
  }

  /** Call it as a transaction begins. An earlier try may have been taken back, and its rows with it. */
  begin(): void {
    this.fresh.clear();
  }

  /** Call it once the transaction is committed. */
  keep(): void {
    for (const [header, source] of this.fresh) this.committed.set(header, source);
  }
}

interface NewRow extends Pick<JournalRow, 'type' | 'text' | 'meta' | 'control'> {
  entry: Entry;
  isNote: boolean;
  source: SourceRow | undefined;
}

/** Rows for the journal, as they stood when each was added. */
export class NewRows {
  private rows: NewRow[] = [];
  private sources: SourceRow[] = [];

  constructor(private readonly known: KnownSources) {}

  addEntry(entry: Entry): void {
    const { type, text, meta, envelopes } = entry;
    const [envelope] = envelopes;
    const source = envelope && this.sourceOf(envelope, meta);
    const own = source ? { ...meta, file: undefined, component: undefined, by: undefined } : meta;
    const control = envelope?.control ?? null;
    this.rows.push({ entry, isNote: false, type, text, meta: JSON.stringify(own), source, control });
  }

  /** @param meta - Who made the note, and from which file. */
  addNote(entry: Entry, note: Note, meta: EntryMeta): void {
    const envelope = note.is === 'enveloped' ? note.envelope : undefined;
    this.rows.push({
      entry,
      isNote: true,
      type: 'note',
      text: JSON.stringify({ ...note, envelope: undefined }),
      meta: JSON.stringify(envelope ? {} : meta),
      source: envelope && this.sourceOf(envelope, meta),
      control: envelope?.control ?? null,
    });
  }

  /** Writes them, and gives each new entry its id. */
  async save(writer: StoreWriter, learntAt: Instant): Promise<void> {
    const { rows, sources } = this;
    [this.rows, this.sources] = [[], []];
    const ids = await writer.reserveIds(rows.length + sources.length);
    sources.forEach((source, index) => (source.id = ids[rows.length + index] ?? 0));
    await writer.insert(sourcesTable, sources);
    await writer.appendJournal(
      rows.map(({ entry, isNote, type, text, meta, source, control }, index): JournalRow => {
        const id = ids[index] ?? 0;
        if (!isNote) [entry.id, entry.learntAt] = [id, learntAt];
        return {
          id,
          type,
          text,
          meta,
          learntAt,
          source: source?.id ?? null,
          control,
          amends: isNote ? entry.id : null,
        };
      }),
    );
  }

  private sourceOf(envelope: Envelope, { file, component, by }: EntryMeta): SourceRow {
    const header = envelope.group ?? envelope.interchange;
    let source = header && this.known.get(header);
    if (!source) {
      source = { id: 0, headers: packHeaders(envelope), meta: JSON.stringify({ file, component, by }) };
      this.sources.push(source);
      if (header) this.known.add(header, source);
    }
    return source;
  }
}
