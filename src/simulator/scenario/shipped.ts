import { readdir, readFile } from 'node:fs/promises';
import { inPackage } from '../package-folder.js';
import { parseScenario } from './parse.js';
import type { Scenario } from './types.js';

/** The scenarios that come with the package, in order of name. */
export async function shippedScenarios(): Promise<Scenario[]> {
  const folder = inPackage('scenarios/');
  const files = (await readdir(folder)).filter((file) => /\.(json|yaml)$/.test(file)).sort();
  return Promise.all(
    files.map(async (file) => parseScenario(await readFile(new URL(file, folder), 'utf8'), file)),
  );
}
