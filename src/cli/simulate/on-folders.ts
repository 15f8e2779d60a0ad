import { existsSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { CannotRun } from '../../files/errors.js';
import { findInputs, makeFolder, readSmallFile, writeDurably } from '../../files/files.js';
import type { Context } from '../context.js';
import { count, noteRefusal, printJson, report, reportProblems, say } from '../terminal.js';
import { clockTime } from '../views.js';
import { printEnding, type Flags, type Run } from './run.js';

const mostFileBytes = 200_000_000;
const readNamed = async (name: string): Promise<{ name: string; text: string }> => ({
  name,
  text: await readSmallFile(name, mostFileBytes),
});

/** Takes one turn with a system that trades files through two folders. */
export async function runOnFolders(
  run: Run,
  { outbox, inbox, check }: Flags,
  context: Context,
): Promise<void> {
  const until = context.fixedTime?.getTime() ?? null;
  if (
    outbox === undefined ||
    inbox === undefined ||
    join(resolve(inbox), sep).startsWith(join(resolve(outbox), sep))
  ) {
    throw new CannotRun(
      "Give two separate folders: --outbox for what your system sends, and --inbox for the TDSPs' answers.",
    );
  }
  if (check !== undefined && until !== null) {
    throw new CannotRun('--check needs everything delivered. Leave out --now.');
  }

  const historyPath = join(inbox, '.txset-simulation.json');
  const history = existsSync(historyPath) ? await readNamed(historyPath) : null;
  const beliefs = check === undefined ? null : await readNamed(check);
  const sent = [];
  for (const { name } of await findInputs([outbox])) sent.push(await readNamed(name));
  const turn = await run.simulator.takeTurn(
    { history, outbox: sent, until, scenario: run.scenario, beliefs },
    run.options,
  );
  await makeFolder(inbox);
  for (const { name, text } of turn.answers) await writeDurably(join(inbox, name), text);
  await writeDurably(historyPath, turn.history);

  const files = turn.answers.map(({ name }) => join(inbox, name));
  reportProblems(turn.report.problems);
  if (beliefs && files.length > 0) {
    report('warning', `${check} cannot reflect the answers written just now. Read them in, and check again.`);
  }
  if (turn.report.disagreements > 0) noteRefusal();
  if (context.json) return printJson({ ...turn.report, checked: beliefs !== null, files });
  await say(
    `Wrote ${count(files.length, 'file')} to ${inbox}. The clock is at ${clockTime(turn.report.endedAt)}.`,
  );
  await printEnding(run, turn.report, beliefs !== null);
}
