import { existsSync } from 'node:fs';
import { parseSettings } from '../book/settings.js';
import { CannotRun } from '../files/errors.js';
import { readSmallFile } from '../files/files.js';
import type { Settings } from '../rules/settings.js';

const defaultFile = 'txset.config.json';
const mostBytes = 1_000_000;

function syntaxErrorIn(text: string): string {
  try {
    JSON.parse(text);
    return '';
  } catch (error) {
    return String(error);
  }
}

/** The line of a syntax error. V8 gives no position for an unexpected token, so that is searched for. */
function lineOfErrorIn(text: string): number {
  let [low, high] = [0, text.length];
  const position = /position (\d+)/.exec(syntaxErrorIn(text))?.[1];
  if (position !== undefined) low = high = Number(position);
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (syntaxErrorIn(text.slice(0, middle + 1)).includes('Unexpected token')) high = middle;
    else low = middle + 1;
  }
  return text.slice(0, low).split(/\r\n?|\n/).length;
}

export const settingsFileOf = (given: string | undefined): string | undefined =>
  given ?? (existsSync(defaultFile) ? defaultFile : undefined);

export async function loadSettings(given: string | undefined): Promise<Settings> {
  const file = settingsFileOf(given);
  if (file === undefined) return {};
  const text = await readSmallFile(file, mostBytes);
  if (text.trim() === '') throw new CannotRun(`${file} is empty. Write {} for no settings.`);
  if (syntaxErrorIn(text) === '') return parseSettings(JSON.parse(text), file);
  throw new CannotRun(
    `${file}: line ${lineOfErrorIn(text)}: this is not valid JSON. Look for a missing or extra comma, a comment, or quotes that are not plain.`,
  );
}
