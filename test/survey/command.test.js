import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as build from '../../src/testing/builders.js';
import { bin, folderWith, run, txset, txsetJson } from '../support/command.js';
import { contradicted, survey } from './support.js';

const response = build.complete(build.dnp('DNP1'), '2026-03-03T09:19', { serviceOrderNumber: 'WORK1' });
const in582 = build.toEdi(response, { layout: { completion: '582' } });

it('prints a setting for DTM*582 under which a second survey confirms it, and makes no store', async () => {
  const cwd = folderWith({ 'day.edi': in582 });
  const { status, stdout } = await txset(cwd, 'survey day.edi');
  expect(status).toBe(0);
  expect(stdout).toMatch(/Oncor +contradicted +0 of 1 agree +instead: DTM\*582 \(1\)/);
  expect(readdirSync(cwd)).toEqual(['day.edi']);

  writeFileSync(join(cwd, 'mended.json'), stdout.trim().split('\n').at(-1));
  const again = await txset(cwd, 'survey day.edi --config mended.json');
  expect(again.stdout).toContain('Contradicted: 0 of');
  expect(again.stdout).toMatch(/DTM\*582 has the date and time of the work\n +Oncor +confirmed +1 of 1/);
});

it('counts what it cannot read, and goes on', async () => {
  const cwd = folderWith({
    'a.pdf': '%PDF-1.7\n',
    'b.edi': in582.slice(0, -60),
    'c.edi': '',
    'z.edi': in582,
  });
  symlinkSync(join(cwd, 'gone'), join(cwd, 'dangling.edi'));
  symlinkSync(cwd, join(cwd, 'loop'));
  const { status, stdout } = await txset(cwd, 'survey . --json');
  const report = JSON.parse(stdout);
  expect([status, report]).toMatchObject([0, { files: 4, unreadableFiles: 1, sets: 2 }]);
  expect(report.problems.map(({ found }) => found)).toEqual(
    expect.arrayContaining(['error notEdi', 'error missingTrailer', 'warning emptyFile']),
  );
  expect(contradicted(report)).toEqual(['layout.completion']);
});

it('reads standard input', async () => {
  expect(await txsetJson(folderWith(), 'survey -', { input: in582 })).toMatchObject({ sets: 1 });
});

it('shows progress on a terminal', async () => {
  const terminal = 'process.stderr.isTTY = true; let now = 0; performance.now = () => (now += 1000);';
  const cwd = folderWith({ 'day.edi': in582, 'terminal.cjs': terminal });
  const { stderr } = await run(process.execPath, ['-r', './terminal.cjs', bin, 'survey', 'day.edi'], { cwd });
  expect(stderr).toMatch(/\[#+\] 100% {2}1 transactions/);
});

it('lists unknown codes and unread segments', async () => {
  const report = await survey(
    build.toEdi([
      build.request('ZZ001', 'ORDER1', {
        priority: '77',
        otherSegments: [
          ['REF', 'ZZ', 'A'],
          ['PID', 'F'],
        ],
      }),
      build.reject('ORDER1', 'A76'),
      build.bill('BILL1', [build.charge('XYZ001', 100)]),
    ]) + in582.replace('*72*51', '*72*ZZ'),
  );
  expect(report.unknownCodes.map(({ found }) => found)).toEqual([
    '650_01 REF*8X ZZ001',
    '650_01 REF*PH 77',
    '650_02 BGN08 ZZ',
    '650_02 reason A76',
    '810_02 SAC04 XYZ001',
  ]);
  expect(report.unreadSegments).toEqual([
    { tdsp: 'Oncor', found: '650_01 PID', count: 1 },
    { tdsp: 'Oncor', found: '650_01 REF*ZZ', count: 1 },
  ]);
});

it('leaves out test interchanges in production', async () => {
  const edi = build.toEdi(response, { test: true, layout: { completion: '582' } });
  expect(contradicted(await survey(edi))).toEqual(['layout.completion']);
  expect(contradicted(await survey(edi, { production: true }))).toEqual([]);
});
