import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { parseScenario } from './parse.js';
import type { Scenario } from './types.js';

/** The scenarios that come with the package, in order of name. */
export async function shippedScenarios(): Promise<Scenario[]> {
  // By the package's name, since the command's copy of this module lies in another folder.
  const folder = new URL(
    'scenarios/',
    pathToFileURL(createRequire(import.meta.url).resolve('txset-orders/package.json')),
  );
  const files = (await readdir(folder)).filter((file) => /\.(json|yaml)$/.test(file)).sort();
  return Promise.all(
    files.map(async (file) => parseScenario(await readFile(new URL(file, folder), 'utf8'), file)),
  );
}
