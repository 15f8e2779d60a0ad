import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Settings } from '../../book/settings.js';
import { suggest } from '../../book/validation.js';
import { centralDate } from '../../market/central-time.js';
import type * as Simulator from '../../simulator/for-command.js';
import { Context } from '../context.js';
import { CannotRun, withFile } from '../errors.js';
import { findInputs, makeFolder, readSmallFile, writeDurably } from '../files.js';
import { wholeNumber } from '../options.js';
import { count, noteRefusal, printJson, printTable, report, reportProblems, say } from '../terminal.js';
import { clockTime, printExceptions, printOrders, printSection } from '../views.js';

type Flags = Partial<Simulator.LinkFaults> &
  Pick<Simulator.SimulationOptions, 'seed' | 'premises' | 'days' | 'billing' | 'billingFaults'> &
  Partial<Record<'out' | 'outbox' | 'inbox' | 'check', string>> & { list?: boolean };

interface Run {
  simulator: typeof Simulator;
  scenario: Simulator.Scenario | undefined;
  options: Simulator.RunOptions & { settings: Settings };
}

const mostFileBytes = 200_000_000;
const readNamed = async (name: string): Promise<{ name: string; text: string }> => ({
  name,
  text: await readSmallFile(name, mostFileBytes),
});

function share(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Give a share from 0 to 1, such as 0.05.');
}

async function findScenario(simulator: Run['simulator'], name: string): Promise<Simulator.Scenario> {
  const shipped = await simulator.shippedScenarios();
  const found = shipped.find((scenario) => scenario.name === name);
  if (found) return found;
  if (/^\w[\w-]*$/.test(name) && !existsSync(name))
    throw new CannotRun(
      `There is no scenario or file "${name}". ${suggest(
        name,
        shipped.map((one) => one.name),
      )}`,
    );
  return simulator.parseScenario(await readSmallFile(name, simulator.scenarioLimits.bytes), name);
}

/** An earlier run's files are replaced, since the two together would reuse references. */
async function trafficWriter(
  simulator: Run['simulator'],
  folder: string,
): Promise<Simulator.RunOptions['onInterchange']> {
  await makeFolder(folder);
  let stale = (await withFile(folder, () => readdirSync(folder))).filter(simulator.isTrafficFileName);
  return ({ name, edi }) =>
    withFile(folder, () => {
      for (const old of stale) rmSync(join(folder, old));
      stale = [];
      writeFileSync(join(folder, name), edi, { mode: 0o600 });
    });
}

async function printEnding(
  { simulator }: Run,
  result: Simulator.SimulationReport,
  isChecked = true,
): Promise<void> {
  const { transactions, orders, disagreements } = result;
  const verdict = isChecked ? count(disagreements, 'disagreement') : 'not checked';
  await say();
  for (const remark of simulator.remarksOn(result)) await say(remark);
  await say(
    `${count(transactions, 'transaction')}, ${count(orders, 'order')}, ${verdict}.`,
    disagreements > 0 ? 'red' : undefined,
  );
}

async function runOnBook(run: Run, { premises, days }: Flags, command: Command): Promise<void> {
  const { simulator, scenario } = run;
  const clock = { now: new Date(0) };
  // The book goes by the simulation's clock and settings. Only a --db that was typed is opened.
  const context = new (class extends Context {
    override now = (): Date => clock.now;
    override settings = async (): Promise<Settings> => run.options.settings;
  })(command.optsWithGlobals().db === undefined ? command.setOptionValue('db', ':memory:') : command);
  const start = context.fixedTime && centralDate(context.fixedTime.getTime());

  await context.withBook('write', async (book) => {
    if ((await book.orderCounts()).length > 0)
      throw new CannotRun(
        'The store given with --db has orders in it already. Name a new one, so that simulated orders stay apart from real ones.',
      );
    const options = { ...run.options, system: simulator.systemOf(book, clock) };
    const played = scenario && (await simulator.runScenario(scenario, options));
    const result = played ?? (await simulator.simulate({ ...options, premises, days, start }));
    reportProblems(result.problems);
    if (result.disagreements > 0) noteRefusal();
    if (context.json) return printJson(result);

    await say(
      scenario?.title ??
        `Seed ${result.seed}, ${clockTime(result.startedAt)} to ${clockTime(result.endedAt)}`,
      'bold',
    );
    if (played) {
      await printTable(
        null,
        played.timeline.map(({ at, kind, summary }) => [
          clockTime(at),
          [summary, kind === 'field' ? 'dim' : undefined],
        ]),
        '  ',
      );
      await printSection('Orders', await book.orders(), (orders) => printOrders(orders, { indent: '  ' }));
      await printSection('Exceptions', await book.exceptions(), (found) => printExceptions(found, '  '));
    }
    for (const { title, headings, rows } of played ? [] : simulator.tablesOf(result))
      await printSection(title, rows, () => printTable(headings, rows, '  '));
    await printEnding(run, result);
  });
}

async function runOnFolders(run: Run, { outbox, inbox, check }: Flags, command: Command): Promise<void> {
  const context = new Context(command);
  const until = context.fixedTime?.getTime() ?? null;
  if (outbox === undefined || inbox === undefined || resolve(outbox) === resolve(inbox))
    throw new CannotRun(
      "Give two folders: --outbox for what your system sends, and --inbox for the TDSPs' answers.",
    );
  if (command.optsWithGlobals().db !== undefined)
    throw new CannotRun('With folders, your own system keeps the orders. Leave out --db.');
  if (check !== undefined && until !== null)
    throw new CannotRun('--check needs everything delivered. Leave out --now.');

  const historyPath = join(inbox, '.txset-simulation.json');
  const history = existsSync(historyPath) ? await readNamed(historyPath) : null;
  const beliefs = check === undefined ? null : await readNamed(check);
  const sent = [];
  for (const { name } of await findInputs([outbox])) sent.push(await readNamed(name));
  const turn = await run.simulator.takeTurn(
    { history, outbox: sent, until, scenario: run.scenario, beliefs },
    run.options,
  );
  await makeFolder(inbox);
  for (const { name, text } of turn.answers) await writeDurably(join(inbox, name), text);
  await writeDurably(historyPath, turn.history);

  const files = turn.answers.map(({ name }) => join(inbox, name));
  reportProblems(turn.report.problems);
  if (beliefs && files.length > 0)
    report('warning', `${check} cannot reflect the answers written just now. Read them in, and check again.`);
  if (turn.report.disagreements > 0) noteRefusal();
  if (context.json) return printJson({ ...turn.report, checked: beliefs !== null, files });
  await say(
    `Wrote ${count(files.length, 'file')} to ${inbox}. The clock is at ${clockTime(turn.report.endedAt)}.`,
  );
  await printEnding(run, turn.report, beliefs !== null);
}

async function simulate(name: string | undefined, flags: Flags, command: Command): Promise<void> {
  const context = new Context(command);
  const simulator = await import('../../simulator/for-command.js');
  if (flags.list) {
    const all = (await simulator.shippedScenarios()).map(({ name, title, description }) => ({
      name,
      title,
      description,
    }));
    return context.json
      ? printJson(all)
      : printTable(
          null,
          all.map((one) => [one.name, one.title]),
        );
  }
  const { seed, delay, reorder, repeat, drop, billing, billingFaults, out, outbox, inbox, check } = flags;
  const usesFolders = (outbox ?? inbox ?? check) !== undefined;
  const scenario = name === undefined ? undefined : await findScenario(simulator, name);
  if (scenario && !usesFolders && (flags.premises ?? flags.days ?? context.fixedTime) !== undefined)
    report(
      'warning',
      'A scenario has its own premises and times, so --premises, --days and --now are not used.',
    );
  const settings = simulator.settingsFor(scenario, await context.settings());
  const onInterchange = out === undefined ? undefined : await trafficWriter(simulator, out);
  const options = {
    seed,
    link: { delay, reorder, repeat, drop },
    billing,
    billingFaults,
    settings,
    onInterchange,
  };
  await (usesFolders ? runOnFolders : runOnBook)({ simulator, scenario, options }, flags, command);
}

export function addSimulate(program: Command): void {
  const folder = (flags: string, description: string): Option =>
    new Option(flags, description).conflicts(['premises', 'days', 'out']);
  program
    .command('simulate')
    .description('run customers, a scenario or your own system against stand-in TDSPs')
    .argument('[scenario]', "a shipped scenario's name, or a JSON or YAML file (default: a population)")
    .option('--list', 'list the shipped scenarios')
    .option('--seed <number>', 'the same seed gives the same bytes (default: 1)', wholeNumber(0))
    .option('--premises <number>', 'the size of the population (default: 2000)', wholeNumber(1))
    .option('--days <number>', 'how long it runs, from 2026-03-02 or --now (default: 30)', wholeNumber(1))
    .option('--out <folder>', 'write the traffic as .edi files')
    .option('--delay <share>', 'hold up this share of interchanges, from 0 to 1', share)
    .option('--reorder <share>', 'let later interchanges overtake this share', share)
    .option('--repeat <share>', 'deliver this share twice', share)
    .option('--drop <share>', 'lose this share, which is then sent again', share)
    .option('--billing', 'have the TDSPs send usage and invoices')
    .option('--billing-faults <share>', 'bill, and plant a fault in this share of invoices', share)
    .addOption(folder('--outbox <folder>', "read your own system's requests from here"))
    .addOption(folder('--inbox <folder>', 'and write the answers here, up to --now if it is given'))
    .addOption(folder('--check <file>', "check your system's JSON list of { reference, status }"))
    .action(simulate);
}
