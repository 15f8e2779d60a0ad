import { cached, isDate, type IsoDate } from '../market/dates.js';
import type { Party } from './messages.js';
import type { Segment } from './x12/types.js';

/** An element's value, or null if it is absent or blank. */
export const valueAt = (segment: Segment | undefined, index: number): string | null =>
  segment?.[index]?.trim() || null;

export const valuesFrom = (segment: Segment, index: number): string[] =>
  segment
    .slice(index)
    .map((value) => value.trim())
    .filter(Boolean);

export const readDate = cached((text: string): IsoDate | null => {
  const date = `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
  return isDate(date) ? date : null;
});

/** X12 times have 4, 6, 7 or 8 digits. Fractions of a second are dropped. */
export const readTime = cached((text: string): string | null =>
  /^([01]\d|2[0-3])[0-5]\d([0-5]\d\d{0,2})?$/.test(text)
    ? `${text.slice(0, 2)}:${text.slice(2, 4)}:${text.slice(4, 6) || '00'}`
    : null,
);

export const readYesNo = (value: string | null): boolean | null =>
  value === 'Y' ? true : value === 'N' ? false : null;

export const writeDate = (date: IsoDate | null): string => date?.replaceAll('-', '') ?? '';
export const writeTime = (time: string | null): string =>
  time?.replaceAll(':', '').replace(/(?<=^\d{4})00$/, '') ?? '';
export const writeYesNo = (value: boolean): string => (value ? 'Y' : 'N');

/** The segment if there is a value for it, to be spread into a list of segments. */
export function ifPresent<T>(value: T | null, write: (value: T) => Segment): Segment[] {
  return value === null ? [] : [write(value)];
}

export const optionalRef = (qualifier: string, value: string | null): Segment[] =>
  ifPresent(value, (text) => ['REF', qualifier, text]);
export const optionalFlag = (qualifier: string, value: boolean | undefined): Segment[] =>
  optionalRef(qualifier, value === undefined ? null : writeYesNo(value));
export const optionalDate = (qualifier: string, date: IsoDate | null): Segment[] =>
  ifPresent(date, (value) => ['DTM', qualifier, writeDate(value)]);
export const esiIdSegment = (esiId: string | null): Segment[] =>
  ifPresent(esiId, (id) => ['REF', 'Q5', '', id]);

export const partySegment = (role: string, { name, duns }: Party, mark: string): Segment => [
  'N1',
  role,
  name ?? '',
  duns.length > 9 ? '9' : '1',
  duns,
  '',
  mark,
];

export function partySegments(
  { tdsp, retailer }: { tdsp: Party | null; retailer: Party | null },
  sender: 'tdsp' | 'retailer',
): Segment[] {
  const write = (role: string, sends: boolean) => (party: Party) =>
    partySegment(role, party, sends ? '41' : '40');
  return [
    ...ifPresent(tdsp, write('8S', sender === 'tdsp')),
    ...ifPresent(retailer, write('SJ', sender !== 'tdsp')),
  ];
}

/** The name that a table of codes gives to one of them. */
export function nameOfCode<Name extends string>(
  codes: Record<Name, string>,
  code: string | null,
): Name | null {
  for (const name in codes) if (codes[name] === code) return name;
  return null;
}
