import type { Delimiters, Group, Interchange, Segment } from './types.js';

export const defaultDelimiters: Delimiters = { element: '*', component: '>', segment: '~' };

/** Stands between an element's components until the writer knows the delimiters. */
export const componentMark = '\uE000';

/** A transaction set without its ST and SE. */
export interface SetBody {
  code: string;
  segments: readonly Segment[];
}

export const setControlNumber = (index: number): string => String(index + 1).padStart(4, '0');

const withoutDelimitersCache = new WeakMap<Delimiters, RegExp>();

/** Replaces each delimiter and line end in a value with a space, so that text stays text. */
export function withoutDelimiters(value: string, delimiters: Delimiters): string {
  let pattern = withoutDelimitersCache.get(delimiters);
  if (!pattern) {
    const characters = `\r\n${delimiters.element}${delimiters.component}${delimiters.segment}`;
    const escaped = [...characters].map((one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);
    withoutDelimitersCache.set(delimiters, (pattern = new RegExp(`[${escaped.join('')}]`, 'g')));
  }
  return value.replace(pattern, ' ');
}

function writeSegment(segment: Segment, delimiters: Delimiters): string {
  let length = segment.length;
  while (length > 1 && segment[length - 1] === '') length--;
  let text = segment[0] ?? '';
  for (let index = 1; index < length; index++) {
    const value = segment[index];
    text += value ? delimiters.element + withoutDelimiters(value, delimiters) : delimiters.element;
  }
  return text.replaceAll(componentMark, delimiters.component);
}

/** The segments of one set, from ST to SE, without terminators. */
export function writeSetLines(
  { code, segments }: SetBody,
  control: string,
  delimiters: Delimiters,
): string[] {
  const all = [['ST', code, control], ...segments, ['SE', String(segments.length + 2), control]];
  return all.map((segment) => writeSegment(segment, delimiters));
}

export const terminate = (lines: readonly string[], { segment }: Delimiters): string =>
  lines.join(segment) + segment;

/** One interchange of one group, padded and counted. Its sets are numbered from 0001. */
export function writeEnvelope(
  sets: readonly SetBody[],
  { interchange, group }: { interchange: Interchange; group: Group },
  delimiters: Delimiters,
): string {
  const fixed = (value: string, width: number): string =>
    withoutDelimiters(value, delimiters).padEnd(width).slice(0, width);
  const control = interchange.control.padStart(9, '0');
  const isa = [
    ...['ISA', '00', fixed('', 10), '00', fixed('', 10)],
    ...[fixed(interchange.senderQualifier, 2), fixed(interchange.sender, 15)],
    ...[fixed(interchange.receiverQualifier, 2), fixed(interchange.receiver, 15)],
    ...[group.date.slice(2), group.time.slice(0, 4), 'U', '00401', control],
    ...['0', interchange.test ? 'T' : 'P', delimiters.component],
  ];
  const gs = ['GS', group.functionalId, group.sender, group.receiver, group.date, group.time, group.control];
  const lines = [
    isa.join(delimiters.element),
    writeSegment([...gs, 'X', '004010'], delimiters),
    ...sets.flatMap((set, index) => writeSetLines(set, setControlNumber(index), delimiters)),
    writeSegment(['GE', String(sets.length), group.control], delimiters),
    writeSegment(['IEA', '1', control], delimiters),
  ];
  return terminate(lines, delimiters);
}
