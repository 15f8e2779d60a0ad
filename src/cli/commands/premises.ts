import { type Command } from 'commander';
import { powers, type Power } from '../../rules/premise/premise-run.js';
import { Context } from '../context.js';
import { csvOption, oneOf } from '../options.js';
import { printCsv } from '../spreadsheet.js';
import { count, printJsonArray, printTable, say, type Cell } from '../terminal.js';
import { clockTime, powerCells } from '../views.js';

async function listPremises(
  { csv, power, owed }: { csv?: boolean; power?: Power; owed?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  const premises = await context.withBook('read', (book) => book.premises({ power, powerOwed: owed }));
  if (context.json) return printJsonArray(premises);
  if (csv) {
    return printCsv(premises, {
      esiId: (premise) => premise.esiId,
      power: (premise) => premise.power,
      since: (premise) => premise.since,
      powerOwed: (premise) => premise.powerOwed,
      owedSince: (premise) => premise.owedSince,
      switchHold: (premise) => premise.switchHold,
    });
  }
  if (premises.length === 0) return say(power || owed ? 'No premise matches.' : 'There are no premises.');
  const rows = premises.map((premise): Cell[] => [
    premise.esiId,
    powerCells[premise.power],
    premise.since && clockTime(premise.since),
    premise.owedSince && [`since ${clockTime(premise.owedSince)}`, 'red'],
    premise.switchHold ? 'on' : null,
  ]);
  await printTable(['ESI ID', 'Power', 'Since', 'Power owed', 'Switch hold'], rows);
  await say(
    `${count(premises.length, 'premise')}, ${premises.filter(({ powerOwed }) => powerOwed).length} owed power.`,
  );
}

export function addPremises(program: Command): void {
  program
    .command('premises')
    .description('list premises, those that are owed power first')
    .option('--power <state>', 'only those whose power is on, off or may-be-off', oneOf(powers))
    .option('--owed', 'only those that are owed power')
    .addOption(csvOption())
    .action(listPremises);
}
