import type { Command } from 'commander';
import { itemsOf, pagesOf } from '../../book/every-page.js';
import type { OrderBook } from '../../book/order-book.js';
import { CannotRun } from '../../files/errors.js';
import { Context } from '../context.js';
import { pasted } from '../options.js';
import { count, printJsonArray, reportProblems, say } from '../terminal.js';

async function queuedWith(book: OrderBook, wanted: string): Promise<string[]> {
  const references: string[] = [];
  for await (const { purpose, reference } of itemsOf(pagesOf(book, 'outbox', {}))) {
    if (purpose === wanted.trim().toUpperCase() && reference !== null) references.push(reference);
  }
  return references;
}

async function withdraw(given: string[], { purpose }: { purpose?: string }, command: Command): Promise<void> {
  if ((given.length === 0) === (purpose === undefined)) {
    throw new CannotRun('Give either the references or --purpose.');
  }
  const context = new Context(command);
  const results = await context.withBook('orEmpty', async (book) =>
    book.withdraw(purpose === undefined ? given.map(pasted) : await queuedWith(book, purpose), {
      by: context.by,
    }),
  );
  reportProblems(results.flatMap(({ problems }) => problems));
  if (context.json) return printJsonArray(results);
  const withdrawn = results.filter(({ outcome }) => outcome === 'withdrawn').length;
  await say(
    `${count(results.length, 'request')}: ${withdrawn} withdrawn, ${results.length - withdrawn} refused.`,
  );
}

export function addWithdraw(program: Command): void {
  program
    .command('withdraw')
    .description('take back requests that are still in the outbox')
    .argument('[references...]')
    .option('--purpose <code>', 'all that have this purpose code, such as a wrong run of DC001s')
    .action(withdraw);
}
