import type { Command } from 'commander';
import { deadlineColumns, scorecardColumns } from '../../files/columns.js';
import {
  deadlineKindNames,
  deadlineKinds,
  outcomes,
  owners,
  type DeadlineFilter,
} from '../../rules/deadlines/deadline.js';
import { periods, type ScorecardOptions, type ScorecardRow } from '../../rules/deadlines/scorecard.js';
import {
  assumedMark,
  assumedNote,
  minuteWords,
  ownerWords,
  periodWords,
} from '../../rules/deadlines/wording.js';
import { Context } from '../context.js';
import { printCsvPages, printList } from '../lists.js';
import { csvOption, dateOptions, esiIdOption, hyphenated, oneOf, tdspOption } from '../options.js';
import { printJson, printTable, say, withCommas, type Cell } from '../terminal.js';
import { printDeadlines } from '../views.js';

const listDeadlines = (
  { csv, ...filter }: DeadlineFilter & { csv?: boolean },
  command: Command,
): Promise<void> =>
  printList(new Context(command), 'deadlines', filter, {
    noun: 'deadline',
    table: printDeadlines,
    alsoCount: ['missed', ({ outcome }) => outcome === 'missed'],
    csv: csv && deadlineColumns,
  });

async function printScorecard(rows: readonly ScorecardRow[], options: ScorecardOptions): Promise<void> {
  if (rows.length === 0) return say(`No deadline fell due ${periodWords(options)}.`);
  await say(`Deadlines that fell due ${periodWords(options)}`, 'bold');
  await printTable(
    [
      'From',
      'Duty',
      'Of',
      'TDSP',
      'Met',
      'Missed',
      'Open',
      'Not needed',
      'Not done',
      'Not known',
      'Median',
      '95%',
    ],
    rows.map((row): Cell[] => [
      row.period,
      deadlineKinds[row.kind].duty + assumedMark(row.assumed > 0),
      ownerWords[row.owner],
      row.tdspName,
      withCommas(row.met),
      [withCommas(row.missed), row.missed > 0 ? 'red' : undefined],
      ...[row.open, row.lapsed, row.failed, row.unknown].map(withCommas),
      ...[row.medianMinutes, row.p95Minutes].map(minuteWords),
    ]),
  );
  if (rows.some(({ assumed }) => assumed > 0)) await say(assumedNote, 'dim');
  await say(
    'For the rows behind a figure, run "txset deadlines" with these dates, and --kind, --tdsp and --outcome.',
    'dim',
  );
}

async function showScorecard(
  { csv, ...options }: ScorecardOptions & { csv?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  const rows = await context.withBook('orEmpty', (book) => book.scorecard(options));
  if (context.json) await printJson(rows);
  else await (csv ? printCsvPages(() => [rows], scorecardColumns(options)) : printScorecard(rows, options));
}

export function addDeadlines(program: Command): void {
  const deadlines = program
    .command('deadlines')
    .description("list your deadlines and the TDSPs', soonest first")
    .option('--outcome <outcome>', `only those that are ${outcomes.join(', ')}`, oneOf(outcomes))
    .option(
      '--kind <kind>',
      `only one kind: ${deadlineKindNames.map(hyphenated).join(', ')}`,
      oneOf(deadlineKindNames),
    )
    .option('--owner <owner>', 'only those of the retailer, or of a tdsp', oneOf(owners))
    .addOption(esiIdOption())
    .action(listDeadlines);
  const scorecard = program
    .command('scorecard')
    .description('count the deadlines that were met and missed, and how long they took, by kind and TDSP')
    .option('--per <period>', 'give rows for each day, week or month', oneOf(Object.keys(periods)))
    .action(showScorecard);
  for (const command of [deadlines, scorecard]) {
    for (const option of [tdspOption(), ...dateOptions('due'), csvOption()]) command.addOption(option);
  }
}
