import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { withFile } from '../../files/errors.js';
import { readSmallFile } from '../../files/files.js';
import { centralDate } from '../../market/central-time.js';
import {
  headings,
  measureNames,
  measureTitles,
  rowsOf,
  titleOf,
} from '../../simulator/comparison/wording.js';
import { Context } from '../context.js';
import { wholeNumber } from '../options.js';
import { Progress } from '../progress.js';
import { count, printJson, printTable, say } from '../terminal.js';

async function compare(
  file: string,
  { html, cores }: { html?: string; cores?: number },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  const simulator = await import('../../simulator/for-command.js');
  const question = simulator.parseQuestion(await readSmallFile(file, simulator.yamlLimits.bytes), file);
  // A page that cannot be written should fail before the long part.
  if (html !== undefined) await withFile(html, () => writeFile(html, '', { flag: 'a' }));
  const progress = new Progress();
  const result = await simulator
    .compare({
      ...question,
      ...(context.fixedTime && { start: centralDate(context.fixedTime.getTime()) }),
      settings: await context.settings(),
      cores,
      onProgress: ({ done, total }) => progress.show(done / total, `${done} of ${count(total, 'run')}`),
    })
    .finally(() => progress.clear());
  if (html !== undefined) {
    const page = await (
      await import('../simulate/comparison-page.js')
    ).comparisonPage(result, question.policies);
    await withFile(html, () => writeFile(html, page));
  }
  if (context.json) return printJson(result);
  await say(titleOf(result), 'bold');
  for (const measure of measureNames) {
    await say();
    await say(measureTitles[measure], 'bold');
    await printTable(headings, rowsOf(result, measure), '  ');
  }
  await say();
  for (const note of result.notes) await say(note);
}

export function addCompare(program: Command): void {
  program
    .command('compare')
    .description('run several policies against the same simulated customers, and say how they differ')
    .argument('<file>', 'the policies, in YAML or JSON')
    .option('--html <file>', 'also write one page with charts')
    .option(
      '--cores <number>',
      'how many runs go on at once (default: one for each core)',
      wholeNumber(1, 256),
    )
    .action(compare);
}
