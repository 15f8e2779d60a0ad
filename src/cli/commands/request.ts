import type { Command } from 'commander';
import { inputFile } from '../../files/files.js';
import type { RequestResult, ServiceRequest } from '../../rules/requests/types.js';
import { Context } from '../context.js';
import { takeRows } from '../take-rows.js';
import { count, printJsonArray, printTable, say, type Cell } from '../terminal.js';

const colours = { queued: 'green', duplicate: 'dim', refused: 'red' } as const;

async function request(
  path: string,
  { dryRun = false }: { dryRun?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  const file = inputFile(path);
  const { readRequestFile } = await import('../list-file/read.js');
  const list = await readRequestFile(file);
  const results = await takeRows<ServiceRequest, RequestResult>(
    file,
    list,
    { outcome: 'refused', reference: null, problems: [] },
    (requests) =>
      context.withBook(dryRun ? 'orEmpty' : 'create', (book) =>
        book.requestAll(requests, { dryRun, by: context.by }),
      ),
  );
  if (context.json) return printJsonArray(results);

  const words = { queued: dryRun ? 'would be queued' : 'queued', duplicate: 'duplicate', refused: 'refused' };
  const lines = results.map(({ row, outcome, reference }): Cell[] => [
    String(row),
    [words[outcome], colours[outcome]],
    dryRun && outcome === 'queued' ? null : reference,
  ]);
  if (lines.length > 0) await printTable(['Row', 'Outcome', 'Reference'], lines);
  const tally = (outcome: RequestResult['outcome']): number =>
    results.filter((result) => result.outcome === outcome).length;
  const next = dryRun ? ' Nothing was stored.' : tally('queued') > 0 ? ' Send them with "txset outbox".' : '';
  await say(
    `${count(results.length, 'request')}: ${tally('queued')} ${words.queued}, ${tally('duplicate')} duplicate, ${tally('refused')} refused.${next}`,
  );
}

export function addRequest(program: Command): void {
  program
    .command('request')
    .description('check requests and queue them for sending')
    .argument('<file>', 'CSV or JSON Lines, or - for standard input')
    .option('--dry-run', 'check them, and store nothing')
    .action(request);
}
