import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { near } from './measure.js';

const formatOne = '8b52135';

/** Builds the first release from the repository's history, and gives its command. */
export function buildFirstRelease(parent) {
  const cwd = join(parent, 'released');
  mkdirSync(cwd);
  const input = execFileSync('git', ['archive', formatOne], { cwd: near('..'), maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd, input });
  symlinkSync(near('../node_modules'), join(cwd, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.js'], { cwd });
  return join(cwd, 'dist/cli/main.js');
}
