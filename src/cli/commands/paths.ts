import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { checkChoice } from '../../book/arguments.js';
import { withFile } from '../../files/errors.js';
import { makeFolder } from '../../files/files.js';
import { isDuns } from '../../market/tdsps.js';
import { topics } from '../../testing/topics.js';
import type { ModelPath, PathOptions } from '../../testing/types.js';
import { Context } from '../context.js';
import { count, printJson, report, say } from '../terminal.js';

/** Its last state, and then each of its steps. */
function fileOf({ steps, topics: about }: ModelPath): object {
  const last = steps.at(-1);
  const orders = last?.expected?.orders ?? [];
  return {
    now: last?.at,
    orders: orders.map(({ reference, status }) => ({ reference, status })),
    overdue: orders.filter(({ overdue }) => overdue).map(({ reference }) => reference),
    premises: last?.expected?.premises,
    registrations: last?.expected?.registrations,
    facts: about.includes('histories') ? steps.flatMap(({ fact }) => fact ?? []) : undefined,
    topics: about,
    story: steps.map(({ story }) => story),
    steps,
  };
}

async function writePaths(
  { out, ...options }: PathOptions & { out: string },
  command: Command,
): Promise<void> {
  const { json, fixedTime } = new Context(command);
  for (const topic of options.without ?? []) checkChoice('topic', topic, topics);
  if (fixedTime) report('warning', 'Each path has its own times, so --now is not used.');
  if (command.optsWithGlobals().config !== undefined) {
    report('warning', '--config is not used here. Give your DUNS with --duns.');
  }
  const paths = (await import('../../testing/for-command.js')).modelPaths(options);
  await makeFolder(out);
  const save = (name: string, text: string): Promise<void> =>
    withFile(join(out, name), () => writeFile(join(out, name), text));
  for (const path of paths) {
    await save(
      `${path.name}.edi`,
      path.steps.map(({ edi }) => edi?.replace(/(?<!\n)$/, '\n') ?? '').join(''),
    );
    await save(`${path.name}.json`, `${JSON.stringify(fileOf(path), null, 2)}\n`);
  }
  if (json) return printJson({ paths: paths.length, out });
  await say(`Wrote ${count(paths.length, 'path')} to ${out}, each as NAME.edi and NAME.json.`);
  if (options.test) return;
  await say(
    "They are marked as production (P), with real TDSPs' DUNS numbers. Keep them from your gateway, or add --test.",
  );
}

function duns(text: string): string {
  if (isDuns(text)) return text;
  throw new InvalidArgumentError('Give nine digits, or nine and a four-character suffix.');
}

export function addPaths(program: Command): void {
  program
    .command('paths')
    .description('write the model-based test suite as files')
    .requiredOption('--out <folder>')
    .option('--without <topics...>', 'leave out paths on these topics, such as conflicts or acknowledgements')
    .option('--histories', "add the paths through a premise's history, whose facts must be recorded too")
    .option('--registrations', 'add the paths of move-ins, switches and move-outs')
    .option('--envelopes', 'add the paths with many transactions in one text, other delimiters and line ends')
    .option('--calendar', "add the paths over holidays, changes of the clocks and a year's end")
    .option('--duns <number>', "the retailer's (default: 123456789)", duns)
    .option('--test', 'mark the interchanges as tests, and not as production')
    .action(writePaths);
}
