import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { Context } from '../context.js';
import { CannotRun, withFile } from '../errors.js';
import { makeFolder, writeDurably } from '../files.js';
import { wholeNumber } from '../options.js';
import { count, printJson, report, say } from '../terminal.js';

/** The same bytes are a run that was cut short. Others are some other book's file, which may not have left yet. */
async function writeOnce(path: string, edi: string): Promise<void> {
  if (existsSync(path) && (await withFile(path, () => readFile(path, 'utf8'))) !== edi) {
    throw new CannotRun(
      `${path} is there already with other content, so another store has used this control number. Move it away, or give each store its own folder.`,
    );
  }
  await writeDurably(path, edi);
}

async function outbox({ out, lease }: { out: string; lease?: number }, command: Command): Promise<void> {
  const context = new Context(command);
  await makeFolder(out);
  const { interchanges, withdrawn } = await context.withBook('read', (book) =>
    book.drainOutbox(({ name, edi }) => writeOnce(join(out, name), edi), { leaseSeconds: lease }),
  );
  for (const { reference, esiId, reason } of withdrawn) {
    report('warning', `${reference} at ${esiId} was withdrawn and not sent. ${reason}`);
  }
  const files = interchanges.map(({ name, partner, controlNumber, references }) => ({
    file: join(out, name),
    partner,
    controlNumber,
    references,
  }));
  if (context.json) return printJson({ files, withdrawn });
  for (const { file, references } of files) {
    await say(`${file}  ${references.length > 0 ? count(references.length, 'request') : '997'}`);
  }
  await say(files.length > 0 ? `Wrote ${count(files.length, 'file')}.` : 'There is nothing to send.');
}

export function addOutbox(program: Command): void {
  program
    .command('outbox')
    .description('write what is queued, one file for each interchange')
    .requiredOption('--out <folder>', 'the folder that your gateway sends from')
    .option(
      '--lease <seconds>',
      'keep other senders off what this one has claimed for so long',
      wholeNumber(1),
    )
    .action(outbox);
}
