import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './books.js';
import { near } from './measure.js';

const lastOfFormatTwo = '3f93021';

/** Builds a release from the repository's history, and gives its command. */
export function buildRelease() {
  const cwd = join(folder, 'released');
  mkdirSync(cwd);
  const input = execFileSync('git', ['archive', lastOfFormatTwo], { cwd: near('..'), maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd, input });
  symlinkSync(near('../node_modules'), join(cwd, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.js'], { cwd });
  return join(cwd, 'dist/cli/main.js');
}
