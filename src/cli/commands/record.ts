import { Option, type Command } from 'commander';
import { CannotRun } from '../../files/errors.js';
import { inputFile } from '../../files/files.js';
import type { HoldKind } from '../../market/purposes.js';
import { refusal, type NoteResult } from '../../rules/facts/decisions.js';
import type { Fact, Moratorium, PremiseFact } from '../../rules/facts/read-fact.js';
import { suggest } from '../../rules/input/validation.js';
import { premiseFactWords, protectionWords, type PremiseFactKind } from '../../rules/journal/stored-facts.js';
import { Context } from '../context.js';
import { accountOption, hyphenated, onlyOnce, pasted } from '../options.js';
import { takeNote } from '../take-note.js';
import { takeRows } from '../take-rows.js';
import { count, printJsonArray, say } from '../terminal.js';

export const holds: Record<string, HoldKind> = { 'payment-plan': 'paymentPlan', tampering: 'tampering' };

const reasons = Object.keys(protectionWords).map(hyphenated).join(', ');

async function recordFile(path: string, kind: string | undefined, command: Command): Promise<void> {
  const context = new Context(command);
  const file = inputFile(path);
  const list = await (await import('../list-file/read.js')).readFactFile(file, kind);
  const results = await takeRows<Fact, NoteResult>(file, list, refusal([]), (facts) =>
    context.withBook('create', (book) => book.recordAll(facts, { by: context.by })),
  );
  if (context.json) return printJsonArray(results);
  const tally = (outcome: NoteResult['outcome']): string =>
    `${results.filter((result) => result.outcome === outcome).length} ${outcome}`;
  await say(
    `${count(results.length, 'fact')}: ${tally('recorded')}, ${tally('duplicate')}, ${tally('refused')}.`,
  );
  const queued = results.flatMap((result) => result.queued ?? []).length;
  if (queued > 0) await say(`Queued ${count(queued, 'request')} automatically.`);
}

type FactFlags = Omit<PremiseFact, 'kind' | 'esiId' | 'at' | 'hold'> & { at?: string; hold?: string };

function recordOne(
  kind: PremiseFactKind,
  esiId: string | undefined,
  flags: FactFlags,
  command: Command,
): Promise<void> {
  const { file } = command.optsWithGlobals<{ file?: string }>();
  if (file !== undefined && esiId === undefined && Object.keys(flags).length === 0) {
    return recordFile(file, kind, command);
  }
  if (file !== undefined) {
    throw new CannotRun('--file takes the place of an ESI ID and its options. Put those in its columns.');
  }
  if (esiId === undefined) throw new CannotRun('Give the ESI ID, or a list of them with --file.');
  if (kind === 'protected' && !flags.reason) throw new CannotRun(`A protection needs --reason: ${reasons}.`);
  const { at, hold, ...rest } = flags;
  return takeNote(command, 'create', 'Recorded', (book, context) =>
    book.record(
      {
        kind,
        esiId: pasted(esiId),
        at: at ?? context.now(),
        hold: hold === undefined ? undefined : holds[hold],
        ...rest,
      },
      { by: context.by },
    ),
  );
}

export function addRecord(program: Command): void {
  const record = program
    .command('record')
    .description('record what no 650 shows, such as a payment')
    .option('--file <file>', 'record each row of CSV or JSON Lines; - is standard input')
    .usage('[options] [command]')
    .helpCommand(true)
    .allowExcessArguments()
    .showHelpAfterError()
    .action(({ file }: { file?: string }, command: Command) => {
      const [unknown] = command.args;
      const kinds = command.commands.map((one) => one.name());
      if (unknown !== undefined) {
        throw new CannotRun(`There is no kind of fact "${unknown}". ${suggest(unknown, kinds)}`);
      }
      return file === undefined ? command.help({ error: true }) : recordFile(file, undefined, command);
    });

  for (const [kind, words] of Object.entries(premiseFactWords) as [PremiseFactKind, string][]) {
    const fact = record
      .command(hyphenated(kind))
      .allowExcessArguments(false)
      .description(words.toLowerCase())
      .argument('[esi-id]')
      .option('--at <time>', 'when it happened; give it, so that a repeat is known for one (default: now)')
      .option('--idempotency-key <key>', 'your own id for it, which tells it from another that says the same')
      .option('--note <text>', 'anything worth keeping with it')
      .addOption(accountOption('your own label for the customer'))
      .action((esiId: string | undefined, flags: FactFlags, command: Command) =>
        recordOne(kind, esiId, flags, command),
      );
    if (kind === 'payment') {
      fact.option('--prepaid', 'the service is prepaid, so the reconnect is due within the hour');
      fact.option('--no-prepaid', 'the service is no longer prepaid');
    }
    if (kind === 'protected') {
      fact
        .option('--reason <reason>', `why, which is required: ${reasons}`, (text) =>
          text.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
        )
        .option('--until <date>', 'the last protected day (default: until it is retracted)');
    }
    if (kind === 'holdAdded' || kind === 'holdRemoved') {
      fact.addOption(new Option('--hold <hold>', 'which hold, if that is known').choices(Object.keys(holds)));
    }
  }

  record
    .command('moratorium')
    .allowExcessArguments(false)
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
      takeNote(command, 'create', 'Recorded', (book, { by }) =>
        book.record({ kind: 'moratorium', ...options }, { by }),
      ),
    );

  record
    .command('retract')
    .allowExcessArguments(false)
    .description('take back a recorded fact, such as a payment that bounced, or a resolution')
    .argument('<id>', 'as it was given when the fact was recorded, or the exception resolved')
    .action((id: string, _: unknown, command: Command) =>
      takeNote(command, 'orEmpty', 'Retracted', (book, { by }) => book.retract(id, { by })),
    );
}
