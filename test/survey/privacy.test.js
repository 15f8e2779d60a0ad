import { join } from 'node:path';
import { expect, it } from 'vitest';
import { defaultLayout } from '../../src/market/layout.js';
import * as build from '../../src/testing/builders.js';
import { folderWith, txset } from '../support/command.js';
import { everyKind, survey } from './support.js';

const canaries = {
  name: 'QUIMBY',
  shortName: 'ZEKE',
  address: '9731 WYVERN LN',
  zip: '79731',
  phone: '2149731555',
  esiId: '10443729731973197',
  foreignEsiId: '10888889731973197',
  reference: 'K9731',
  duns: '973197319',
  text: 'beware of the jackal',
};
const leaksIn = (output) => output.match(/QUI|ZEK|WYV|973|jackal|beware/gi) ?? [];

const extras = [
  ['REF', 'ZZ', 'A'],
  ['DTM', '007', '20260303', '0900', 'CT'],
  ['NTE', 'ADD', 'A'],
];
const interchanges = [...everyKind(defaultLayout), build.acknowledgement(1, ['0001'])].map((message) =>
  build
    .toEdi({ ...message, otherSegments: [...message.otherSegments, ...extras] })
    .split('~')
    .map((segment) => segment.trim().split('*'))
    .filter(([tag]) => tag !== ''),
);
const textOf = (segments) => segments.map((segment) => `${segment.join('*')}~\n`).join('');

/** Each interchange once for each element, its segment's id and one past its last included, with the canary there. */
const plantedEverywhere = (canary) =>
  interchanges.flatMap((segments) =>
    segments.flatMap((segment, at) =>
      [...segment, ''].map((_, index) =>
        textOf(segments.with(at, Object.assign([...segment], { [index]: canary }))),
      ),
    ),
  );

const cutAfter = (canary, planted) =>
  planted.map((edi) => edi.slice(0, edi.indexOf(canary) + canary.length)).join('\n');

it.each(Object.entries(canaries))('reports no %s, in whatever element it stands', async (_, canary) => {
  const planted = plantedEverywhere(canary);
  const report = await survey(planted.join('') + cutAfter(canary, planted));
  // A count may have any digits, and is never the traffic's.
  const texts = JSON.stringify(report, (key, value) => (key === 'count' || key === 'agree' ? 0 : value));
  expect(texts).toContain('650_02 DTM*(withheld)');
  expect(leaksIn(texts)).toEqual([]);
});

it.each(['survey .', 'survey . --json'])('prints no name or file name with %s', async (args) => {
  const planted = plantedEverywhere(canaries.name);
  const cwd = folderWith({
    'QUIMBY.edi': planted.join(''),
    'QUIMBY cut short.edi': cutAfter(canaries.name, planted),
    'QUIMBY.txt': canaries.name,
  });
  const { status, stdout, stderr } = await txset(cwd, args);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('650_02 DTM*(withheld)');
  expect(stdout).not.toMatch(/QUI/i);
});

it("withholds a name that has a code's shape, if the set has it as a name too", async () => {
  const unread = [
    ['REF', 'LEE', 'A'],
    ['LEE', 'A'],
    ['DTM', 'LEE', '20260303'],
  ];
  const request = build.dnp('DNP1', { priority: 'LEE', otherSegments: unread });
  expect(JSON.stringify(await survey([request]))).toContain('LEE');
  const named = { ...request, customer: { ...request.customer, name: 'Lee, Ann' } };
  expect(JSON.stringify(await survey([named]))).not.toContain('LEE');
});

it('shows nothing from a damaged set, even what has the shape of a code', async () => {
  const edi = build.toEdi(build.dnp('DNP1')).replace('SAMPLE CUSTOMER', 'ANN~LEE*JR');
  const report = await survey(edi);
  expect(report.types).toEqual([{ tdsp: 'Oncor', found: 'damaged', count: 1 }]);
  expect(JSON.stringify(report)).not.toMatch(/ANN|LEE|JR/);
});

it('names no file in an error', async () => {
  const cwd = folderWith({ 'QUIMBY.json': '{ "layout": { "completion": 5 } }', 'day.edi': '' });
  for (const args of [
    ['day.edi', join(cwd, 'QUIMBY.edi')],
    ['day.edi', '--config', 'QUIMBY.json'],
    ['day.edi', '--config', 'ZEKE.json'],
  ]) {
    const { status, stdout, stderr } = await txset(cwd, ['survey', ...args]);
    expect([status, stdout, leaksIn(stderr)]).toEqual([2, '', []]);
    expect(stderr).toMatch(/Path 2 of 2 does not exist|The settings file/);
  }
});
