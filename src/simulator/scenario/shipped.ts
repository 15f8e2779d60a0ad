import { readdir, readFile } from 'node:fs/promises';
import { parseScenario } from './parse.js';
import type { Scenario } from './types.js';

const folder = new URL('../../../scenarios/', import.meta.url);

/** The scenarios that come with the package, in order of name. */
export async function shippedScenarios(): Promise<Scenario[]> {
  const files = (await readdir(folder)).filter((file) => /\.(json|yaml)$/.test(file)).sort();
  return Promise.all(
    files.map(async (file) => parseScenario(await readFile(new URL(file, folder), 'utf8'), file)),
  );
}
