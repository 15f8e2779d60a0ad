import type { RawSet, Segment, TransactionSet } from './types.js';

const lineFeed = 10;

/** Splits text that has one segment to a line. One pass by hand is quicker than `String.split` on values this short. */
export function segmentsOf(text: string, separator: string): Segment[] {
  const unit = separator.charCodeAt(0);
  const segments: Segment[] = [];
  const elements: string[] = [];
  for (let at = 0, start = 0, count = 0; at <= text.length; at++) {
    const found = at < text.length ? text.charCodeAt(at) : lineFeed;
    if (found !== unit && found !== lineFeed) continue;
    elements[count++] = text.slice(start, at);
    start = at + 1;
    if (found === lineFeed) {
      segments.push(elements.slice(0, count));
      count = 0;
    }
  }
  return segments;
}

export const elementsOf = (segment: string, separator: string): Segment =>
  segmentsOf(segment, separator)[0] ?? [];

/** A sound set's text starts with "ST", and so shows its own separator. */
export const separatorOf = (text: string): string => text.charAt(2);

export function withSegments(raw: RawSet): TransactionSet {
  const { code, control, text, delimiters, interchange, group, omitted, file, problems } = raw;
  const segments = text === '' ? [] : segmentsOf(text, delimiters.element);
  return { code, control, segments, text, delimiters, interchange, group, omitted, file, problems };
}
