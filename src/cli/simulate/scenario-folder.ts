import { statSync } from 'node:fs';
import { TxsetError } from '../../book/errors.js';
import { CannotRun } from '../../files/errors.js';
import { findInputs, readSmallFile } from '../../files/files.js';
import type * as Simulator from '../../simulator/for-command.js';
import type { Context } from '../context.js';
import { count, noteRefusal, printJson, say } from '../terminal.js';
import type { Run } from './run.js';

interface Verdict {
  file: string;
  name: string | null;
  passed: boolean;
  /** How many steps expected something. */
  checked: number;
  failures: string[];
  missedDeadlines: string[];
}

export const isFolder = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

async function verdictOn(
  simulator: Run['simulator'],
  file: string,
  options: Simulator.RunOptions,
): Promise<Verdict> {
  try {
    const scenario = simulator.parseScenario(await readSmallFile(file, simulator.yamlLimits.bytes), file);
    const { expectations, differences, timeline } = await simulator.runScenario(scenario, options);
    const failures = [...expectations.failures, ...differences.map(simulator.describeDisagreement)];
    const missedDeadlines = timeline.flatMap(({ kind, summary }) => (kind === 'missed' ? summary : []));
    return {
      file,
      name: scenario.name,
      passed: failures.length === 0,
      checked: expectations.checked,
      failures,
      missedDeadlines,
    };
  } catch (error) {
    // One file that cannot be read hides no other's result.
    if (!(error instanceof TxsetError || error instanceof CannotRun)) throw error;
    return {
      file,
      name: null,
      passed: false,
      checked: 0,
      failures: error.message.split('\n'),
      missedDeadlines: [],
    };
  }
}

/** Runs every scenario in a folder, as a suite of tests. */
export async function runFolder(
  simulator: Run['simulator'],
  folder: string,
  options: Simulator.RunOptions,
  { json }: Context,
): Promise<void> {
  const files = (await findInputs([folder]))
    .map(({ name }) => name)
    .filter((name) => /\.(json|ya?ml)$/i.test(name));
  if (files.length === 0) throw new CannotRun(`${folder} has no .yaml, .yml or .json file. Check the name.`);
  const verdicts: Verdict[] = [];
  for (const file of files) {
    const verdict = await verdictOn(simulator, file, options);
    verdicts.push(verdict);
    if (json) continue;
    const { passed, checked, failures, missedDeadlines } = verdict;
    await say(
      `${passed ? 'pass' : 'FAIL'}  ${file}${passed && checked === 0 ? ', which expects nothing' : ''}`,
      passed ? undefined : 'red',
    );
    for (const line of [...failures, ...missedDeadlines]) await say(`      ${line}`);
  }
  const passing = verdicts.filter(({ passed }) => passed).length;
  if (passing < files.length) noteRefusal();
  await (json ? printJson(verdicts) : say(`${passing} of ${count(files.length, 'scenario')} pass.`));
}
