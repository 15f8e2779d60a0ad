import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type * as Simulator from '../../simulator/for-command.js';
import { CannotRun, withFile } from '../../files/errors.js';
import { makeFolder, readSmallFile } from '../../files/files.js';
import { suggest } from '../../rules/input/validation.js';
import { Context } from '../context.js';
import { wholeNumber } from '../options.js';
import { runOnBook } from '../simulate/on-book.js';
import { runOnFolders } from '../simulate/on-folders.js';
import type { Flags, Run } from '../simulate/run.js';
import { isFolder, runFolder } from '../simulate/scenario-folder.js';
import { printJson, printTable, report } from '../terminal.js';

function share(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Give a share from 0 to 1, such as 0.05.');
}

async function findScenario(simulator: Run['simulator'], name: string): Promise<Simulator.Scenario> {
  const shipped = await simulator.shippedScenarios();
  const found = shipped.find((scenario) => scenario.name === name);
  if (found) return found;
  if (/^\w[\w-]*$/.test(name) && !existsSync(name)) {
    throw new CannotRun(
      `There is no scenario or file "${name}". ${suggest(
        name,
        shipped.map((one) => one.name),
      )}`,
    );
  }
  return simulator.parseScenario(await readSmallFile(name, simulator.yamlLimits.bytes), name);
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

async function simulate(name: string | undefined, flags: Flags, command: Command): Promise<void> {
  // The journal is permanent, so simulated orders never go to --db, which a script may add to every command.
  const context = new Context(command, flags.keep ?? ':memory:');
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
  const faults = { seed, link: { delay, reorder, repeat, drop }, billing, billingFaults };
  if (
    name !== undefined &&
    isFolder(name) &&
    !(await simulator.shippedScenarios()).some((one) => one.name === name)
  ) {
    if (usesFolders || (out ?? flags.keep ?? flags.tenants) !== undefined) {
      throw new CannotRun(
        'A folder of scenarios does not go with --out, --keep, --tenants or --outbox. Name one file.',
      );
    }
    return runFolder(simulator, name, { ...faults, settings: await context.settings() }, context);
  }
  const scenario = name === undefined ? undefined : await findScenario(simulator, name);
  if (flags.registrations && !flags.tenants) {
    throw new CannotRun('--registrations needs --tenants, since only tenants move. Give both.');
  }
  if (scenario && flags.tenants) {
    throw new CannotRun('--tenants makes its own population. Leave out either it or the scenario.');
  }
  if (scenario && !usesFolders && (flags.premises ?? flags.days ?? context.fixedTime) !== undefined) {
    report(
      'warning',
      'A scenario has its own premises and times, so --premises, --days and --now are not used.',
    );
  }
  const settings = simulator.settingsFor(scenario, await context.settings());
  const onInterchange = out === undefined ? undefined : await trafficWriter(simulator, out);
  const options = { ...faults, settings, onInterchange };
  await (usesFolders ? runOnFolders : runOnBook)({ simulator, scenario, options }, flags, context);
}

export function addSimulate(program: Command): void {
  const folder = (flags: string, description: string): Option =>
    new Option(flags, description).conflicts(['premises', 'days', 'tenants', 'out', 'keep']);
  program
    .command('simulate')
    .description('run customers, a scenario or your own system against stand-in TDSPs')
    .argument(
      '[scenario]',
      "a shipped scenario's name, a JSON or YAML file, or a folder of them (default: a population)",
    )
    .option('--list', 'list the shipped scenarios')
    .option('--seed <number>', 'the same seed gives the same bytes (default: 1)', wholeNumber(0))
    .option('--premises <number>', 'the size of the population (default: 2000)', wholeNumber(1))
    .option('--days <number>', 'how long it runs, from 2026-03-02 or --now (default: 30)', wholeNumber(1))
    .option('--tenants', 'have customers move and meet mishaps, and check that no one owed power is missed')
    .option('--registrations', 'with --tenants, tell of moves by 814s and reads from a stand-in for ERCOT')
    .option('--out <folder>', 'write the traffic as .edi files')
    .option('--keep <store>', "keep the retailer's book in this new store; --db is never used")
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
