import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { Context } from '../context.js';
import { findInputs } from '../files.js';
import { ProgressBar } from '../progress.js';
import { count, printJson, report, reportProblems, say } from '../terminal.js';

const outcomes = ['applied', 'duplicate', 'parked', 'refused', 'skipped'] as const;

async function ingest(
  paths: string[],
  options: { backfill?: boolean; acknowledge?: boolean },
  command: Command,
): Promise<void> {
  // A run of seconds spends much of them waiting for V8's optimizer, which is quicker when it inlines less.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
  const context = new Context(command);
  const files = await findInputs(paths);
  if (files.length === 0) report('warning', `There is no file in ${paths.join(' or ')}.`);
  const bar = new ProgressBar(files);
  const watched = files.map((file) => ({ name: file.name, open: () => bar.watch(file.open()) }));
  const result = await context.withBook('write', (book) =>
    book.ingest(watched, { ...options, onProgress: (sets) => bar.draw(sets) }).finally(() => bar.clear()),
  );

  reportProblems(result.problems);
  if (context.json) return printJson(result);
  const total = outcomes.reduce((sum, outcome) => sum + result[outcome], 0);
  const parts = outcomes
    .filter((outcome) => result[outcome] > 0)
    .map((outcome) => `${result[outcome].toLocaleString('en-US')} ${outcome}`);
  await say(
    `Read ${count(total, 'transaction')} from ${count(files.length, 'file')}${total > 0 ? `: ${parts.join(', ')}` : ''}.`,
  );
  if (result.parked > 0) {
    await say(
      'What is parked cites something that has not arrived, and will apply by itself when that does.',
    );
  }
}

export function addIngest(program: Command): void {
  program
    .command('ingest')
    .description('read the EDI that you sent and received into the book')
    .argument('<paths...>', 'files, folders, or - for standard input')
    .option('--backfill', 'mark the change feed entries as history, so that no customer hears of them')
    .option('--acknowledge', 'queue a 997 for each incoming group')
    .action(ingest);
}
