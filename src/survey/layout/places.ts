import { readDate, readTime, valueAt } from '../../edi/elements.js';
import type { Segment } from '../../edi/x12/types.js';
import type { Layout } from '../../market/layout.js';
import { noneOf, type Check } from '../check.js';
import { nothing, type Observation, type Rival } from '../evidence.js';
import { withheld, type SeenSet } from '../seen-set.js';

type KeyOf<Value> = { [Key in keyof Layout]: Layout[Key] extends Value ? Key : never }[keyof Layout];

export const hasValue = (segment: Segment): boolean => valueAt(segment, 2) !== null;
export const hasDate = (segment: Segment): boolean => readDate(valueAt(segment, 2) ?? '') !== null;
export const hasTime = (segment: Segment): boolean => readTime(valueAt(segment, 3) ?? '') !== null;

/** A code that stands where another was assumed. The place is `DTM*` or `BGN08 `, say. */
export function rivalCode(seen: SeenSet, place: string, value: string | null): Rival {
  if (value === null) return { found: 'nothing' };
  const code = seen.code(value);
  return code === null ? { found: place + withheld } : { found: place + code, value: code };
}

export const elementName = (tag: string, index: number): string => tag + String(index).padStart(2, '0');

interface Subject {
  /** What the place holds. */
  holds: string;
  /** The sets that could show it. */
  needs: string;
  applies: (seen: SeenSet) => boolean;
}

interface QualifiedPlace extends Subject {
  tags: readonly string[];
  /** Whether a segment could be it, whatever its qualifier. */
  fits: (segment: Segment, seen: SeenSet) => boolean;
  /** Which of several that fit is likelier. */
  prefers?: (segment: Segment) => boolean;
  /** Where to look for it under another qualifier, if not in all the unread segments. */
  among?: (seen: SeenSet) => readonly Segment[];
  isOptional?: true;
}

function findQualified(seen: SeenSet, assumed: string, place: QualifiedPlace): Observation {
  const { tags, fits, prefers, among, isOptional } = place;
  const hasTag = (segment: Segment): boolean => tags.includes(segment[0] ?? '');
  const isAssumed = (segment: Segment): boolean => valueAt(segment, 1) === assumed;
  const candidates = [
    ...seen.segments.filter((segment) => hasTag(segment) && isAssumed(segment)),
    ...(among?.(seen) ?? seen.unread).filter((segment) => hasTag(segment) && valueAt(segment, 1) !== 'Q5'),
  ];
  const fitting = candidates.filter((segment) => fits(segment, seen));
  const likeliest = prefers && fitting.some(prefers) ? fitting.filter(prefers) : fitting;
  const rivalOf = (segment: Segment): Rival => rivalCode(seen, `${segment[0]}*`, valueAt(segment, 1));
  if (likeliest.some(isAssumed)) return 'agrees';
  if (likeliest.length > 0) return likeliest.map(rivalOf);
  if (isOptional) return null;
  const misshapen = candidates.map((segment) => ({ found: `${rivalOf(segment).found} in another form` }));
  return misshapen.length > 0 ? misshapen : nothing;
}

/** A key that names a segment by its qualifier. */
export const qualifierCheck = (key: KeyOf<string>, place: QualifiedPlace): Check => ({
  says: ({ layout }) => `${place.tags.map((tag) => `${tag}*${layout[key]}`).join(' or ')} has ${place.holds}`,
  unseen: noneOf(place.needs),
  contradictedBy: place.isOptional && 'absence',
  observe: (seen) => (place.applies(seen) ? findQualified(seen, seen.layout[key], place) : null),
});

interface ElementPlace extends Subject {
  tag: string;
  /** Whether the assumed element holds it. Any value does, unless this is given. */
  accepts?: (value: string, seen: SeenSet) => boolean;
  /** Whether another element could be it. */
  fits: (value: string, index: number, seen: SeenSet) => boolean;
}

/** No segment that we look in has more elements. */
const lastElement = 20;

/** A key that names an element by its position. */
export const elementCheck = (key: KeyOf<number>, place: ElementPlace): Check => ({
  says: ({ layout }) => `${elementName(place.tag, layout[key])} has ${place.holds}`,
  unseen: noneOf(place.needs),
  observe(seen) {
    if (!place.applies(seen)) return null;
    const [segment = []] = seen.all(place.tag);
    const assumed = valueAt(segment, seen.layout[key]);
    if (assumed !== null && (place.accepts?.(assumed, seen) ?? true)) return 'agrees';
    const rivals = segment
      .slice(0, lastElement + 1)
      .flatMap((value, index) =>
        index > 0 && value.trim() !== '' && place.fits(value.trim(), index, seen)
          ? [{ found: elementName(place.tag, index), value: index }]
          : [],
      );
    return rivals.length > 0 ? rivals : nothing;
  },
});

interface CodePlace extends Omit<Subject, 'applies' | 'holds'> {
  /** The element that holds it. */
  element: (layout: Layout) => string;
  means: string;
  /** The codes that a set has for this meaning. Null if it does not have the meaning. */
  codes: (seen: SeenSet) => readonly (string | null)[] | null;
  isOptional?: true;
}

/** A key that gives the code for a meaning. */
export const codeCheck = (key: KeyOf<string>, place: CodePlace): Check => ({
  says: ({ layout }) => `${place.element(layout)} ${layout[key]} ${place.means}`,
  unseen: noneOf(place.needs),
  contradictedBy: place.isOptional && 'absence',
  observe(seen) {
    const codes = place.codes(seen);
    if (codes === null || codes.length === 0) return null;
    if (codes.includes(seen.layout[key])) return 'agrees';
    return codes.map((code) => rivalCode(seen, `${place.element(seen.layout)} `, code));
  },
});
