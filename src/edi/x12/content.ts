import { hash53 } from './hash.js';
import { segmentsOf, separatorOf } from './segments.js';
import type { Segment } from './types.js';

interface Content {
  text: string;
  component: string;
}

/** Whether two sets say the same, whatever their delimiters, control numbers and trailing blanks. */
export function haveSameContent(a: Content, b: Content): boolean {
  if (a.text === b.text) return true;
  const bodyOf = ({ text }: Content): Segment[] => segmentsOf(text, separatorOf(text)).slice(1, -1);
  const [left, right] = [bodyOf(a), bodyOf(b)];
  const components = (value: string, { component }: Content): string =>
    component ? value.replaceAll(component, '\n').trimEnd() : value;
  const sameSegment = (one: Segment, other: Segment = []): boolean =>
    (one.length > other.length ? one : other).every((_, index) => {
      const [x, y] = [one[index]?.trim() ?? '', other[index]?.trim() ?? ''];
      return x === y || components(x, a) === components(y, b);
    });
  return left.length === right.length && left.every((segment, index) => sameSegment(segment, right[index]));
}

/** Continues a hash with a set's letters and digits, which no change of delimiters or padding alters. */
export const hashOfContent = (text: string, seed: number): number =>
  hash53(text.replace(/[^A-Za-z0-9]+/g, ''), seed);
