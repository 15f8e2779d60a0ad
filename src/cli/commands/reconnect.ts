import { Option, type Command } from 'commander';
import type { OrderBook } from '../../book/order-book.js';
import { priorities } from '../../market/tdsps.js';
import type { ReconnectDetails, RequestResult, SubmitOptions } from '../../rules/requests/types.js';
import { Context } from '../context.js';
import { accountOption, hyphenated, oneOf, pasted } from '../options.js';
import { printJson, reportProblems, say } from '../terminal.js';
import { holds } from './record.js';

type Flags = Omit<ReconnectDetails, 'esiId' | 'requestedDate'> & { date?: string; dryRun?: boolean };

async function submit(
  command: Command,
  dryRun: boolean | undefined,
  ask: (book: OrderBook, options: SubmitOptions) => Promise<RequestResult>,
): Promise<void> {
  const context = new Context(command);
  const result = await context.withBook(dryRun ? 'orEmpty' : 'create', (book) =>
    ask(book, { dryRun, by: context.by }),
  );
  reportProblems(result.problems);
  if (context.json) return printJson(result);
  if (result.outcome === 'duplicate') {
    return say(`Queued already: ${result.reference}, which is ${result.status}.`);
  }
  if (result.outcome === 'refused') return;
  if (dryRun && !result.preview) return say('It would be queued. Nothing was stored.');
  const { reference, preview } = result;
  if (!preview) return say(`Queued ${reference}. It has not left until "txset outbox" or the loop sends it.`);
  const { purpose, cites, tdsp, priority, requestedDate } = preview;
  await say(
    `It would be queued: ${purpose}${cites ? ` citing ${cites}` : ''}, to ${tdsp}, for ${requestedDate}, with priority ${hyphenated(priority)}. Nothing was stored.`,
  );
}

export function addReconnect(program: Command): void {
  const reconnect = program
    .command('reconnect')
    .description("queue the reconnect that undoes a premise's disconnect")
    .argument('<esi-id>')
    .addOption(
      new Option('--priority <priority>', priorities.map(hyphenated).join(', ')).argParser(oneOf(priorities)),
    )
    .option('--date <date>', 'the day to do it, as YYYY-MM-DD (default: today)')
    .option('--purpose <code>', 'such as RC003 (default: the one that undoes the disconnect)')
    .option('--reference <bgn02>', "the disconnect's, if the book lacks it or has several")
    .option('--comments <text>', 'for the TDSP; an RC004 needs them')
    .action((esiId: string, { date, dryRun, ...details }: Flags, command: Command) =>
      submit(command, dryRun, (book, how) =>
        book.reconnect({ ...details, esiId: pasted(esiId), requestedDate: date }, how),
      ),
    );
  const removeHold = program
    .command('remove-hold')
    .description("queue the request that removes a premise's switch hold")
    .argument('<esi-id>')
    .addOption(
      new Option('--hold <hold>', 'which hold (default: the one that is due, or the only one)').choices(
        Object.keys(holds),
      ),
    )
    .action((esiId: string, { hold = '', dryRun, ...details }: Flags & { hold?: string }, command: Command) =>
      submit(command, dryRun, (book, how) =>
        book.removeHold({ ...details, esiId: pasted(esiId), hold: holds[hold] }, how),
      ),
    );
  for (const command of [reconnect, removeHold]) {
    command
      .option('--new-reference <bgn02>', 'its own reference (default: a random one)')
      .option('--idempotency-key <key>', 'makes a retry safe')
      .addOption(accountOption('your own label for the customer'))
      .option('--dry-run', 'check it, and store nothing')
      .optionsGroup("The customer, if the book's details are missing or wrong:");
    for (const field of ['customerName', 'address', 'city', 'state', 'zip', 'contactName', 'phone']) {
      command.option(`--${hyphenated(field)} <text>`);
    }
  }
}
