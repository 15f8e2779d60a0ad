import { execFileSync, execSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { newProject } from './project.js';

const cwd = mkdtempSync(join(tmpdir(), 'txset-package-'));
const example = 'node_modules/txset-orders/examples/day/sent.edi';
const txset = (args) => run(join(cwd, 'node_modules/.bin/txset'), args.split(' '), { cwd });
let tarball;

beforeAll(() => {
  execFileSync('npm', ['pack', '--pack-destination', cwd], { stdio: 'pipe' });
  tarball = join(cwd, readdirSync(cwd)[0]);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  execFileSync('npm', ['install', '--ignore-scripts', '--prefer-offline', '--no-audit', tarball], {
    cwd,
    stdio: 'pipe',
  });
});
afterAll(() => rmSync(cwd, { recursive: true, force: true }));

it.each([
  ['publint', '--strict'],
  ['attw', '--profile=esm-only'],
])('passes %s', async (tool, option) => {
  const { status, stdout } = await run(resolve('node_modules/.bin', tool), [tarball, option]);
  expect(status, stdout).toBe(0);
});

it('has the API of its reports', async () => {
  expect(await run(process.execPath, ['scripts/api-report.js', '--check'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

describe.each([10, 11, 12])('with npm %i', (major) => {
  it("installs the packed file by the README's words, with SQLite working", async () => {
    const project = newProject(major);
    await project.installByReadme(tarball);
    expect(await project.ingest()).toMatchObject({ status: 0, stderr: '' });
  });

  it('mends SQLite by the remedy in its error, though scripts stay turned off', async () => {
    const project = newProject(major, { '.npmrc': 'ignore-scripts=true' });
    await project.succeed(`npm install ${tarball}`);
    const { status, stderr } = await project.ingest();
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: .*not built.*\n$/)]);
    await project.succeed(/npm run .*"/.exec(stderr)[0]);
    expect(await project.ingest()).toMatchObject({ status: 0, stderr: '' });
  });
});

it("installs from a git URL by the README's words with npm 12, which refuses one unless told", async () => {
  const repository = folderWith();
  for (const name of ['package.json', 'package-lock.json', 'tsconfig.json', 'src', 'scripts', 'examples']) {
    cpSync(name, join(repository, name), { recursive: true });
  }
  const commit = 'git -c user.name=Test -c user.email=test@example.com commit --quiet --message=All';
  execSync(`git init --quiet && git add . && ${commit}`, { cwd: repository });
  const project = newProject(12);
  await project.installByReadme(`git+file://${repository}`);
  expect(await project.ingest()).toMatchObject({ status: 0, stderr: '' });
});

describe("xstate, whose second copy would make our machines strangers to the user's actors", () => {
  const copiesIn = async (project) => JSON.parse((await project.succeed('npm query "#xstate"')).stdout);

  it.each([[undefined], ['5.33.4']])(
    'is installed once in a project that asks for version %s',
    async (version) => {
      const project = newProject(11);
      if (version) await project.succeed(`npm install --save-exact xstate@${version}`);
      await project.succeed(`npm install --ignore-scripts ${tarball}`);
      expect(await copiesIn(project)).toMatchObject([
        { location: 'node_modules/xstate', ...(version && { version }) },
      ]);
    },
  );

  it('is not installed again beside one that is too old: npm refuses', async () => {
    const project = newProject(11);
    await project.succeed('npm install --save-exact xstate@5.19.0');
    expect((await project.shell(`npm install --ignore-scripts ${tarball}`)).stderr).toContain('ERESOLVE');
    expect(await copiesIn(project)).toHaveLength(1);
  });
});

describe('installed with scripts turned off', () => {
  it('loads every entry point, with types that need nothing else', async () => {
    const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
    const names = Object.keys(exports)
      .filter((subpath) => exports[subpath].types)
      .map((subpath) => `txset-orders${subpath.slice(1)}`);
    writeFileSync(
      join(cwd, 'all.js'),
      names.map((name, index) => `export * as entry${index} from '${name}';`).join('\n'),
    );
    copyFileSync(join(cwd, 'all.js'), join(cwd, 'all.ts'));
    expect(await run(process.execPath, ['all.js'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    const options = '--noEmit --strict --target es2023 --module nodenext all.ts'.split(' ');
    expect(await run(resolve('node_modules/.bin/tsc'), options, { cwd })).toMatchObject({
      status: 0,
      stdout: '',
    });
  });

  it.each([
    `ingest ${example} --db :memory:`,
    'simulate moratorium',
    'diagram pair --format svg',
    'paths --out suite',
  ])('runs txset %s', async (args) => {
    expect(await txset(args)).toMatchObject({ status: 0, stderr: '' });
  });

  it('serves the console', async () => {
    const running = txset('serve --port 0 --db :memory: --json');
    const { url } = JSON.parse(await new Promise((heard) => running.child.stdout.once('data', heard)));
    const page = await (await fetch(`${url}/playground?purpose=DC001`)).text();
    running.child.kill();
    expect([page, (await running).status]).toEqual([expect.stringContaining('<svg'), 0]);
  });

  it("bundles for a browser, and works with only a browser's globals", async () => {
    const contents = `
      import { createOrderBook, memoryStore } from 'txset-orders';
      const book = createOrderBook({ store: memoryStore(), retailer: { name: 'A', duns: '123456789' } });
      globalThis.result = book.ingest(edi).then(() => book.reconnect({ esiId: '10443720000410137' }));`;
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: cwd },
      bundle: true,
      platform: 'browser',
      write: false,
    });
    const globals = { TextDecoder, crypto: globalThis.crypto, edi: readFileSync(join(cwd, example), 'utf8') };
    runInNewContext(outputFiles[0].text, globals);
    expect(await globals.result).toMatchObject({ outcome: 'queued' });
  });
});
