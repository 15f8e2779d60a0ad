import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { assertPath, modelPaths } from '../../src/testing/index.js';
import { folderWith, txset } from '../support/command.js';
import { bugs } from './bugs.js';
import { PlainBackEnd } from './plain-back-end.js';

const node = `"${process.execPath}"`;
const plain = (...made) =>
  [node, resolve('test/testing/plain-process.js'), ...made.map((bug) => `"${bug}"`)].join(' ');
const verify = (cwd, command, flags = '') =>
  txset(cwd, ['verify', '--exec', command, ...flags.split(' ').filter(Boolean)]);
const quick = '--without histories';
const one = `${quick} --path reread-complete`;

it('passes a sound back end on every topic that it has the methods for, and names the rest', async () => {
  const cwd = folderWith();
  const { status, stdout } = await verify(cwd, plain(), '--json --junit out.xml');
  const { paths, failures, unchecked } = JSON.parse(stdout);

  expect([status, failures]).toEqual([0, []]);
  expect(paths).toBe(modelPaths({ histories: true, envelopes: true, calendar: true }).length);
  expect(unchecked).toEqual(['power', 'exceptions', 'registrationStatus', 'registrations']);
  expect(readFileSync(join(cwd, 'out.xml'), 'utf8').match(/<testcase /g)).toHaveLength(paths);
});

describe('every planted bug', () => {
  const paths = modelPaths({ histories: true, envelopes: true, calendar: true });
  const [histories, others] = [true, false].map((is) =>
    paths.filter(({ topics }) => topics.includes('histories') === is),
  );

  async function firstToFail(bug) {
    for (const path of [...others, ...histories]) {
      if (await assertPath(path, () => new PlainBackEnd(bug)).catch(() => true)) return path.name;
    }
    return `nothing catches: ${bug}`;
  }

  it('fails in the library, and on the same path through the command', async () => {
    const names = await Promise.all(bugs.map(firstToFail));
    expect(names.filter((name) => name.includes(' '))).toEqual([]);
    // One run takes them all, since making the paths is most of a run: each reset switches on the next bug.
    const { status, stdout } = await verify(
      folderWith(),
      plain('--in-turn', 'none', ...bugs),
      `--json --path ${names.join(' ')}`,
    );
    expect([
      status,
      JSON.parse(stdout)
        .failures.map(({ path }) => path)
        .sort(),
    ]).toEqual([1, names.toSorted()]);
  });
});

it('fails only for failures that are new, and says when a known one has gone', async () => {
  const cwd = folderWith();
  const first = await verify(cwd, plain('ignores 997s'), `${quick} --write-known known.txt`);
  expect(first).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/A 997 rejects[^]*likely cause 1 of 1[^]*--path /),
  });

  const known = `${quick} --known known.txt --junit out.xml`;
  expect(await verify(cwd, plain('ignores 997s'), known)).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('warning'),
  });
  expect(await verify(cwd, plain('ignores holidays'), known)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Take them out'),
  });
  expect(readFileSync(join(cwd, 'out.xml'), 'utf8')).toContain(
    '<failure message="&quot;overdue&quot; should be false',
  );
});

/** A back end that runs some code for each call, and then answers it. */
const scripted = (code) =>
  folderWith({
    'back-end.cjs': `const fs = require('fs');
      require('readline').createInterface(process.stdin).on('line', (line) => {
        const { method, args } = JSON.parse(line);
        ${code};
        console.log('{"result":null}');
      });`,
  });
const scriptedCommand = `${node} back-end.cjs`;

it("uses the retailer's own DUNS, marks its traffic as a test, and passes the back end's log on", async () => {
  const cwd = scripted("if (method === 'deliver') console.error(args[0])");
  const settings = folderWith({ 'own.json': '{ "retailer": { "name": "Own", "duns": "555000111" } }' });
  const { stderr } = await verify(cwd, scriptedCommand, `${one} --config ${join(settings, 'own.json')}`);
  expect(stderr).toMatch(/^ISA.*555000111.*\*T\*>~.*N1\*SJ\*.*555000111/);
  expect((await verify(cwd, scriptedCommand, `${one} --production`)).stderr).toMatch(/^ISA.*\*P\*>~/);
});

describe('a back end that', () => {
  const startsAnother =
    "fs.writeFileSync('pid', String(require('child_process').spawn('sleep', ['600'], { stdio: 'inherit' }).pid))";
  const isRunning = (cwd) =>
    /^[^Z\s]/.test(
      spawnSync('ps', ['-o', 'stat=', readFileSync(join(cwd, 'pid'), 'utf8')], { encoding: 'utf8' }).stdout,
    );

  it.each([
    ['hangs', 'for (;;);', 'gave no answer in 3 s', '--timeout 3'],
    ['dies', 'process.exit(7)', 'ended with status 7'],
    ['prints its log', "return console.log('Connected!')", 'printed "Connected!", which is no answer'],
    ['misspells its answer', `return console.log('{"reslt":1}')`, 'which is no answer'],
    ['cannot deliver', `return console.log('{"unsupported":true}')`, 'has no "deliver"'],
  ])('%s ends the run with an error, and leaves no process', async (_, code, words, flags = '') => {
    const cwd = scripted(`if (method === 'deliver') { ${startsAnother}; ${code} }`);
    const { status, stderr } = await verify(cwd, scriptedCommand, `${one} --junit out.xml ${flags}`);

    expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
    expect(stderr).toContain('In path reread-complete, at "deliver"');
    expect(readFileSync(join(cwd, 'out.xml'), 'utf8')).toContain('errors="1"');
    await vi.waitUntil(() => !isRunning(cwd), 60_000);
  });

  it('is still at work when the command is interrupted is ended too', async () => {
    const cwd = scripted(`${startsAnother}; fs.writeFileSync('started', ''); for (;;);`);
    const running = verify(cwd, scriptedCommand, '--timeout 600');
    await vi.waitUntil(() => existsSync(join(cwd, 'started')), 60_000);
    expect(isRunning(cwd)).toBe(true);
    running.child.kill('SIGTERM');
    expect((await running).status).toBe(143);
    await vi.waitUntil(() => !isRunning(cwd), 60_000);
  });

  it('does not exist is an error', async () => {
    expect(await verify(folderWith(), 'no-such-back-end')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Check the command'),
    });
  });
});

it('names the line of a bad list of known failures, and the path that was meant', async () => {
  const cwd = folderWith({ 'known.txt': 'reread # why\n["reread"]' });
  expect((await verify(cwd, plain(), '--known known.txt')).stderr).toContain('known.txt: line 2');
  expect((await verify(cwd, plain(), `${quick} --path reread-complet`)).stderr).toContain(
    'Did you mean "reread-complete"?',
  );
});

it.skipIf(spawnSync('python3', ['-c', 'import zoneinfo']).status !== 0)(
  'passes the example in Python',
  async () => {
    const { status, stdout } = await verify(
      folderWith(),
      `python3 -B ${resolve('examples/python/verify.py')}`,
    );
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^(\d+) of \1 paths pass.*Not checked: record, /),
    ]);
  },
);
