import { countyTable } from './county-table.js';

/** "Harris", "HARRIS COUNTY" and "harris co., TX" are one county. */
export const countyKey = (county: string): string =>
  county
    .normalize('NFKD')
    .toLowerCase()
    .replace(/,?\s+(tx|texas)$/, '')
    .replace(/\s+(county|co\.?)$/, '')
    .replace(/^ft\b/, 'fort')
    .replace(/[^a-z]/g, '');

/** Most commands never ask about a county, so the table is read when one first does. */
function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

const rows = lazily(() =>
  countyTable.split('\n').map((line) => {
    const colon = line.indexOf(':');
    return { fips: `48${line.slice(0, 3)}`, name: line.slice(4, colon), zips: line.slice(colon + 2) };
  }),
);
const byKey = lazily(() => new Map(rows().map(({ name }) => [countyKey(name), name])));
const byZip = lazily(() => {
  const keys = new Map<string, string[]>();
  for (const { name, zips } of rows()) {
    for (const zip of zips.split(' ')) keys.set(zip, [...(keys.get(zip) ?? []), countyKey(name)]);
  }
  return keys;
});

/** The 254 counties of Texas. */
export const countyNames = (): string[] => [...byKey().values()];

/** As the Census Bureau spells it. */
export const countyNamed = (name: string): string | undefined => byKey().get(countyKey(name));

export const isCounty = (name: string): boolean => countyNamed(name) !== undefined;

export const countyWithFips = (fips: string): string | undefined =>
  rows().find((row) => row.fips === fips)?.name;

/** Where a request is, as far as it shows: its county's key, or else its ZIP code. */
export const placeOf = (county: string | undefined, zip: string | null | undefined): string | null =>
  county !== undefined && isCounty(county) ? countyKey(county) : (/^\d{5}/.exec(zip ?? '')?.[0] ?? null);

/** The keys of the counties that a place may be in. None if it is a ZIP code that the table lacks. */
export const countiesAt = (place: string | null): readonly string[] =>
  place === null ? [] : /^\d/.test(place) ? (byZip().get(place) ?? []) : [place];
