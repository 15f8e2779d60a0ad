import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { checkChoice } from '../../book/arguments.js';
import { withFile } from '../../files/errors.js';
import { makeFolder } from '../../files/files.js';
import type { PathOptions } from '../../testing/types.js';
import { Context } from '../context.js';
import { count, printJson, say } from '../terminal.js';

async function writePaths(
  { out, without = [], histories, registrations }: PathOptions & { out: string },
  command: Command,
): Promise<void> {
  const { json } = new Context(command);
  const { modelPaths, topics } = await import('../../testing/paths.js');
  for (const topic of without) checkChoice('topic', topic, topics);
  const paths = modelPaths({ without, histories, registrations });
  await makeFolder(out);
  const save = (name: string, text: string): Promise<void> =>
    withFile(join(out, name), () => writeFile(join(out, name), text));
  for (const { name, steps, topics: about } of paths) {
    const last = steps.at(-1);
    const orders = last?.expected?.orders ?? [];
    const expected = {
      now: last?.at,
      orders: orders.map(({ reference, status }) => ({ reference, status })),
      overdue: orders.filter(({ overdue }) => overdue).map(({ reference }) => reference),
      premises: last?.expected?.premises,
      registrations: last?.expected?.registrations,
      facts: about.includes('histories') ? steps.flatMap(({ fact }) => fact ?? []) : undefined,
      topics: about,
      story: steps.map(({ story }) => story),
    };
    await save(`${name}.edi`, steps.map(({ edi }) => (edi ? `${edi}\n` : '')).join(''));
    await save(`${name}.json`, `${JSON.stringify(expected, null, 2)}\n`);
  }
  return json
    ? printJson({ paths: paths.length, out })
    : say(`Wrote ${count(paths.length, 'path')} to ${out}, each as NAME.edi and NAME.json.`);
}

export function addPaths(program: Command): void {
  program
    .command('paths')
    .description('write the model-based test suite as files, for a back end in any language')
    .requiredOption('--out <folder>')
    .option('--without <topics...>', 'leave out paths on these topics, such as conflicts or acknowledgements')
    .option('--histories', "add the paths through a premise's history, whose facts must be recorded too")
    .option('--registrations', 'add the paths of move-ins, switches and move-outs')
    .action(writePaths);
}
