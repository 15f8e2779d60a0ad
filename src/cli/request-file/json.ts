import { isDeepStrictEqual } from 'node:util';
import { columnsOf } from './headings.js';
import { oversizeRow, refusedRow, type Line, type RequestRow } from './lines.js';
import { requestRow } from './row.js';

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

function jsonRow(row: number, json: unknown): RequestRow {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    return refusedRow(
      row,
      'badRow',
      'This is not a JSON object. Put one whole request on each line, in braces, with plain double quotes.',
    );
  }
  const columns = columnsOf(Object.keys(json).map((key) => key.replace(/^\d+ /, '')));
  const values: unknown[] = Object.values(json);
  const repeated = columns.find(({ field, health }, index) => {
    const first = field && !health ? columns.findIndex((other) => other.field === field) : index;
    return !isDeepStrictEqual(values[first], values[index]);
  });
  if (repeated) return refusedRow(row, 'repeatedKey', `Two keys give ${repeated.field}. Remove one.`);

  const request = requestRow(row, columns, values);
  // These are passed on for the book to refuse, since one may hold an object that speaks of health.
  const unknown = columns.flatMap(({ heading, field, health }, index): [string, unknown][] =>
    field || health ? [] : [[heading, values[index]]],
  );
  return { ...request, fields: request.fields && { ...request.fields, ...Object.fromEntries(unknown) } };
}

/** JSON Lines, or one ordinary JSON document: an array of requests, or a request over several lines. */
export function jsonRows(lines: readonly Line[]): RequestRow[] {
  const mayBeDocument =
    lines.every(({ text }) => text !== null) && (lines.length > 1 || lines[0]?.text?.trim().startsWith('['));
  const document = mayBeDocument
    ? parseWithNumberedKeys(lines.map(({ text }) => text).join('\n'))
    : undefined;
  if (document !== undefined) return [document].flat().map((json, index) => jsonRow(index + 1, json));
  return lines.map(({ number, text }) =>
    text === null ? oversizeRow(number) : jsonRow(number, parseWithNumberedKeys(text)),
  );
}
