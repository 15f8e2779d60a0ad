import { isDeepStrictEqual } from 'node:util';
import type { ListForm } from './form.js';
import { oversizeRow, refusedRow, type Line, type ListRow } from './lines.js';

const stringOrKey = /"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?/g;

/** Each key gets a number before it, or the last of two `specialNeeds` would silently win. */
function parseWithNumberedKeys(text: string): unknown {
  try {
    JSON.parse(text);
  } catch {
    // The parser's own message would quote the customer.
    return undefined;
  }
  let count = 0;
  return JSON.parse(
    text.replace(stringOrKey, (all, key: string, colon?: string) => (colon ? `"${count++} ${key}":` : all)),
  );
}

function jsonRow(form: ListForm, row: number, json: unknown): ListRow {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    return refusedRow(
      row,
      'badRow',
      `This is not a JSON object. Put one whole ${form.noun} on each line, in braces, with plain double quotes.`,
    );
  }
  const columns = form.columnsOf(Object.keys(json).map((key) => key.replace(/^\d+ /, '')));
  const values: unknown[] = Object.values(json);
  const repeated = columns.find(({ field, health }, index) => {
    const first = field && !health ? columns.findIndex((other) => other.field === field) : index;
    return !isDeepStrictEqual(values[first], values[index]);
  });
  if (repeated) return refusedRow(row, 'repeatedKey', `Two keys give ${repeated.field}. Remove one.`);

  const read = form.rowOf(row, columns, values);
  // These are passed on for the book to refuse, since one may hold an object that speaks of health.
  const unknown = columns.flatMap(({ heading, field, health }, index): [string, unknown][] =>
    field || health ? [] : [[heading, values[index]]],
  );
  return { ...read, fields: read.fields && { ...read.fields, ...Object.fromEntries(unknown) } };
}

/** JSON Lines, or one ordinary JSON document: an array of objects, or an object over several lines. */
export function jsonRows(form: ListForm, lines: readonly Line[]): ListRow[] {
  const mayBeDocument =
    lines.every(({ text }) => text !== null) && (lines.length > 1 || lines[0]?.text?.trim().startsWith('['));
  const document = mayBeDocument
    ? parseWithNumberedKeys(lines.map(({ text }) => text).join('\n'))
    : undefined;
  if (document !== undefined) return [document].flat().map((json, index) => jsonRow(form, index + 1, json));
  return lines.map(({ number, text }) =>
    text === null ? oversizeRow(number) : jsonRow(form, number, parseWithNumberedKeys(text)),
  );
}
