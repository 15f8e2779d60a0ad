export type CsvValue = string | number | boolean | null | { cents: number | null };

/** A spreadsheet would run these as formulas. */
const formula = /^[\s\p{Cf}]*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r\n]/u;
/** It would round these, drop their leading zeros, or read them as an exponent or a date. */
const fragile = /^(0\d+|\d{12,}|\d+E\d+|\d*(JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEPT?|OCT|NOV|DEC)\d+)$/i;

function cellOf(value: CsvValue): string {
  if (value === null || typeof value === 'boolean' || typeof value === 'number') return String(value ?? '');
  if (typeof value === 'object') return value.cents === null ? '' : (value.cents / 100).toFixed(2);
  const text = (formula.test(value) || fragile.test(value) ? `'${value}` : value).replace(/\p{Cc}/gu, ' ');
  // Some locales split on a semicolon, which could start a new cell with a formula.
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export type CsvColumns<Row> = Readonly<Record<string, (row: Row) => CsvValue>>;

/** Excel takes a file for UTF-8 only if it starts with a mark. */
export const needsMark = (csv: string): boolean => /[^ -~\r\n]/.test(csv);

export const csvHeader = (columns: CsvColumns<never>): string => `${Object.keys(columns).join(',')}\r\n`;

/** CSV in which text stays text: where a spreadsheet would alter a value, an apostrophe leads it. */
export function csvLines<Row>(rows: readonly Row[], columns: CsvColumns<Row>): string {
  const readers = Object.values(columns);
  return rows.map((row) => `${readers.map((read) => cellOf(read(row))).join(',')}\r\n`).join('');
}
