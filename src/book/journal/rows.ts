import type { Layout } from '../../market/layout.js';
import { linksOf } from '../../rules/families.js';
import { entryOfText, type Entry, type EntryMeta } from '../../rules/journal/entry.js';
import { packEnvelope, unpackEnvelope } from '../../rules/journal/envelope.js';
import type { JournalRow, Link } from '../store.js';
import { parseStored } from '../stored-json.js';

export function rowOf({ id, type, text, meta, learntAt, envelopes }: Entry): JournalRow {
  let lines = JSON.stringify(meta);
  for (const envelope of envelopes) lines += `\n${packEnvelope(envelope)}`;
  return { id, type, text, meta: lines, learntAt };
}

export function entryOfRow({ id, type, text, meta: lines, learntAt }: JournalRow, layout: Layout): Entry {
  const [json = '', ...packed] = lines.split('\n');
  const entry = entryOfText(type, text, parseStored(json) as EntryMeta, packed.map(unpackEnvelope), layout);
  entry.id = id;
  entry.learntAt = learntAt;
  return entry;
}

/** What files these rows under their keys. */
export const linksOfRows = (rows: readonly JournalRow[], layout: Layout): Link[] =>
  rows.flatMap((row) => linksOf(entryOfRow(row, layout)).map((key): Link => [key, row.id]));
