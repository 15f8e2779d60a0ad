import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { overrulable } from '../src/rules/guards/objection.js';
import { healthCodes } from '../src/rules/health/status.js';
import { createProgram } from '../src/cli/program.js';
import { folderWith, run, txset } from './support/command.js';
import { startPostgres } from './support/postgres.js';

const pages = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(page, 'utf8');

/** A user's project, with the package installed and the example files at hand. */
function project() {
  const folder = folderWith();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/txset-orders'));
  for (const path of ['node_modules/pg', 'node_modules/xstate', 'examples']) {
    symlinkSync(resolve(path), join(folder, path));
  }
  return folder;
}

async function runScript(cwd, code, name) {
  const server = code.includes('DATABASE_URL') ? await startPostgres() : null;
  if (server) onTestFinished(() => server.stop());
  writeFileSync(join(cwd, name), code);
  const { status, stdout, stderr } = await run(process.execPath, [name], {
    cwd,
    env: { DATABASE_URL: server?.url, NO_COLOR: '1' },
  });
  expect([status, stderr], code).toEqual([0, '']);
  // A comment after a console.log says what it prints.
  for (const [, printed] of code.matchAll(/^ *console\.log\(.*; \/\/ (.*?)(?: \.\.\.)?$/gm)) {
    expect(stdout).toContain(printed);
  }
}

describe.each(pages)('%s', (page) => {
  const blocks = [...textOf(page).matchAll(/^```(\w+)(?: title=(\S+))?\n([^]*?)^```/gm)];

  if (blocks.some(([, language]) => language === 'js' || language === 'sh')) {
    it('has examples that run', async () => {
      const cwd = project();
      let printed = '';
      for (const [, language, title, code] of blocks) {
        if (title) writeFileSync(join(cwd, title), code);
        else if (language === 'js' || language === 'cjs') {
          await runScript(cwd, code, language === 'js' ? 'example.mjs' : 'example.cjs');
        }
        // What the command above it prints.
        else if (language === 'output') expect(printed).toContain(code.replace(/^\.\.\.\n/m, ''));
        // The lines that start with npm are what CI itself runs.
        const lines = language === 'sh' ? (code.match(/^(?!npm ).+/gm) ?? []) : [];
        for (const line of lines.flatMap((one) => one.split(' && '))) {
          const args = line.replace(/^(npx )?txset /, '').match(/"[^"]*"|\S+/g);
          const { status, stdout, stderr } = await txset(
            cwd,
            args.map((arg) => arg.replaceAll('"', '')),
          );
          expect(status, `${line}\n${stderr}`).toBe(0);
          printed = stdout;
        }
      }
    });
  }

  it('names only files and headings that exist', () => {
    const missing = [...textOf(page).matchAll(/`((?:src|test|bench|scripts)\/[^`]*)`/g)]
      .map(([, path]) => path)
      .filter((path) => !existsSync(path));
    for (const [link, path, heading] of textOf(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      if (
        !existsSync(target) ||
        (heading && !new RegExp(`^#+ ${heading.replaceAll('-', '\\.?[ -]')}$`, 'im').test(textOf(target)))
      ) {
        missing.push(link);
      }
    }
    expect(missing).toEqual([]);
  });
});

it('has generated parts that are not stale', async () => {
  expect(await run(process.execPath, ['scripts/docs.js', '--check'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

it.each([
  ['docs/command.md', createProgram().commands.map((command) => `\`${command.name()}`)],
  ['docs/guards.md', overrulable.map((code) => `| \`${code}\` |`)],
])('%s lists all that the code has', (page, entries) => {
  expect(entries.filter((entry) => !textOf(page).includes(entry))).toEqual([]);
});

it('has examples that compile as strict TypeScript', async () => {
  const cwd = project();
  symlinkSync(resolve('node_modules/@types'), join(cwd, 'node_modules/@types'));
  const files = pages.flatMap((page) =>
    [...textOf(page).matchAll(/^```js\n([^]*?)^```/gm)].map(([, code], index) => {
      const name = `${page.replace(/\W/g, '-')}-${index + 1}.mts`;
      writeFileSync(join(cwd, name), code);
      return name;
    }),
  );
  const options = '--noEmit --strict --skipLibCheck --target es2023 --module nodenext --types node'.split(
    ' ',
  );
  expect(files.length).toBeGreaterThan(10);
  expect(await run(resolve('node_modules/.bin/tsc'), [...options, ...files], { cwd })).toMatchObject({
    status: 0,
    stdout: '',
  });
});

it('has a runbook entry for each problem of health', () => {
  expect(healthCodes.filter((code) => !textOf('docs/runbook.md').includes(`| \`${code}\` |`))).toEqual([]);
});
