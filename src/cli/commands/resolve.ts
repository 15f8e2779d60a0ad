import { Option, type Command } from 'commander';
import { CannotRun } from '../../files/errors.js';
import type { OrderException } from '../../rules/exceptions/exception.js';
import { exceptionKindNames, outcomesOf, type ExceptionKind } from '../../rules/exceptions/kinds.js';
import { Context } from '../context.js';
import { count, printJson, say } from '../terminal.js';
import { takeNote } from '../take-note.js';
import { clockTime } from '../views.js';

const outcomes = { 'power-on': 'powerOn', 'not-owed': 'notOwed' } as const;

interface Flags {
  note: string;
  outcome?: keyof typeof outcomes;
  all?: boolean;
  kind?: ExceptionKind;
  before?: string;
  dryRun?: boolean;
}

const comesBack =
  'With no --outcome, what is about power or a hold comes back in 24 hours, or at its deadline if that is sooner.';

async function resolveMany({ note, outcome, kind, before, dryRun }: Flags, command: Command): Promise<void> {
  if (!kind) throw new CannotRun('--all needs --kind, so that no other kind is closed by mistake.');
  const context = new Context(command);
  const result = await context.withBook('orEmpty', (book) =>
    book.resolveAll({ kind, before }, note, {
      outcome: outcome && outcomes[outcome],
      by: context.by,
      dryRun,
    }),
  );
  if (context.json) return printJson(result);
  await say(`${dryRun ? 'Would resolve' : 'Resolved'} ${count(result.resolved, `${kind} exception`)}.`);
  if (!outcome && outcomesOf(kind).length > 0) await say(comesBack);
}

async function resolve(id: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { note, outcome, all, kind, before, dryRun } = flags;
  if (all && id === undefined) return resolveMany(flags, command);
  if (id === undefined) throw new CannotRun("Give an exception's id, or --all with --kind.");
  if (all || kind || before || dryRun) {
    throw new CannotRun(
      '--all, --kind, --before and --dry-run take the place of an id. Give one or the other.',
    );
  }
  let inHand: OrderException['inHand'];
  await takeNote(command, 'orEmpty', 'Resolved', async (book, { by }) => {
    const result = await book.resolve(id, note, { outcome: outcome && outcomes[outcome], by });
    inHand = (await book.exceptions({ id, inHand: true }))[0]?.inHand;
    return result;
  });
  if (inHand && !new Context(command).json) {
    await say(`It has no --outcome, so it is only in hand. It comes back at ${clockTime(inHand.until)}.`);
  }
}

export function addResolve(program: Command): void {
  program
    .command('resolve')
    .description('close an exception that a person has dealt with, or many of one kind')
    .argument('[id]', 'as "txset exceptions" lists it')
    .requiredOption('--note <text>', 'what was done')
    .addOption(
      new Option(
        '--outcome <outcome>',
        'what was found: the power is on, or the power or the hold should stay as it is',
      ).choices(Object.keys(outcomes)),
    )
    .option('--all', 'close every exception of one kind')
    .addOption(new Option('--kind <kind>', 'with --all, the kind').choices(exceptionKindNames))
    .option('--before <date>', 'with --all, only those whose cause happened before this date')
    .option('--dry-run', 'with --all, count them and close none')
    .addHelpText('after', `\n${comesBack}\n"txset record retract <id>" undoes a resolution.`)
    .action(resolve);
}
