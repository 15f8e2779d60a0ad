import { CannotRun } from '../../files/errors.js';
import { readSmallFile } from '../../files/files.js';
import { excerpt } from './back-end-process.js';

const mostBytes = 5_000_000;

/** The names of paths, one to a line. What follows a # is a comment. */
export async function readKnown(file: string): Promise<string[]> {
  const lines = (await readSmallFile(file, mostBytes))
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/#.*/, '').trim());
  const bad = lines.findIndex((line) => !/^([A-Za-z][\w-]*)?$/.test(line));
  if (bad < 0) return lines.filter(Boolean);
  throw new CannotRun(
    `${file}: line ${bad + 1}: ${excerpt(lines[bad] ?? '')} is not the name of a path. Give one name to a line, and start a comment with #.`,
  );
}

export const knownFileOf = (groups: readonly { summary: string; paths: readonly string[] }[]): string =>
  groups.map(({ summary, paths }) => `# ${summary.replace(/\s+/g, ' ')}\n${paths.join('\n')}\n`).join('\n');
