import { readDate, readTime, valueAt } from '../../../edi/elements.js';
import type { Message } from '../../../edi/messages.js';
import type { Segment } from '../../../edi/x12/types.js';
import type { Market } from '../../../market/market.js';
import { lookUp } from '../../../market/purposes.js';
import { dayWords } from '../words.js';

/** What a segment's meaning can depend on. */
export interface Reading {
  market: Market;
  /** Such as `650_02`. */
  type: string;
  /** Null if the transaction is refused. */
  message: Message | null;
}

export type Part = string | null | undefined | false;

/** What a segment says, in parts. None means that we do not know it. */
export type Meaning = (segment: Segment, reading: Reading) => Part[];

/** `DC001 = Disconnect for non-pay`. Every list is open, so an unlisted code is no fault. */
export const coded = (code: string | null, meaning: Part): Part =>
  code && (meaning ? `${code} = ${meaning}` : `${code} (not in our list)`);

export const listed = (list: Readonly<Record<string, string>>, code: string | null): Part =>
  coded(code, lookUp(list, code ?? ''));

export const labelled = (label: string, value: Part): Part => value && `${label} ${value}`;

/** A date, with the time that follows it if `hasTime`. */
export function dateAt(segment: Segment, index: number, hasTime = false): Part {
  const date = readDate(valueAt(segment, index) ?? '');
  const time = hasTime && readTime(valueAt(segment, index + 1) ?? '');
  return date && `${dayWords(date)}${time ? ` ${time.slice(0, 5)}` : ''}`;
}
