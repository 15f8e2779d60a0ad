import type { Command } from 'commander';
import { premiseColumns } from '../../files/columns.js';
import { powers } from '../../rules/premise/power.js';
import type { PremiseFilter, PremiseSummary } from '../../rules/premise/premise.js';
import { Context } from '../context.js';
import { printList } from '../lists.js';
import { accountOption, csvOption, oneOf } from '../options.js';
import { printTable, type Cell } from '../terminal.js';
import { clockTime, powerCells } from '../views.js';

function printPremises(premises: readonly PremiseSummary[]): Promise<void> {
  const rows = premises.map((premise): Cell[] => [
    premise.esiId,
    powerCells[premise.power],
    premise.since && clockTime(premise.since),
    premise.owedSince && [`since ${clockTime(premise.owedSince)}`, 'red'],
    premise.powerDueAt && clockTime(premise.powerDueAt),
    premise.switchHold ? 'on' : null,
    premise.account,
  ]);
  return printTable(
    ['ESI ID', 'Power', 'Since', 'Power owed', 'Due back by', 'Switch hold', 'Account'],
    rows,
  );
}

function listPremises(
  { csv, owed, ...filter }: PremiseFilter & { csv?: boolean; owed?: boolean },
  command: Command,
): Promise<void> {
  return printList(
    new Context(command),
    'premises',
    { ...filter, powerOwed: owed },
    {
      noun: 'premise',
      table: printPremises,
      alsoCount: ['owed power', ({ powerOwed }) => powerOwed],
      csv: csv && premiseColumns,
    },
  );
}

export function addPremises(program: Command): void {
  program
    .command('premises')
    .description('list premises, those that are owed power first')
    .option('--power <state>', 'only those whose power is on, off or may-be-off', oneOf(powers))
    .option('--owed', 'only those that are owed power')
    .option('--switch-hold', 'only those with a switch hold')
    .addOption(accountOption('only those at which this account of yours has ever been named'))
    .option('--ends-with <digits>', 'only those whose ESI ID ends so')
    .addOption(csvOption())
    .action(listPremises);
}
