import { Option, type Command } from 'commander';
import type { ExceptionFilter } from '../../book/queries/exceptions.js';
import { exceptionColumns } from '../../files/columns.js';
import { exceptionKindNames, severities, type Severity } from '../../rules/exceptions/kinds.js';
import { Context } from '../context.js';
import { printCsvPages } from '../lists.js';
import { accountOption, csvOption, esiIdOption } from '../options.js';
import { count, noteRefusal, printJsonArray, report, say } from '../terminal.js';
import { printExceptions } from '../views.js';

async function listExceptions(
  { csv, failOn, ...filter }: ExceptionFilter & { csv?: boolean; failOn?: Severity },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  // An alarm that watches a store which is not there must not stay silent.
  const [exceptions, inHand] = await context.withBook(failOn ? 'existing' : 'orEmpty', async (book) => {
    if (failOn && (await book.changes({ limit: 1 })).length === 0) {
      report('warning', 'The book has no orders. Check that --db names the right store.');
    }
    return [
      await book.exceptions(filter),
      filter.inHand ? [] : await book.exceptions({ ...filter, inHand: true }),
    ];
  });
  const critical = exceptions.filter(({ severity }) => severity === 'critical').length;
  if (failOn && (failOn === 'critical' ? critical : exceptions.length) > 0) noteRefusal();
  if (context.json) return printJsonArray(exceptions);
  if (csv) return printCsvPages(() => [exceptions], exceptionColumns);
  if (exceptions.length > 0) {
    await printExceptions(exceptions);
    await say();
    await say(`${count(exceptions.length, 'exception')}, ${critical} critical.`);
  } else await say(Object.keys(filter).length > 0 ? 'No exception matches.' : 'There are no exceptions.');
  if (inHand.length > 0) await say(`Someone has ${inHand.length} more in hand. List those with --in-hand.`);
}

export function addExceptions(program: Command): void {
  program
    .command('exceptions')
    .description('list what needs someone to act, most urgent first')
    .addOption(new Option('--kind <kind>', 'only this kind').choices(exceptionKindNames))
    .addOption(new Option('--severity <severity>', 'only this severity').choices(severities))
    .addOption(esiIdOption())
    .addOption(accountOption())
    .option('--in-hand', 'list those that someone is working on instead')
    .addOption(csvOption())
    .addOption(
      new Option('--fail-on <severity>', 'exit with status 1 if any listed is this grave or graver').choices(
        severities,
      ),
    )
    .action(listExceptions);
}
