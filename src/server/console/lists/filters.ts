import { checkChoice } from '../../../book/arguments.js';
import type { OrderBook } from '../../../book/order-book.js';
import type { Market } from '../../../market/market.js';
import { Refusal } from '../../refusal.js';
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
const otherKeys = ['after', 'page', 'inHand', 'format', 'done', 'about', 'print'];

/** The ESI ID that some text is, or is the last digits of. */
export async function esiIdMeant(book: OrderBook | null, text: string): Promise<string> {
  const id = plainId(text);
  if (!book || !/^\d{4,16}$/.test(id)) return id;
  const { items } = await book.page('premises', { endsWith: id }, { limit: 2 });
  if (items.length < 2 || items.some(({ esiId }) => esiId === id)) {
    return items.length === 1 ? (items[0]?.esiId ?? id) : id;
  }
  const refusal = new Refusal(
    400,
    `More than one ESI ID ends in ${id}`,
    'Go back and give more digits, or search for them.',
  );
  throw Object.assign(refusal, { way: [`/search?q=${id}`, 'Search'] });
}

/** What was asked for. A filter that we do not know would list everything, as if it had been applied. */
export async function givenIn({ url, param, book }: Visit, filters: Filters): Promise<Given> {
  for (const key of url.searchParams.keys()) {
    if (!otherKeys.includes(key)) checkChoice('filter', key, Object.keys(filters));
  }
  const given: Given = {};
  for (const [name, [label, kind]] of Object.entries(filters)) {
    const value = param(name);
    if (value === '') continue;
    if (typeof kind === 'object') {
      checkChoice(label.toLowerCase(), value, kind.map(([one]) => one).filter(Boolean));
    }
    // A code may be pasted with spaces, or in lower case.
    given[name] =
      kind || name === 'account'
        ? value
        : name === 'esiId'
          ? await esiIdMeant(await book(), value)
          : plainId(value);
  }
  return given;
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
