import { checkChoice } from '../../../book/arguments.js';
import type { Market } from '../../../market/market.js';
import { input } from '../views/forms.js';
import { select, type Content } from '../views/html.js';
import type { Visit } from '../visit.js';
import { nameWords, plainId } from '../words.js';

type Choices = readonly (readonly [value: string, words: string])[];

/** A choice's first option is its default. One with no kind is typed. */
export type Filters = Record<string, [label: string, kind?: Choices | 'date' | 'tdsp']>;

export type Given = Record<string, string | undefined>;

export const anyOf = <Value extends string>(
  values: readonly Value[],
  words: (value: Value) => string = nameWords,
): Choices => [['', 'Any'], ...values.map((value) => [value, words(value)] as const)];

/** What any page's address may have besides. */
const otherKeys = ['after', 'page', 'format', 'done', 'about'];

/** What was asked for. A filter that we do not know would list everything, as if it had been applied. */
export function givenIn({ url, param }: Visit, filters: Filters): Given {
  for (const key of url.searchParams.keys())
    {if (!otherKeys.includes(key)) checkChoice('filter', key, Object.keys(filters));}
  const entries = Object.entries(filters).flatMap(([name, [label, kind]]) => {
    const value = param(name);
    if (value === '') return [];
    if (typeof kind === 'object')
      {checkChoice(label.toLowerCase(), value, kind.map(([one]) => one).filter(Boolean));}
    // An ESI ID or a code may be pasted with spaces, or in lower case.
    return [[name, kind ? value : plainId(value)] as const];
  });
  return Object.fromEntries(entries);
}

function tdspField({ tdsps }: Market, label: string, key: string, value: string): Content {
  const chosen = tdsps.find(({ duns }) => duns === value)?.name ?? value;
  return select(
    label,
    key,
    anyOf([...new Set([...tdsps.map(({ name }) => name), chosen])].filter(Boolean), String),
    chosen,
  );
}

export const filterFields = ({ market, param }: Visit, filters: Filters, given: Given = {}): Content =>
  Object.entries(filters).map(([key, [label, kind]]) => {
    const value = param(key) || (given[key] ?? '');
    if (kind === 'tdsp') return tdspField(market, label, key, value);
    return typeof kind === 'object'
      ? select(label, key, kind, value)
      : input(label, key, value, { type: kind ?? 'text' });
  });
