import { splitElements } from './segment-scanner.js';
import type { Segment } from './types.js';

/** The segments of a sound set's `text`. Its separator is the character after "ST". */
export function segmentsOf(text: string): Segment[] {
  const separator = text.charAt(2);
  return text.split('\n').map((line) => splitElements(line, separator));
}

interface Content {
  text: string;
  component: string;
}

/** Whether two sets say the same, whatever their delimiters, control numbers and trailing blanks. */
export function haveSameContent(a: Content, b: Content): boolean {
  if (a.text === b.text) return true;
  const [left, right] = [segmentsOf(a.text).slice(1, -1), segmentsOf(b.text).slice(1, -1)];
  const components = (value: string, { component }: Content): string =>
    component ? value.replaceAll(component, '\n').trimEnd() : value;
  const sameSegment = (one: Segment, other: Segment = []): boolean =>
    (one.length > other.length ? one : other).every((_, index) => {
      const [x, y] = [one[index]?.trim() ?? '', other[index]?.trim() ?? ''];
      return x === y || components(x, a) === components(y, b);
    });
  return left.length === right.length && left.every((segment, index) => sameSegment(segment, right[index]));
}
