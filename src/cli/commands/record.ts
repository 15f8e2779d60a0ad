import { Option, type Command } from 'commander';
import type { OrderBook } from '../../book/order-book.js';
import type { HoldKind } from '../../market/purposes.js';
import type { NoteResult } from '../../rules/facts/decisions.js';
import type { Moratorium } from '../../rules/facts/read-fact.js';
import {
  premiseFactWords,
  protectionWords,
  type PremiseFactKind,
  type ProtectionReason,
} from '../../rules/journal/stored-facts.js';
import { Context } from '../context.js';
import { hyphenated, onlyOnce, pasted } from '../options.js';
import { printJson, reportProblems, say } from '../terminal.js';

const holds: Record<string, HoldKind> = { 'payment-plan': 'paymentPlan', tampering: 'tampering' };

/** Journals a note, and says what came of it. */
export async function takeNote(
  command: Command,
  verb: string,
  take: (book: OrderBook, context: Context) => Promise<NoteResult>,
): Promise<void> {
  const context = new Context(command);
  const result = await context.withBook(verb === 'Recorded' ? 'write' : 'read', (book) =>
    take(book, context),
  );
  reportProblems(result.problems);
  if (context.json) await printJson(result);
  else if (result.id !== null) {
    await say(`${verb}${result.outcome === 'duplicate' ? ' already' : ''}: ${result.id}`);
  }
}

export function addRecord(program: Command): void {
  const record = program
    .command('record')
    .description('record what no 650 shows, such as a payment')
    .showHelpAfterError();

  for (const [kind, words] of Object.entries(premiseFactWords) as [PremiseFactKind, string][]) {
    const fact = record
      .command(hyphenated(kind))
      .description(words.toLowerCase())
      .argument('<esi-id>')
      .option('--at <time>', 'when it happened; give it, so that a repeat is known for one (default: now)')
      .option('--note <text>', 'anything worth keeping with it')
      .action(
        (
          esiId: string,
          {
            at,
            hold,
            ...rest
          }: {
            at?: string;
            note?: string;
            prepaid?: boolean;
            hold?: string;
            reason?: ProtectionReason;
            until?: string;
          },
          command: Command,
        ) =>
          takeNote(command, 'Recorded', (book, context) =>
            book.record({
              kind,
              esiId: pasted(esiId),
              at: at ?? context.now(),
              hold: hold === undefined ? undefined : holds[hold],
              ...rest,
            }),
          ),
      );
    if (kind === 'payment') {
      fact.option('--prepaid', 'the service is prepaid, so the reconnect is due within the hour');
    }
    if (kind === 'protected') {
      fact
        .requiredOption(
          '--reason <reason>',
          Object.keys(protectionWords).map(hyphenated).join(', '),
          (text) => text.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
        )
        .option('--until <date>', 'the last protected day (default: until it is retracted)');
    }
    if (kind === 'holdAdded' || kind === 'holdRemoved') {
      fact.addOption(new Option('--hold <hold>', 'which hold, if that is known').choices(Object.keys(holds)));
    }
  }

  record
    .command('moratorium')
    .description("a county's weather moratorium on disconnects")
    .requiredOption('--county <name>', 'one Texas county', onlyOnce)
    .requiredOption('--from <date>', 'its first day, as YYYY-MM-DD')
    .requiredOption('--to <date>', 'its last day')
    .addOption(
      new Option('--cause <cause>', "with heat, give the advisory's dates, and two days are added").choices([
        'heat',
      ]),
    )
    .option('--note <text>', 'anything worth keeping with it')
    .action((options: Omit<Moratorium, 'kind'>, command: Command) =>
      takeNote(command, 'Recorded', (book) => book.record({ kind: 'moratorium', ...options })),
    );

  record
    .command('retract')
    .description('take back a recorded fact, such as a payment that bounced, or a resolution')
    .argument('<id>', 'as it was given when the fact was recorded, or the exception resolved')
    .action((id: string, _: unknown, command: Command) =>
      takeNote(command, 'Retracted', (book) => book.retract(id)),
    );
}
