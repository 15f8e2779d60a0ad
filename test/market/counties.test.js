import { expect, it } from 'vitest';
import { countyKey, countyNames, isCounty } from '../../src/market/counties.js';

it('tells all 254 counties apart', () => {
  expect(new Set(countyNames().map(countyKey)).size).toBe(254);
});

it('knows a county as people write it', () => {
  expect(
    ['HARRIS COUNTY', 'harris co., TX', 'De Witt', 'Ft. Bend', 'El Paso, Texas'].filter(
      (name) => !isCounty(name),
    ),
  ).toEqual([]);
  expect(['Haris', 'N/A', '48201', 'Houston, Dallas'].filter(isCounty)).toEqual([]);
});
