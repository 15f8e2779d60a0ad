import type { Layout } from '../../market/layout.js';
import { linksOf } from '../../rules/families.js';
import { entryOfText, type Entry, type EntryMeta } from '../../rules/journal/entry.js';
import { unpackHeaders, type Envelope } from '../../rules/journal/envelope.js';
import { applyNote, type Note } from '../../rules/journal/notes.js';
import type { JournalRow, Link, StoreReader } from '../store.js';
import { parseStored } from '../stored-json.js';
import { sourcesTable, type SourceRow } from '../tables.js';

export const isEntryRow = ({ amends }: JournalRow): boolean => amends === null;

/** The rows of some entries, with all that it takes to read them. */
export interface EntryRows {
  rows: readonly JournalRow[];
  /** In order of id. */
  notes: readonly JournalRow[];
  sources: ReadonlyMap<number, SourceRow>;
}

export async function withNotesAndSources(
  reader: StoreReader,
  rows: readonly JournalRow[],
): Promise<EntryRows> {
  const transactions = rows.filter(({ text }) => !text.startsWith('{')).map(({ id }) => id);
  const notes = transactions.length > 0 ? await reader.journalWith('amends', transactions) : [];
  const ids = new Set<number>();
  for (const { source } of [...rows, ...notes]) if (source !== null) ids.add(source);
  const sources = await reader.select(sourcesTable, { among: ['id', [...ids]] });
  return {
    rows,
    notes: notes.sort((a, b) => a.id - b.id),
    sources: new Map(sources.map((source) => [source.id, source])),
  };
}

function envelopeOf(headers: string, control: string): Envelope {
  const { interchange, group } = unpackHeaders(headers);
  return { interchange, group, control };
}

/** Formats 1 and 2 gave each envelope a line: its headers, a tab, and its ST02 as JSON. */
function envelopeOnLine(line: string): Envelope {
  const [headers = '', control = ''] = line.split('\t');
  return envelopeOf(headers, parseStored(control) as string);
}

function entryOfRow(row: JournalRow, source: SourceRow | undefined, layout: Layout): Entry {
  const [json = '', ...lines] = row.meta.split('\n');
  const meta = parseStored(source?.meta ?? json) as EntryMeta;
  if (source && json !== '{}') Object.assign(meta, parseStored(json));
  const envelopes = source ? [envelopeOf(source.headers, row.control ?? '')] : lines.map(envelopeOnLine);
  const entry = entryOfText(row.type, row.text, meta, envelopes, layout);
  entry.id = row.id;
  entry.learntAt = row.learntAt;
  return entry;
}

/** The entries as they stand after their notes. */
export function entriesOf({ rows, notes, sources }: EntryRows, layout: Layout): Entry[] {
  const entries = rows.map((row) => entryOfRow(row, sources.get(row.source ?? 0), layout));
  const byId = new Map(notes.length > 0 ? entries.map((entry) => [entry.id, entry]) : []);
  for (const { text, meta, learntAt: at, source, control, amends } of notes) {
    const [entry, note] = [byId.get(amends ?? 0), parseStored(text) as Note];
    const { headers = '', meta: shared = meta } = sources.get(source ?? 0) ?? {};
    if (note.is === 'enveloped') note.envelope = envelopeOf(headers, control ?? '');
    if (entry) applyNote(entry, note, { at, by: (parseStored(shared) as EntryMeta).by }, layout);
  }
  return entries;
}

export const readEntries = async (
  reader: StoreReader,
  rows: readonly JournalRow[],
  layout: Layout,
): Promise<Entry[]> => entriesOf(await withNotesAndSources(reader, rows), layout);

/** What files some entries under their keys. */
export const linksOfEntries = (entries: readonly Entry[]): Link[] =>
  entries.flatMap((entry) => linksOf(entry).map((key): Link => [key, entry.id]));
