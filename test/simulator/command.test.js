import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dnp, request, rnp } from '../../src/testing/index.js';
import { folderWith, txset, txsetJson } from '../support/command.js';
import { interchange, messagesIn, verdict } from './stories.js';

const contentsOf = (folder) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
const small = 'simulate --premises 40 --days 10';

it('writes the same files in any time zone, replaces its earlier ones, and opens no store unasked', async () => {
  const cwd = folderWith();
  await txset(cwd, 'simulate --premises 200 --seed 2 --out b');
  const env = (TZ) => ({ env: { TZ, TXSET_DB: 'real.db' } });
  const first = await txsetJson(cwd, `${small} --drop 0.2 --out a`, env('Asia/Tokyo'));
  const second = await txsetJson(cwd, `${small} --drop 0.2 --out b`, env('America/Los_Angeles'));

  expect(second).toEqual(first);
  expect(contentsOf(join(cwd, 'b'))).toEqual(contentsOf(join(cwd, 'a')));
  expect(readdirSync(cwd)).toEqual(['a', 'b']);
  expect(await txsetJson(cwd, 'ingest a --db :memory:')).toMatchObject({
    applied: first.transactions,
    refused: 0,
  });
});

it('leaves its book in a store named with --keep, never in --db, and refuses one that has orders', async () => {
  const cwd = folderWith();
  const { stdout } = await txset(cwd, 'simulate reconnect-overtakes-disconnect --keep sim.db --db real.db');

  expect(stdout).toMatch(
    /09:46 {2}650_02 from Oncor: R1 is rejected \(U\): RWD[^]*stranded {2}D1[^]*0 disagreements/,
  );
  expect(readdirSync(cwd)).toEqual(['sim.db']);
  expect(await txsetJson(cwd, 'exceptions --db sim.db')).toMatchObject([{ kind: 'stranded' }]);
  expect(await txset(cwd, `${small} --keep sim.db`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has orders in it already'),
  });
});

it('prints a report by TDSP, starting on the day of --now', async () => {
  const { stdout, status } = await txset(folderWith(), `${small} --now 2027-01-04`);

  expect(stdout).toMatch(
    /^Seed 1, 2027-01-04[^]*Orders by outcome[^]*Oncor[^]*Hours from payment to power[^]*stranded/,
  );
  expect(status).toBe(0);
});

it('lists the shipped scenarios, and suggests one for a near miss', async () => {
  const cwd = folderWith();

  expect((await txset(cwd, 'simulate --list')).stdout).toMatch(/switch-hold +A switch hold/);
  expect(await txset(cwd, 'simulate swich-hold')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "switch-hold"?'),
  });
});

it('reads a scenario in UTF-16, and prints its text as text', async () => {
  const text =
    '\uFEFFtitle: "\\e[2J"\npremises: [{ esiId: 10443720000000011 }]\nsteps: [{ at: 2026-03-02, notice: { action: terminate } }]';
  const { stdout } = await txset(
    folderWith({ 'story.yaml': Buffer.from(text, 'utf16le') }),
    'simulate story.yaml',
  );

  expect(stdout).toMatch(/^\\u001b\[2J\n.*notice to terminate at 10443720000000011[^]*moveOutDue/);
});

describe('with folders', () => {
  const exchange = 'simulate --outbox out --inbox in';
  function systemWith(files) {
    const cwd = folderWith(files);
    mkdirSync(join(cwd, 'out'));
    const send = (name, ...args) => writeFileSync(join(cwd, 'out', name), interchange(...args));
    async function turn(more = '') {
      const { files: written } = await txsetJson(cwd, exchange + more);
      const messages = written.flatMap((file) => messagesIn(readFileSync(join(cwd, file))));
      return messages.filter(({ type }) => type === '650_02').map((one) => `${one.cites} ${verdict(one)}`);
    }
    return { cwd, send, turn };
  }

  it('keeps its truth from run to run, answers once, and stops the clock at --now', async () => {
    const { cwd, send, turn } = systemWith();
    send('1.edi', [dnp('D1', { requestedDate: '2026-03-04' })]);
    expect(await turn(' --now 2026-03-03T08:00')).toEqual([]);

    rmSync(join(cwd, 'out', '1.edi'));
    send(
      '2.edi',
      [rnp('R1', 'D1', { date: '2026-03-03' })].map((one) => ({ ...one, requestedDate: one.date })),
      '2026-03-03T09:00',
      2,
    );
    expect(await turn()).toEqual(['D1 unexecutable V005', 'R1 unexecutable V005']);
    expect(await turn()).toEqual([]);
    expect((await txset(cwd, `${exchange} --now 2026-03-02`)).stderr).toMatch(/cannot go back/);
    expect((await txset(cwd, `${exchange} --seed 2`)).stderr).toMatch(/another seed/);
    expect((await txset(cwd, 'simulate --outbox out --inbox out/in')).stderr).toMatch(/separate folders/);
  });

  it("checks a system's list of orders, and exits with 1 if it is wrong", async () => {
    const list = (status) => JSON.stringify([{ reference: 'M1', status }]);
    const story =
      'premises: [{ esiId: 10443720000000001 }]\nsteps: [{ at: 2026-03-01, obstacle: { kind: permit } }]';
    const { cwd, send, turn } = systemWith({
      'story.yaml': story,
      'right.json': list('permitRequired'),
      'wrong.json': list('completed'),
    });
    send('1.edi', [request('ME009', 'M1')]);

    expect(await turn(' story.yaml')).toEqual(['M1 permitRequired']);
    expect(await txset(cwd, `${exchange} story.yaml --check right.json`)).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(await txset(cwd, `${exchange} story.yaml --check wrong.json`)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(
        'order M1, status: the TDSP has permitRequired, and the retailer completed',
      ),
    });
  });
});
