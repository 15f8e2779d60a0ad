import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folderWith, run } from '../support/command.js';

const driver = 'node_modules/better-sqlite3';
const { version } = JSON.parse(readFileSync(`${driver}/package.json`, 'utf8'));

/** The driver's own install script finds our build here, and so neither downloads nor compiles one. */
function prebuiltDriver() {
  const folder = folderWith();
  const platform = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const file = join(folder, `better-sqlite3-v${version}-${platform}.tar.gz`);
  execFileSync('tar', ['-czf', file, '-C', driver, 'build/Release/better_sqlite3.node']);
  return folder;
}

/** A user's empty project, in which `npm` is of this major version. */
export function newProject(major, files) {
  const manifest = JSON.stringify({ overrides: { 'better-sqlite3': version } });
  const cwd = folderWith({ 'package.json': manifest, ...files });
  const env = { npm_config_better_sqlite3_local_prebuilds: prebuiltDriver() };
  const shell = (line) => run('sh', ['-c', line.replace(/^npm /, `npx --yes npm@${major} `)], { cwd, env });
  async function succeed(line) {
    const ended = await shell(line);
    expect(ended.status, `${line}\n${ended.stderr}`).toBe(0);
    return ended;
  }
  return {
    shell,
    succeed,
    async installByReadme(source) {
      const [, lines] = /^## Install$[^]*?```text\n([^]*?)\n```/m.exec(readFileSync('README.md', 'utf8'));
      for (const line of lines.split('\n')) await succeed(line.replace(/<.*>/, source));
    },
    ingest: () => shell('node_modules/.bin/txset ingest node_modules/txset-orders/examples/day/sent.edi'),
  };
}
