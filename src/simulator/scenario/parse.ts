import { parse as parsePath } from 'node:path';
import { readYaml } from '../yaml-file.js';
import { checkScenario } from './check.js';
import type { Scenario } from './types.js';

const form = { what: 'scenario', has: '"premises" and "steps"', numericKeys: ['backlogDays', 'delayHours'] };

/**
 * Reads a scenario written in JSON or YAML.
 * @param file - What to call it in an error. Without its extension, it names a scenario that has no name.
 * @throws TxsetError with the line, cause and remedy of each fault.
 */
export function parseScenario(text: string, file = 'scenario'): Scenario {
  const { value, placeOf } = readYaml(text, file, form);
  return checkScenario(value, parsePath(file).name, placeOf);
}
