import { existsSync } from 'node:fs';
import { parseSettings, type Settings } from '../book/settings.js';
import { CannotRun } from './errors.js';
import { readSmallFile } from './files.js';

const defaultFile = 'txset.config.json';
const mostBytes = 1_000_000;

/** The line and column of the place that V8 names in a syntax error, if it names one. */
function placeIn(text: string, error: unknown): string {
  const position = /position (\d+)/.exec(String(error))?.[1];
  if (position === undefined) return '';
  const lines = text.slice(0, Number(position)).split(/\r\n?|\n/);
  return ` line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}:`;
}

export async function loadSettings(given: string | undefined): Promise<Settings> {
  if (given === undefined && !existsSync(defaultFile)) return {};
  const file = given ?? defaultFile;
  const text = await readSmallFile(file, mostBytes);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const cause =
      text.trim() === ''
        ? 'it is empty. Write {} for no settings'
        : 'this is not valid JSON. Look for a missing or extra comma, a comment, or quotes that are not plain "';
    throw new CannotRun(`${file}:${placeIn(text, error)} ${cause}.`);
  }
  return parseSettings(json, file);
}
