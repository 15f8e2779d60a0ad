import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { parseTransactions } from '../src/edi/index.js';
import { complete, dnp, toEdi } from '../src/testing/builders.js';
import { esiId } from './support/book.js';
import { folderWith, run } from './support/command.js';

it('tracks the example day, again and again, and ends with its exceptions, a stranded customer first', async () => {
  const cwd = folderWith();
  for (const outcome of ['applied', 'duplicate']) {
    const { status, stdout, stderr } = await run(process.execPath, [resolve('examples/day/run.js')], { cwd });
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain(`27 ${outcome}.`);
    expect(stdout).toMatch(/^D1002 .* completed/m);
    expect(
      stdout
        .split('txset exceptions')[1]
        .match(/^\w+ +\w+ +\w+(?= at)/gm)
        .map((line) => line.split(/ +/).join(' ')),
    ).toEqual(['critical stranded D1003', 'warning disconnectOverdue D1005', 'warning permitRequired F4008']);
  }
});

it('runs the example back end from a payment to the news that the power is back', async () => {
  const folder = folderWith();
  const { child } = run(process.execPath, [resolve('examples/backend/main.js'), folder, '0']);
  onTestFinished(() => child.kill('SIGKILL'));
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  const until = (check) => vi.waitUntil(check, 60_000);
  const arrive = (name, messages) => {
    writeFileSync(join(folder, name), toEdi(messages));
    renameSync(join(folder, name), join(folder, 'inbox', name));
    return until(() => existsSync(join(folder, 'archive', name)));
  };
  const url = await until(() => /http:\S+/.exec(printed)?.[0]);
  const pay = async (payment) =>
    (await fetch(`${url}/payments`, { method: 'POST', body: JSON.stringify(payment) })).json();
  const payment = { id: 'P1', esiId, at: new Date().toISOString() };

  await arrive('1.edi', [dnp('D1', { date: '2020-03-02' }), complete('D1', '2020-03-02T09:00')]);
  expect(await pay({ ...payment, at: 'noon' })).toMatchObject({ outcome: 'refused' });
  expect(await pay(payment)).toMatchObject({ outcome: 'recorded', queued: [{ purpose: 'RC001' }] });
  expect(await pay(payment)).toMatchObject({ outcome: 'duplicate' });

  const name = await until(() => readdirSync(join(folder, 'outbox')).find((one) => !one.startsWith('.')));
  const sent = parseTransactions(readFileSync(join(folder, 'outbox', name))).map(({ message }) => message);
  expect(sent).toMatchObject([{ purpose: 'RC001', cites: 'D1' }]);
  await arrive('2.edi', complete(sent[0]));
  await until(() => printed.includes('back on'));
  expect(printed.match(/^To .*/gm)).toEqual([
    `To ${esiId}: Your power is off.`,
    `To ${esiId}: Your power is back on.`,
  ]);
});
