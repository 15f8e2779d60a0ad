import { existsSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Withdrawal } from '../../book/outbox/types.js';
import type { TransferReport } from '../../book/transfer/format.js';
import { isError } from '../../edi/x12/problem.js';
import { CannotRun } from '../../files/errors.js';
import { findInputs, inputFile, writeDurably } from '../../files/files.js';
import { Context } from '../context.js';
import { count, printJson, printTable, reportProblems, say, write } from '../terminal.js';
import { printSection } from '../views.js';
import { printIngested } from './ingest.js';

const inWords = ({ entries, changes, waiting }: TransferReport): string =>
  `${count(entries, 'record')} of the journal, ${count(changes, 'change')} on the feed, and ${waiting} waiting in the outbox`;

/** A slip of the keys must not put an export in the place of the book itself, or of a device. */
async function isReplaceable(path: string): Promise<boolean> {
  if (!statSync(path).isFile()) return false;
  for await (const start of inputFile(path).open()) {
    return Buffer.from(start).toString('latin1', 0, 20).startsWith('{"txsetExport"');
  }
  return true;
}

async function exportBook({ out }: { out: string }, command: Command): Promise<void> {
  const context = new Context(command);
  if (out !== '-' && existsSync(out) && !(await isReplaceable(out))) {
    throw new CannotRun(
      `${out} exists, and is no earlier export. Name another file, or - for standard output.`,
    );
  }
  await context.withBook('existing', async (book) => {
    if (out === '-') return void (await book.export(write));
    let result: TransferReport | undefined;
    await writeDurably(out, async (append) => (result = await book.export(append)));
    if (result) await (context.json ? printJson(result) : say(`Exported ${inWords(result)}.`));
  });
}

async function importBook(path: string, _: unknown, command: Command): Promise<void> {
  const context = new Context(command);
  const [file, ...others] = await findInputs([path]);
  if (!file || others.length > 0) {
    throw new CannotRun(`${path} is a folder. Name the file that "txset export" wrote.`);
  }
  const result = await context.withBook('import', (book) =>
    book.import(file.open(), { file: file.name, by: context.by }),
  );
  if (context.json) return printJson(result);
  await say(`Imported ${inWords(result)}.`);
  await say(
    'If the book that it came from has run since the export, run "txset recover" before anything else.',
  );
}

async function recoverBook(paths: string[], _: unknown, command: Command): Promise<void> {
  const context = new Context(command);
  const files = await findInputs(paths);
  const result = await context.withBook('existing', (book) => book.recover(files, { by: context.by }));
  reportProblems(result.ingested.problems);
  if (context.json) return printJson(result);
  await printIngested(result.ingested, files.length);
  await say(`Control numbers go on from ${result.nextControlNumber}.`);
  await say(
    `Of what was waiting, ${count(result.sent.length, 'request')} had left, and ${count(result.acknowledgements, '997')} will not be sent.`,
  );
  const list = (requests: readonly Withdrawal[]): Promise<void> =>
    printTable(
      null,
      requests.map(({ reference, esiId, reason }) => [reference, esiId, reason]),
      '  ',
    );
  await printSection('Reconnects that were withdrawn', result.withdrawn, list);
  await printSection(
    'Requests that will not be sent again. Ask the TDSP whether it has each',
    result.heldBack,
    list,
  );
  await say();
  if (result.ingested.problems.some(isError)) {
    await say(
      'Some of that could not be read. If it was sent or received since the backup, mend it and run "txset recover" again.',
    );
  }
  await say(
    'Now record again every payment and other fact since the backup, and make again each request since then that had not left. Then start the workers.',
  );
}

export function addTransfer(program: Command): void {
  program
    .command('export')
    .description('write everything permanent to a file, to move the book or to back it up')
    .requiredOption('--out <file>', "where to write it, or - for standard output. It holds customers' names.")
    .action(exportBook);
  program
    .command('import')
    .description('put an export into an empty store of any kind')
    .argument('<file>', 'what "txset export" wrote, or - for standard input')
    .action(importBook);
  program
    .command('recover')
    .description('make a book that was restored from a backup safe to run again')
    .argument('[paths...]', 'files or folders with the EDI that was sent and received since the backup')
    .action(recoverBook);
}
