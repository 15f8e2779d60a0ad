import type { Command } from 'commander';
import type { RequestResult, ServiceRequest } from '../../rules/requests/types.js';
import { Context } from '../context.js';
import { inputFile } from '../files.js';
import { count, printJsonArray, printTable, reportProblems, say, type Cell } from '../terminal.js';

const colours = { queued: 'green', duplicate: 'dim', refused: 'red' } as const;

async function request(
  path: string,
  { dryRun = false }: { dryRun?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  const file = inputFile(path);
  const { readRequestFile } = await import('../request-file/read.js');
  const { rows, problems } = await readRequestFile(file);
  // Fields from a file are checked by the book, like those of any caller without types.
  const requests = rows.flatMap(({ fields }) => (fields ? [fields as unknown as ServiceRequest] : []));
  const taken = (
    await context.withBook(dryRun ? 'read' : 'write', (book) => book.requestAll(requests, { dryRun }))
  ).values();

  const results = rows.map(({ row, fields, problems: own }) => {
    const result = (fields && taken.next().value) ?? {
      outcome: 'refused' as const,
      reference: null,
      problems: [],
    };
    return {
      ...result,
      problems: [...own, ...result.problems].map((problem) => ({ ...problem, file: file.name, row })),
      row,
    };
  });
  reportProblems([...problems, ...results.flatMap((result) => result.problems)]);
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
