import type { Command } from 'commander';
import type { IngestReport } from '../../book/ingest/types.js';
import { findInputs } from '../../files/files.js';
import { Context } from '../context.js';
import { FileProgress } from '../progress.js';
import { count, printJson, report, reportProblems, say, withCommas } from '../terminal.js';

const outcomes = ['applied', 'duplicate', 'parked', 'refused', 'skipped'] as const;

export async function printIngested(result: IngestReport, files: number): Promise<void> {
  const total = outcomes.reduce((sum, outcome) => sum + result[outcome], 0);
  const parts = outcomes
    .filter((outcome) => result[outcome] > 0)
    .map((outcome) => `${withCommas(result[outcome])} ${outcome}`);
  await say(
    `Read ${count(total, 'transaction')} from ${count(files, 'file')}${total > 0 ? `: ${parts.join(', ')}` : ''}.`,
  );
  if (result.parked > 0) {
    await say(
      'What is parked cites something that has not arrived, and will apply by itself when that does.',
    );
  }
}

async function ingest(
  paths: string[],
  options: { backfill?: boolean; acknowledge?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  const files = await findInputs(paths);
  if (files.length === 0) report('warning', `There is no file in ${paths.join(' or ')}.`);
  const bar = new FileProgress(files);
  const watched = files.map((file) => ({ name: file.name, open: () => bar.watch(file.open()) }));
  const result = await context.withBook('create', (book) =>
    book
      .ingest(watched, { ...options, by: context.by, onProgress: (sets) => bar.draw(sets) })
      .finally(() => bar.clear()),
  );

  reportProblems(result.problems);
  if (context.json) return printJson(result);
  await printIngested(result, files.length);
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
