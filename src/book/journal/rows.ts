import type { Layout } from '../../market/layout.js';
import { entryOfText, type Entry, type EntryMeta } from '../../rules/journal/entry.js';
import { packEnvelope, unpackEnvelope } from '../../rules/journal/envelope.js';
import type { JournalRow } from '../store.js';

export function rowOf({ id, type, text, meta, envelopes }: Entry): JournalRow {
  let lines = JSON.stringify(meta);
  for (const envelope of envelopes) lines += `\n${packEnvelope(envelope)}`;
  return { id, type, text, meta: lines };
}

export function entryOfRow({ id, type, text, meta: lines }: JournalRow, layout: Layout): Entry {
  const [json = '', ...packed] = lines.split('\n');
  const entry = entryOfText(type, text, JSON.parse(json) as EntryMeta, packed.map(unpackEnvelope), layout);
  entry.id = id;
  return entry;
}
