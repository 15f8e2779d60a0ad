import type { Command } from 'commander';
import { readSmallFile } from '../../files/files.js';
import { mostWeatherCharacters, sourceWords, type MoratoriumFilter } from '../../rules/weather/weather.js';
import { Context } from '../context.js';
import { printJson, printTable, reportProblems, say } from '../terminal.js';

const counties = (number: number): string => `${number} ${number === 1 ? 'county' : 'counties'}`;

async function recordWeather(
  path: string,
  { dryRun }: { dryRun?: boolean },
  command: Command,
): Promise<void> {
  const context = new Context(command);
  const text = await readSmallFile(path, mostWeatherCharacters);
  const report = await context.withBook(dryRun ? 'orEmpty' : 'create', (book) =>
    book.recordWeather(text, { dryRun, by: context.by }),
  );
  const problems = report.problems.map((problem) => ({
    ...problem,
    file: path === '-' ? 'standard input' : path,
  }));
  reportProblems(problems);
  if (context.json) return printJson({ ...report, problems });
  await say(
    `${dryRun ? 'Would record' : 'Recorded'} a moratorium in ${counties(report.recorded)}. The book had all of it for ${report.duplicate} more.`,
  );
}

async function listMoratoriums(filter: MoratoriumFilter, command: Command): Promise<void> {
  const context = new Context(command);
  const all = await context.withBook('orEmpty', (book) => book.moratoriums(filter));
  if (context.json) return printJson(all);
  if (all.length === 0) {
    return say(filter.on ? `The book has no moratorium on ${filter.on}.` : 'The book has no moratorium.');
  }
  await printTable(
    ['County', 'From', 'Last day', 'Source', 'Id'],
    all.map(({ county, from, to, source, id }) => [county, from, to, sourceWords[source], id]),
  );
}

export function addWeather(program: Command): void {
  program
    .command('weather')
    .description("record the moratoriums in the weather service's alerts, or in a TDSP's notice")
    .argument('<file>', 'or - for standard input')
    .option('--dry-run', 'say what would be recorded, and record nothing')
    .action(recordWeather);
  program
    .command('moratoriums')
    .description('list weather moratoriums; "txset record retract <id>" takes one back')
    .option('--on <date>', 'only those in force on this day, as YYYY-MM-DD')
    .action(listMoratoriums);
}
