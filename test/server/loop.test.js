import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { seemsCutShort } from '../../src/server/loop/wholeness.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { cutOff, premiseAt } from '../stores/bulk-suite.js';
import { esiId, retailer } from '../support/book.js';
import { folderWith, run, txset, txsetJson } from '../support/command.js';
import { startPostgres } from '../support/postgres.js';
import { eventually, gateway, service, token } from '../support/service.js';

const answered = toEdi(dnp('D1'), { controlNumber: 1 }) + toEdi(complete('D1'), { controlNumber: 2 });

it('knows every beginning of a file from a whole one', async () => {
  const cutShort = (text) =>
    seemsCutShort({
      async *open() {
        yield Buffer.from(text);
      },
    });
  const whole = [];
  for (let length = 0; length <= answered.length; length++) {
    if (!(await cutShort(answered.slice(0, length)))) {
      whole.push(
        answered
          .slice(0, length)
          .match(/[^~\n]*~?\n?$/)[0]
          .replace(/[~\n]/g, ''),
      );
    }
  }
  expect([...new Set(whole)]).toEqual(['IEA*1*000000001', 'IEA*1*000000002']);
  expect([
    await cutShort('name,amount\n'),
    await cutShort(answered.slice(answered.indexOf('ST*'), answered.indexOf('GE*'))),
  ]).toEqual([false, false]);
});

it('archives what is whole, sets aside what is not EDI, and waits for an upload', async () => {
  const { folder, namesIn, leave } = gateway();
  const slow = toEdi(complete('D2', undefined, { esiId: premiseAt(2) }), { controlNumber: 7 });
  leave('a-bad.edi', 'SAMPLE CUSTOMER,2145550100\n');
  leave('good.edi', answered);
  leave('slow.edi', slow.slice(0, slow.indexOf('IEA')));
  leave('next.edi.part', answered);
  const { ask, events, ended } = await service(folder, '--acknowledge');
  await eventually(() => ['sent', 'ingested', 'setAside'].every((name) => events(name).length === 1));
  expect(
    namesIn('in')
      .map((name) => name.replace(/\d{4}-[\d-]+\//, ''))
      .sort(),
  ).toEqual([
    'archive/good.edi',
    'next.edi.part',
    'set-aside/a-bad.edi',
    'set-aside/a-bad.edi.reason.txt',
    'slow.edi',
  ]);
  expect(readFileSync(join(folder, 'in/set-aside/a-bad.edi.reason.txt'), 'utf8')).toContain('a-bad.edi');

  leave('slow.edi', slow.slice(slow.indexOf('IEA')));
  leave('good.edi', answered);
  await eventually(() => events('ingested').length === 3 && events('sent').length === 2);
  expect(namesIn('in/archive')).toHaveLength(3);

  expect(await ask(`/premises/${esiId}/reconnect`, {})).toMatchObject({ outcome: 'queued' });
  ended.child.kill('SIGTERM');
  const { status, stdout, stderr } = await ended;
  expect([status, stderr, namesIn('out').length, events().at(-1).event]).toEqual([0, '', 3, 'stopped']);
  expect(stdout).not.toMatch(new RegExp(`SAMPLE|2145550100|${esiId}|${token}`));
  const later = new Date(Date.now() + 6 * 60_000).toISOString();
  expect(await txset(folder, `status --now ${later}`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('No loop has been sending'),
  });
  expect(await txset(folder, `status --retire-loop --now ${later}`)).toMatchObject({ status: 0 });
});

it('sets aside an upload that never ends, and reads one again that goes on after it was archived', async () => {
  const { folder, namesIn, leave } = gateway();
  leave('stalled.edi', toEdi(cutOff(2)).slice(0, -200));
  leave('paused.edi', toEdi(dnp('D1')));
  const { ask, events } = await service(folder, '--upload-wait 2');
  await eventually(() => events('setAside').length === 1 && events('ingested').length === 1);
  expect(readFileSync(join(folder, 'in/set-aside/stalled.edi.reason.txt'), 'utf8')).toContain('not whole');
  appendFileSync(join(folder, 'in/archive', namesIn('in/archive')[0]), toEdi(complete('D1')));
  await eventually(async () => (await ask('/orders/D1')).status === 'completed');
});

it('says once that it does not read a link to a folder, or a broken link', async () => {
  const { folder, leave } = gateway();
  mkdirSync(join(folder, 'elsewhere'));
  for (const name of ['elsewhere', 'gone']) symlinkSync(join(folder, name), join(folder, 'in', name));
  leave('good.edi', answered);
  const { events } = await service(folder);
  await eventually(() => events('ingested').length === 1);
  expect(
    events('failed')
      .map(({ message }) => message.split(' is neither')[0])
      .sort(),
  ).toEqual(['in/elsewhere', 'in/gone']);
});

it('loses nothing to a kill in an ingest, or to an outbox that cannot be written for a while', async () => {
  const { folder, namesIn, leave } = gateway();
  leave('big.edi', answered + toEdi(cutOff(8000)));
  const first = await service(folder);
  await eventually(async () => (await first.ask('/orders/D1')).status === 'completed');
  renameSync(join(folder, 'out'), join(folder, 'away'));
  const { reference } = await first.ask(`/premises/${esiId}/reconnect`, {});
  await eventually(() => first.events('failed').some(({ job }) => job === 'sending'));
  first.ended.child.kill('SIGKILL');
  await first.ended;

  const second = await service(folder);
  await eventually(() => namesIn('in/archive').length === 1 && namesIn('out').length === 1);
  expect(readFileSync(join(folder, 'out', namesIn('out')[0]), 'utf8')).toContain(reference);
  expect((await second.ask('/order-counts')).find(({ status }) => status === 'completed').count).toBe(8001);
});

it('runs as two workers on one PostgreSQL book, through a crash of the database', async () => {
  const server = await startPostgres();
  onTestFinished(() => server.stop());
  const { folder, namesIn, leave } = gateway();
  const workers = await Promise.all([1, 2].map(() => service(folder, `--db ${server.url}`)));
  await server.crash();
  for (let index = 0; index < 6; index++) {
    const request = dnp(`D${index}`, { esiId: premiseAt(index) });
    leave(`${index}.edi`, toEdi([request, complete(request)]));
  }
  await eventually(() => workers[0].events('failed').some(({ job }) => job === 'receiving'));
  expect([(await fetch(`${workers[0].url}/health`)).status, namesIn('in').length]).toEqual([503, 6]);
  await server.start();
  await eventually(() => namesIn('in/archive').length === 6);
  for (let index = 0; index < 6; index++) {
    await workers[index % 2].ask(`/premises/${premiseAt(index)}/reconnect`, {});
  }
  await eventually(async () => (await workers[1].ask('/outbox')).items.length === 0);
  expect([(await fetch(`${workers[0].url}/health`)).status, namesIn('in/set-aside')]).toEqual([200, []]);
  // A log is whole only when its process has ended.
  await Promise.all(workers.map(({ ended }) => (ended.child.kill('SIGTERM'), ended)));
  const sent = workers.flatMap((worker) => worker.events('sent'));
  expect([sent.reduce((sum, { requests }) => sum + requests, 0), sent.length]).toEqual([
    6,
    namesIn('out').length,
  ]);
  expect(JSON.stringify(workers[0].events())).not.toContain(server.password);
});

it('refuses an outbox inside the inbox, and a token file with a fault, without quoting a token', async () => {
  const folder = folderWith({
    'tokens.json': JSON.stringify([{ name: 'crm', role: 'admin', token: 'secret' }]),
  });
  expect(await txset(folder, 'serve --port 0 --inbox in --outbox in/out')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('inside'),
  });
  const { status, stderr } = await txset(folder, 'serve --port 0 --tokens tokens.json');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/tokens.json: \[0\].role.*\n.*\[0\].token/)]);
  expect(stderr).not.toContain('secret');
});

it.skipIf(spawnSync('python3', ['--version']).error)(
  'serves the Python example, which can be run twice',
  async () => {
    const { folder, namesIn } = gateway();
    writeFileSync(join(folder, 'old.edi'), answered);
    writeFileSync(
      join(folder, 'tokens.json'),
      JSON.stringify([{ name: 'billing', role: 'operate', token: token.toUpperCase() }]),
    );
    writeFileSync(
      join(folder, 'txset.config.json'),
      JSON.stringify({ retailer, automatic: { reconnect: true } }),
    );
    await txset(folder, 'ingest old.edi');
    const { url } = await service(folder, '--tokens tokens.json --now 2026-03-04T09:00');
    const pay = () =>
      run('python3', [resolve('examples/python/payments.py'), url, esiId, 'P1', '2026-03-04T08:30'], {
        env: { TXSET_TOKEN: token.toUpperCase(), no_proxy: '*' },
      });
    const first = (await pay()).stdout;
    expect(first).toMatch(/^payment recorded RC001\n/);
    await eventually(() => namesIn('out').length === 1);
    await eventually(async () => (await txsetJson(folder, 'status')).outbox.waiting === 0);
    // The reconnect may have left before the first run read the feed, but it is heard of once.
    expect((first + (await pay()).stdout).split('\n').sort()).toEqual([
      '',
      'RC001 has left',
      'payment duplicate',
      'payment recorded RC001',
    ]);
    expect((await pay()).stdout).toBe('payment duplicate\n');
    expect((await txset(folder, `story ${esiId}`)).stdout).toContain('Entered 2026-03-04 09:00 by billing.');
  },
);
