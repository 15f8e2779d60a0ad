import { describe, expect, it } from 'vitest';
import { codesOf, esiId, retailer } from '../support/book.js';
import { folderWith, txsetJson } from '../support/command.js';
import { read, readOne } from './read-list.js';

const disconnect = { purpose: 'DC001', esiId };
const unclear = { fields: null, problems: [{ severity: 'error', code: 'unclearSpecialNeeds' }] };

it.each([
  'Critical Care Flag',
  'CRIT_CARE_IND',
  'isOnLifeSupport',
  'Medical',
  'Medical Alert (Y/N)',
  'Chronic Condition',
  'CRITICALLOADFLG',
  'Critcal Care',
  'Critical Cair',
  'Life Suport Flag',
  'Medcial',
  'Cronic',
  'Médical',
  'Oxygen',
  'CC Flag',
  'Spec Needs',
  '"Critical\nCare"',
])('reads a yes under %j as special needs', async (heading) => {
  expect(await readOne(heading, 'Y')).toEqual({
    fields: { ...disconnect, specialNeeds: true },
    problems: [],
  });
});

it.each([
  'Non-critical',
  'Not on life support',
  'Medical Hold Expired',
  'MEDICALOK',
  'MEDCIALREVIEW',
  'Passed Cronic Check',
  'Medication List',
])('does not trust a no under %j, but ignores an empty cell', async (heading) => {
  expect(await readOne(heading, 'N')).toMatchObject(unclear);
  expect(await readOne(heading, '')).toEqual({ fields: disconnect, problems: [] });
});

it.each([
  'Electronic Bill',
  'Credit Score',
  'Criteria',
  'Median Usage',
  'Media',
  'Special Read Date',
  'CC Expiry',
  'Chronology',
  'Meter Type',
])('sees nothing of health in %j', async (heading) => {
  const result = await readOne(heading, 'Y');
  expect([result.fields, codesOf(result)]).toEqual([disconnect, ['unknownColumn']]);
});

it.each([
  ['Special Needs,Critical Care', 'N,Y', true],
  ['Critical Care,Life Support', 'Y,N', true],
  ['Special Needs,Special Needs', 'Y,N', true],
  ['Special Needs,Chronic', ',1.0', true],
  ['Special Needs,Chronic', 'N,N', false],
  ['Critical Care,Life Support', 'N,N', false],
  // The book's own knowledge of the customer stands.
  ['Chronic', 'N', undefined],
  ['Special Needs', 'NULL', undefined],
])('takes %s of %s as %s', async (headings, cells, specialNeeds) => {
  expect(await readOne(headings, cells)).toEqual({ fields: { ...disconnect, specialNeeds }, problems: [] });
});

describe.each(['pending', 'X', '2', '#REF!', '-', 'insulin'])('an answer of %j', (cell) => {
  it('refuses a disconnect, even a confirmed one, and is not quoted', async () => {
    const result = await readOne('Special Needs,Medical,Confirmed', `N,${cell},Y`);
    expect(result).toMatchObject(unclear);
    expect(result.problems[0].message).not.toContain(cell);
  });

  it.each([
    ['RC001', 'original'],
    ['DC001', 'cancel'],
  ])('does not hold up %s %s', async (purpose, action) => {
    expect(await readOne('Medical,Action', `${cell},${action}`, purpose)).toMatchObject({
      fields: { specialNeeds: true },
      problems: [{ severity: 'warning', code: 'unclearSpecialNeeds' }],
    });
  });
});

it.each([
  ['"critical_care_flag":"Y"', { fields: { specialNeeds: true } }],
  ['"specialNeeds":false,"lifeSupport":1', { fields: { specialNeeds: true } }],
  ['"specialNeeds":true,"specialNeeds":false', { fields: { specialNeeds: true } }],
  ['"medical":{"oxygen":true}', unclear],
  ['"flags":["medical"]', { fields: { flags: ['medical'] } }],
  ['"purpose":"RC001"', { fields: null, problems: [{ code: 'repeatedKey' }] }],
])('takes the same care over %s in JSON', async (keys, expected) => {
  const json = `{"purpose":"DC001","esiId":"${esiId}",${keys}}`;
  expect((await read(json)).rows).toMatchObject([expected]);
  expect((await read(`[\n${json}\n]`)).rows).toMatchObject([expected]);
});

it.each([
  ['between stray quotes', '"dog,Y,gate is 36"'],
  ['after a line break with no quotes', 'dog\nin yard,Y,side gate'],
])('refuses a short row whose yes is %s', async (_, cells) => {
  expect(await readOne('Comments,Life Support,Device', cells)).toMatchObject({
    fields: null,
    problems: [{ code: 'badRow' }],
  });
});

it('only warns of a row whose last, empty cells were trimmed', async () => {
  expect(await readOne('Name,Life Support', '"Peña, Sample"')).toMatchObject({
    fields: disconnect,
    problems: [{ code: 'shortRow' }],
  });
});

it('reads each of two joined exports under its own header', async () => {
  const { rows } = await read(
    `Purpose,ESI ID,Friday\nDC001,${esiId},N\nESI ID,Purpose,Medical\n${esiId},DC001,Y`,
  );
  expect(rows.map(({ row, fields }) => [row, fields])).toEqual([
    [2, { ...disconnect, fridayAuthorized: false }],
    [4, { ...disconnect, specialNeeds: true }],
  ]);
});

it('queues no disconnect for a customer whom a list marks', async () => {
  const customer = '3/4/2026,Sample Customer,1 Example St,Dallas,TX,75201,Sample Customer,2145550100';
  const folder = folderWith({
    'txset.config.json': JSON.stringify({ retailer }),
    'list.csv': [
      'Purpose,ESI ID,Requested Date,Name,Address,City,State,ZIP,Contact,Phone,LIFE_SUPPORT_IND',
      ...['Y', '?', 'N'].map((answer, index) => `DC001,1044372000000021${index},${customer},${answer}`),
    ].join('\n'),
  });
  const results = await txsetJson(folder, 'request list.csv --now 2026-03-02T09:00');
  expect(results.map((result) => [result.outcome, ...codesOf(result)])).toEqual([
    ['refused', 'specialNeeds'],
    ['refused', 'unclearSpecialNeeds'],
    ['queued'],
  ]);
});
