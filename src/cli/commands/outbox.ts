import { join } from 'node:path';
import type { Command } from 'commander';
import type { OutboxClaim } from '../../book/outbox/types.js';
import { CannotRun } from '../../files/errors.js';
import { makeFolder, writeOnce } from '../../files/files.js';
import type { OutboundInterchange } from '../../rules/journal/outbox-items.js';
import { Context } from '../context.js';
import { modeOption, wholeNumber } from '../options.js';
import { count, printJson, report, say } from '../terminal.js';

function reportUnsent({ withdrawn, heldBack = [], voided = [] }: OutboxClaim): void {
  for (const name of voided) {
    report(
      'warning',
      `The lease on ${name} was void, as from a clock that was fast, so it is written again.`,
    );
  }
  for (const { reference, esiId, reason } of withdrawn) {
    report('warning', `${reference} at ${esiId} was withdrawn and not sent. ${reason}`);
  }
  for (const { reference, esiId, reason } of heldBack) {
    report(
      'warning',
      `${reference} at ${esiId} was not written again, but an earlier run may have sent it. ${reason}`,
    );
  }
}

async function outbox(
  { out, lease, mode }: { out: string; lease?: number; mode?: number },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  await makeFolder(out, mode);
  const write = ({ name, edi }: OutboundInterchange): Promise<void> => writeOnce(join(out, name), edi, mode);
  const { interchanges, ...unsent } = await context.withBook('orEmpty', (book) =>
    book
      .drainOutbox(write, { leaseSeconds: lease, by: context.by, onDone: reportUnsent })
      .catch((error: unknown) => {
        throw error instanceof AggregateError ? new CannotRun(error.message) : error;
      }),
  );
  const files = interchanges.map(({ name, sender, partner, controlNumber, references }) => ({
    file: join(out, name),
    sender,
    partner,
    controlNumber,
    references,
  }));
  if (context.json) return printJson({ files, ...unsent });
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
    .addOption(modeOption())
    .action(outbox);
}
