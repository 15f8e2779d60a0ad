import type { Delimiters, Segment } from './types.js';

/** More text is needed before we can tell. */
export const undecided = Symbol('undecided');

export const isLineEnd = (unit: number): boolean => unit === 10 || unit === 13;
/** Blanks, control characters such as the DOS end-of-file mark, and a byte-order mark. */
export const isPadding = (unit: number): boolean => unit <= 32 || unit === 0xfeff || unit === 0xa0;
const isAlphanumeric = (character: string): boolean => /[A-Za-z0-9]/.test(character);

const longestIsa = 1024;
/** The most characters that each of ISA01 to ISA15 may have, with room for careless padding. */
const isaWidths = [4, 30, 4, 30, 4, 40, 4, 40, 10, 8, 2, 7, 15, 2, 2];

/**
 * The terminator that follows a header's last value. A line end there is the terminator only if the next
 * segment follows it; if punctuation does, the line was merely wrapped at that spot.
 */
function terminatorAt(text: string, from: number, isLast: boolean): string | null | typeof undecided {
  let sawLineEnd = false;
  for (let at = from; at < from + longestIsa; at++) {
    const character = text[at];
    if (character === undefined) return isLast ? '\n' : undecided;
    if (character === '\r' || character === '\n') sawLineEnd = true;
    else if (isAlphanumeric(character)) return sawLineEnd ? '\n' : null;
    else if (character !== ' ' && character !== '\u00a0' && !(sawLineEnd && character === '\t')) {
      return character;
    }
  }
  return '\n';
}

export interface IsaHeader {
  segment: Segment;
  delimiters: Delimiters;
  /** The index just after ISA16. */
  end: number;
  /** The column at which the ISA was first wrapped, if it was. */
  wrappedAt: number | null;
}

/** Reads an ISA by counting its separators, since padding and line breaks make its length unreliable. */
export function readIsa(text: string, start: number, isLast: boolean): IsaHeader | null | typeof undecided {
  const segment: string[] = [];
  let separator: string | undefined;
  let value = '';
  let wrappedAt: number | null = null;
  for (let at = start; at < start + longestIsa; at++) {
    const character = text[at];
    if (character === undefined) return isLast ? null : undecided;
    if (character === '\r' || character === '\n') {
      wrappedAt ??= at - start;
    } else if (segment.length === 16) {
      return finishIsa(text, at, isLast, { segment, element: separator ?? '', wrappedAt });
    } else if (character === (separator ??= value === 'ISA' ? character : undefined)) {
      segment.push(value.trim());
      value = '';
    } else if ((value += character).length > (isaWidths[segment.length - 1] ?? 3)) {
      return null;
    }
  }
  return null;
}

function finishIsa(
  text: string,
  at: number,
  isLast: boolean,
  { segment, element, wrappedAt }: { segment: string[]; element: string; wrappedAt: number | null },
): IsaHeader | null | typeof undecided {
  if (!/^\d{3,5}$/.test(segment[12] ?? '')) return null;
  const last = text.charAt(at);
  const terminator = terminatorAt(text, at + 1, isLast);
  if (terminator === undecided) return undecided;
  // With ISA16 left out, the character in its place is the terminator.
  const delimiters = { element, component: terminator === null ? '' : last, segment: terminator ?? last };
  if (isAlphanumeric(delimiters.segment) || delimiters.segment === element) return null;
  return { segment: [...segment, delimiters.component], delimiters, end: at + 1, wrappedAt };
}

const bareHeader =
  /(?<![A-Za-z0-9])(?:ST([^A-Za-z0-9 \r\n])\d{3}\1[A-Za-z0-9]{0,20}(?:\1[A-Za-z0-9]{0,35})?|GS([^A-Za-z0-9 \r\n])[A-Z]{2}(?:\2[\w .-]{0,20}){6}\2[A-Za-z0-9]{1,12})/g;

/** Finds a GS or an ST that has no ISA before it, and takes the delimiters from it. */
export function findBareHeader(
  text: string,
  from: number,
  isLast: boolean,
): { start: number; delimiters: Delimiters } | null {
  bareHeader.lastIndex = from;
  for (let match = bareHeader.exec(text); match; match = bareHeader.exec(text)) {
    const element = match[1] ?? match[2] ?? '';
    const segment = terminatorAt(text, bareHeader.lastIndex, isLast);
    if (segment === undecided) return null;
    if (segment !== null && segment !== element) {
      return { start: match.index, delimiters: { element, component: element === '~' ? '^' : '>', segment } };
    }
  }
  return null;
}
