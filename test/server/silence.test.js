import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  ftruncateSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { esiId } from '../support/book.js';
import { run, txset } from '../support/command.js';
import { eventually, gateway, service, token } from '../support/service.js';

const [first, second] = [toEdi(dnp('D1'), { controlNumber: 1 }), toEdi(complete('D1'), { controlNumber: 2 })];
const payment = { kind: 'payment', esiId, at: '2026-03-02T10:00' };
const has = (problems, code) => eventually(async () => (await problems()).includes(code));
const isWell = (problems) => eventually(async () => (await problems()).length === 0);
const isWorked = (ask) => eventually(async () => (await ask('/orders/D1')).status === 'completed');

describe('the outbox folder', () => {
  it('is a problem while it is gone, and the reconnect leaves when it is back', async () => {
    const { folder, leave, namesIn } = gateway();
    leave('a.edi', first + second);
    const { url, ask, events, problems } = await service(folder);
    await isWorked(ask);
    rmSync(join(folder, 'out'), { recursive: true });
    expect(await ask(`/premises/${esiId}/reconnect`, {})).toMatchObject({ outcome: 'queued' });
    await has(problems, 'sendingFailed');
    const metrics = await fetch(`${url}/metrics`, { headers: { Authorization: `Bearer ${token}` } });
    expect(await metrics.text()).toMatch(
      /txset_problem\{code="sendingFailed"\} 1\n[^]*code="storeReadOnly"\} 0/,
    );
    await eventually(async () => (await txset(folder, 'status')).stdout.includes('not sending'));
    expect(events('recovered')).toEqual([]);

    mkdirSync(join(folder, 'out'));
    await isWell(problems);
    expect(namesIn('out')).toHaveLength(1);
  });

  it('stays a problem while one file cannot be written, though each try ends its own lease', async () => {
    const { folder, leave } = gateway();
    leave('a.edi', first + second);
    const { ask, events, problems } = await service(folder);
    await isWorked(ask);
    // The book has seen control number 1 used, so the next is 2.
    const inTheWay = join(folder, 'out', `${dnp('D1').tdsp.duns}-000000002.edi`);
    writeFileSync(inTheWay, 'from another store');
    await ask(`/premises/${esiId}/reconnect`, {});
    await has(problems, 'sendingFailed');
    rmSync(inTheWay);
    await isWell(problems);
    const kinds = events().map(({ event }) => event);
    expect(kinds.slice(kinds.indexOf('failed')).filter((kind) => kind !== 'ticked')).toEqual([
      'failed',
      'sent',
      'recovered',
    ]);
  });

  it('is told of at a stop, if something may have been left unsent', async () => {
    const { folder } = gateway();
    const { events, ended } = await service(folder);
    rmSync(join(folder, 'out'), { recursive: true });
    ended.child.kill('SIGTERM');
    await ended;
    expect(events('leftUnsent')).toMatchObject([{ message: expect.stringContaining('out does not exist') }]);
  });

  it('takes a file once if it can be written and not read', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'txset-'));
    onTestFinished(() => (chmodSync(folder, 0o700), rmSync(folder, { recursive: true })));
    chmodSync(folder, 0o333);
    const script = `const { writeOnce } = await import('./dist/files/files.js');
      if (process.getuid() === 0) process.setuid(65534);
      await writeOnce(process.argv[1], 'edi');`;
    const { stderr } = await run(process.execPath, [
      '--input-type=module',
      '-e',
      script,
      join(folder, 'a.edi'),
    ]);
    expect([stderr, readFileSync(join(folder, 'a.edi'), 'utf8')]).toEqual(['', 'edi']);
  });
});

describe('a SQLite book', () => {
  it.runIf(process.platform === 'linux')(
    'is unhealthy from the first payment that its disk has no room for',
    async () => {
      const { folder } = gateway();
      const { ask, problems, ended } = await service(folder);
      const allow = (bytes) => execFileSync('prlimit', [`--pid=${ended.child.pid}`, `--fsize=${bytes}:`]);
      allow(0);
      expect(await ask('/facts', [payment])).toMatchObject({ code: 'storeFull' });
      expect(await problems()).toContain('storeFull');
      allow('unlimited');
      await isWell(problems);
      expect(await ask('/facts', [payment])).toMatchObject([{ outcome: 'recorded' }]);
    },
  );

  it('refuses to write once its file has been replaced', async () => {
    const { folder } = gateway();
    await txset(folder, `record payment ${esiId} --at 2026-03-02T10:00 --db other.db`);
    const { ask, problems } = await service(folder);
    copyFileSync(join(folder, 'other.db'), join(folder, 'copy.db'));
    renameSync(join(folder, 'copy.db'), join(folder, 'txset.db'));
    for (let tries = 0; tries < 2; tries++) {
      expect((await ask('/facts', [payment])).message).toContain('replaced while it was in use');
    }
    expect((await ask('/scorecard')).message).toContain('replaced while it was in use');
    expect(await problems()).toEqual(['storeUnreadable']);
  });

  it.each([
    ['--db in/book.db', 'the book, is inside --inbox'],
    ['--db out/book.db', 'the book, is inside --outbox'],
    ['--db link/book.db', 'the book, is inside --inbox'],
    ['--config in/..settings.json', 'the settings, is inside --inbox'],
    ['--tokens in/tokens.json', 'the list of tokens, is inside --inbox'],
  ])('is not served with %s', async (args, words) => {
    const { folder, leave } = gateway();
    leave('..settings.json', '{}');
    leave('tokens.json', JSON.stringify([{ name: 'desk', role: 'read', token }]));
    symlinkSync('in', join(folder, 'link'));
    const { status, stderr } = await txset(folder, `serve --port 0 --inbox in --outbox out ${args}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
  });
});

describe('the inbox', () => {
  function pausedUpload(folder) {
    const file = openSync(join(folder, 'in', 'a.edi'), 'w');
    writeSync(file, first);
    return { file, finish: () => (writeSync(file, second, first.length), closeSync(file)) };
  }

  it('reads the rest of an upload that was given its full size first', async () => {
    const { folder } = gateway();
    const { file, finish } = pausedUpload(folder);
    ftruncateSync(file, first.length + second.length);
    const { ask, events } = await service(folder);
    await eventually(() => events('ingested').length > 0);
    finish();
    await isWorked(ask);
    expect(events('setAside')).toEqual([]);
  });

  it('reads the rest of an upload that went on while the service was down', async () => {
    const { folder } = gateway();
    const { finish } = pausedUpload(folder);
    const { events, ended } = await service(folder);
    await eventually(() => events('ingested').length > 0);
    ended.child.kill('SIGKILL');
    await ended;
    finish();
    const next = await service(folder);
    await eventually(() => next.events('ingested').length > 0);
    expect(next.events('ingested')).toMatchObject([{ applied: 1, duplicate: 1 }]);
  });

  const otherVolume = '/dev/shm';
  it.runIf(existsSync(otherVolume) && statSync(otherVolume).dev !== statSync(tmpdir()).dev)(
    'moves a file to an archive on another volume, and still follows its upload',
    async () => {
      const { folder } = gateway();
      const archive = mkdtempSync(join(otherVolume, 'txset-'));
      onTestFinished(() => rmSync(archive, { recursive: true }));
      symlinkSync(archive, join(folder, 'in', 'archive'));
      const { finish } = pausedUpload(folder);
      const { ask, events } = await service(folder);
      const [{ to }] = await eventually(() => events('ingested').length > 0 && events('ingested'));
      expect([readFileSync(join(folder, 'in', to), 'utf8'), existsSync(join(folder, 'in', 'a.edi'))]).toEqual(
        [first, false],
      );
      finish();
      await isWorked(ask);
    },
  );

  it.runIf(process.platform === 'linux')('reads a file whose name is not UTF-8', async () => {
    const { folder } = gateway();
    writeFileSync(
      Buffer.concat([Buffer.from(join(folder, 'in', 'caf')), Buffer.from('\xe9.edi', 'latin1')]),
      first,
    );
    const { events } = await service(folder);
    await eventually(() => events('ingested').length > 0);
    expect(events('ingested')).toMatchObject([{ file: 'caf%e9.edi', applied: 1 }]);
  });

  it('is a problem while it has a file set aside', async () => {
    const { folder, leave } = gateway();
    leave('a.edi.gz', gzipSync(first));
    const { problems } = await service(folder);
    await has(problems, 'filesSetAside');
    await eventually(async () => (await txset(folder, 'status')).stdout.includes('set-aside'));
    const shelf = join(folder, 'in', 'set-aside');
    for (const name of readdirSync(shelf)) rmSync(join(shelf, name));
    await isWell(problems);
  });

  it("acknowledges a sender whose name is too long for a file's", async () => {
    const { folder, leave, namesIn } = gateway();
    const { duns } = dnp('D1').tdsp;
    leave('a.edi', second.replace(`GS*MO*${duns}`, `GS*MO*${duns.padEnd(230, '0')}`));
    const { events, problems } = await service(folder, '--acknowledge');
    await eventually(() => events('sent').length > 0);
    expect([namesIn('out').length, await problems()]).toEqual([1, []]);
  });
});

it('logs a heartbeat from a clock that was fast, which is no sign of life', async () => {
  const { folder } = gateway();
  const fast = await service(folder, `--now ${new Date(Date.now() + 6 * 3_600_000).toISOString()}`);
  await eventually(async () => (await fast.ask('/status')).loop.sending);
  fast.ended.child.kill('SIGKILL');
  await fast.ended;
  expect((await txset(folder, 'status')).stdout).toContain('No loop has been sending');
  const { events, problems } = await service(folder);
  await isWell(problems);
  expect(events('heartbeatVoid')).toContainEqual(expect.objectContaining({ duty: 'sending' }));
});
