import { quote, type Problem } from '../../edi/x12/problem.js';
import { lookUp } from '../../market/purposes.js';
import { toDate } from './dates.js';
import { isEmptyCell } from './empty-cells.js';
import { letters, type FieldName } from './headings.js';

/** A cell whose fault the book could not name. An error refuses its row, and a warning leaves it out. */
export class Unreadable {
  constructor(
    readonly message: string,
    readonly severity: Problem['severity'] = 'error',
  ) {}
}

/** Without its padding, or either of the marks that tell a spreadsheet that digits are text. */
export const textOf = (cell: string): string =>
  cell
    .replaceAll('\0', '')
    .trim()
    .replace(/^="(.*)"$|^'([A-Z0-9]+)$/, '$1$2');

/** A cell's text, or nothing if it is empty in any way. */
export function filledText(cell: unknown): string {
  const text = typeof cell === 'string' || typeof cell === 'number' ? textOf(String(cell)) : '';
  return isEmptyCell(text) ? '' : text;
}

export function toFlag(text: string): boolean | undefined {
  if (/^(y|yes|true|t|1(\.0+)?)$/i.test(text)) return true;
  return /^(n|no|false|f|0(\.0+)?)$/i.test(text) ? false : undefined;
}

const problemCode = /^[a-z]+([A-Z][a-z]*)+$/;

function toConfirmed(text: string): boolean | string[] | Unreadable {
  const codes = text.split(/[\s,;]+/).filter(Boolean);
  if (codes.length > 0 && codes.every((code) => problemCode.test(code))) return codes;
  return (
    toFlag(text) ??
    new Unreadable(
      'must be Y, N or the codes of the problems to overrule, such as "premiseLeft recentPayment".',
    )
  );
}

export function toDay(text: string): string | Unreadable {
  return (
    toDate(text) ??
    new Unreadable(
      `${quote(text)} has a time and a zone that may put it on another day in Texas. Give the date alone.`,
    )
  );
}

/** Few requests need a meter, so a lost one must not hold up a reconnect. */
function toMeter(text: string): string | Unreadable {
  if (/^\d([.,]\d+)?E\+\d+$/i.test(text)) {
    return new Unreadable(
      `${quote(text)} has lost its digits in a spreadsheet, and was left out. Format the column as text and export it again.`,
      'warning',
    );
  }
  return /^\d+\.0$|^\d{1,3}(,\d{3})+$/.test(text) ? text.replace(/\.0|,/g, '') : text;
}

const readers: Partial<Record<FieldName, (text: string) => unknown>> = {
  requestedDate: toDay,
  noticeIssuedOn: toDay,
  fridayAuthorized: toFlag,
  confirmed: toConfirmed,
  meter: toMeter,
  action: (text) => text.toLowerCase(),
  priority: (text) => (letters(text) === 'sameday' ? 'sameDay' : text.toLowerCase()),
  // A program that takes digits for a number gives them a decimal point.
  zip: (text) => text.replace(/^(\d{5}|\d{9})[.,]0+$/, '$1'),
  phone: (text) => text.replace(/^(\d{10,11})[.,]0+$/, '$1'),
};

/** JSON may give these as numbers, which are short enough to keep their digits. */
const mayBeNumbers: readonly FieldName[] = ['zip', 'phone', 'fridayAuthorized', 'account'];

/** A cell as the book takes it. One that cannot be read is passed on as it is, for the book to refuse. */
export function valueOf(field: FieldName, cell: unknown): unknown {
  if (Number.isSafeInteger(cell) && mayBeNumbers.includes(field)) return valueOf(field, String(cell));
  if (typeof cell !== 'string') return cell;
  const text = textOf(cell);
  return isEmptyCell(text, field) ? '' : (lookUp(readers, field)?.(text) ?? text);
}
