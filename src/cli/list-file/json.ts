import { isDeepStrictEqual } from 'node:util';
import type { ListForm } from './form.js';
import { isRead, mostColumns } from './headings.js';
import {
  mostArrayCharacters,
  mostRowCharacters,
  oversizeRow,
  refusedRow,
  type Line,
  type SplitRow,
} from './lines.js';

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

function jsonRow(form: ListForm, row: number, json: unknown): SplitRow {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    return refusedRow(
      row,
      'badRow',
      `This is not a JSON object. Put one whole ${form.noun} on each line, in braces, with plain double quotes.`,
    );
  }
  if (Object.keys(json).length > mostColumns) {
    const message = `This row is over the limit of ${mostColumns} keys. Give only the fields of a ${form.noun}.`;
    return refusedRow(row, 'limitExceeded', message);
  }
  const columns = form.columnsOf(Object.keys(json).map((key) => key.replace(/^\d+ /, '')));
  const values: unknown[] = Object.values(json);
  if (values.filter((value) => typeof value === 'string').join('').length > mostRowCharacters) {
    return oversizeRow(row);
  }
  const repeated = columns.find(({ field, health }, index) => {
    const first = field && !health ? columns.findIndex((other) => other.field === field) : index;
    return !isDeepStrictEqual(values[first], values[index]);
  });
  if (repeated) return refusedRow(row, 'repeatedKey', `Two keys give ${repeated.field}. Remove one.`);

  // These are passed on for the book to refuse, since one may hold an object that speaks of health.
  const unknown = columns.flatMap((column, index): [string, unknown][] =>
    isRead(column) ? [] : [[column.heading, values[index]]],
  );
  return { row, columns, cells: values, problems: [], unknown: Object.fromEntries(unknown) };
}

const unreadArray = (row: number): SplitRow =>
  refusedRow(
    row,
    'limitExceeded',
    `This line is too long for one row, and is no whole JSON array of at most ${mostArrayCharacters} characters. Check that it was saved whole, or put each row on a line of its own.`,
  );

/** JSON Lines, or one ordinary JSON document: an array of objects, or an object over several lines. */
export function jsonRows(form: ListForm, lines: readonly Line[]): SplitRow[] {
  const texts = lines.map(({ text, longText }) => text ?? longText);
  const mayBeDocument = !texts.includes(undefined) && (lines.length > 1 || texts[0]?.trim().startsWith('['));
  const document = mayBeDocument ? parseWithNumberedKeys(texts.join('\n')) : undefined;
  if (document !== undefined) {
    return [document].flat().map((json, index) => jsonRow(form, index + 1, json));
  }
  const oversize = lines.length === 1 ? unreadArray : oversizeRow;
  return lines.map(({ number, text }) =>
    text === null ? oversize(number) : jsonRow(form, number, parseWithNumberedKeys(text)),
  );
}
