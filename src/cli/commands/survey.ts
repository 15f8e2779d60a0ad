import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { CannotRun } from '../../files/errors.js';
import { filesAt, type InputFile } from '../../files/files.js';
import type { Settings } from '../../rules/settings.js';
import type { Count, Finding, SurveyReport, TdspCount, Verdict } from '../../survey/report.js';
import { Context } from '../context.js';
import { FileProgress } from '../progress.js';
import { count, printJson, printTable, say, type Cell, withCommas } from '../terminal.js';

/** Null for what cannot be opened. A file's name may be a customer's, so a missing one is told by its position. */
async function findFiles(paths: readonly string[]): Promise<(InputFile | null)[]> {
  const isMissing = ({ code }: NodeJS.ErrnoException): boolean => code === 'ENOENT' || code === 'ENOTDIR';
  const files: (InputFile | null)[][] = [];
  for (const [index, path] of paths.entries()) {
    if (path !== '-' && (await stat(path).then(() => false, isMissing))) {
      throw new CannotRun(`Path ${index + 1} of ${paths.length} does not exist. Check the name.`);
    }
    files.push(await filesAt(path, () => null));
  }
  return files.flat();
}

/** An error in the settings names their file, and that path may name a person. */
async function settingsOf(context: Context, command: Command): Promise<Settings> {
  const { config } = command.optsWithGlobals<{ config?: string }>();
  try {
    return await context.settings();
  } catch (error) {
    if (config && error instanceof Error) {
      const unnamed = (line: string): string =>
        line.startsWith(config) ? `The settings file${line.slice(config.length)}` : line;
      error.message = error.message.split('\n').map(unnamed).join('\n');
    }
    throw error;
  }
}

const listed = (counts: readonly Count[]): string =>
  counts.map(({ found, count }) => `${found} (${withCommas(count)})`).join(', ');

async function heading(text: string): Promise<void> {
  await say();
  await say(text, 'bold');
}

async function printFinding({ id, assumption, tdsps, setting, note }: Finding): Promise<void> {
  await say(`  ${id}: ${assumption}`);
  const rows = tdsps.map(({ tdsp, verdict, agree, differ, instead }): Cell[] => [
    tdsp,
    [verdict, verdict === 'confirmed' ? 'green' : 'red'],
    `${withCommas(agree)} of ${withCommas(agree + differ)} agree`,
    differ > 0 ? `instead: ${listed(instead)}` : null,
  ]);
  await printTable(null, rows, '    ');
  if (setting) await say(`    Setting: ${JSON.stringify(setting)}`);
  if (note) await say(`    ${note}`);
}

async function printCounts(title: string, counts: readonly TdspCount[]): Promise<void> {
  await heading(counts.length > 0 ? title : `${title}: none`);
  const rows = counts.map(({ tdsp, found, count }) => [tdsp, found, withCommas(count)]);
  await printTable(null, rows, '  ');
}

async function printTimes({ times, sampledOneIn }: SurveyReport): Promise<void> {
  await heading(times.length > 0 ? 'Times taken' : 'Times taken: no request was found with its answer');
  const rows = times.map(({ id, tdsp, deadline, unit, count, late, median, percentile95, longest }) => [
    id.replace('deadlines.', ''),
    tdsp,
    deadline,
    ...[count, late, median, percentile95, longest].map(withCommas),
    unit,
  ]);
  const headings = ['Setting', 'TDSP', 'Deadline', 'Count', 'Late', 'Median', '95%', 'Longest', 'In'];
  await printTable(headings, rows, '  ');
  for (const [name, oneIn] of Object.entries(sampledOneIn)) {
    if (oneIn > 1) await say(`  To bound memory, one in ${withCommas(oneIn)} was matched of: ${name}.`);
  }
}

const verdictHeadings: Record<Verdict, string> = {
  contradicted: 'Contradicted',
  confirmed: 'Confirmed',
  notShown: 'Never shown',
};

async function printReport(report: SurveyReport): Promise<void> {
  const { sets, files, unreadableFiles, problems, assumptions, settings } = report;
  await say(`Surveyed ${count(sets, 'transaction set')} in ${count(files, 'file')}.`);
  if (unreadableFiles > 0) {
    await say(`Files or folders that could not be read: ${withCommas(unreadableFiles)}.`);
  }
  if (problems.length > 0) await say(`Problems, which "txset parse" explains: ${listed(problems)}.`);
  for (const [verdict, title] of Object.entries(verdictHeadings)) {
    const findings = assumptions.filter((finding) => finding.verdict === verdict);
    await heading(`${title}: ${findings.length} of ${assumptions.length} assumptions`);
    for (const finding of findings) await printFinding(finding);
  }
  await printCounts('Transaction sets', report.types);
  await printCounts('Unknown codes', report.unknownCodes);
  await printCounts('Unread segments', report.unreadSegments);
  await printTimes(report);
  if (Object.keys(settings).length === 0) return;
  await heading('Add these to your settings, and survey again');
  await say(JSON.stringify(settings));
}

async function survey(paths: string[], _: unknown, command: Command): Promise<void> {
  const context = new Context(command);
  const { Survey } = await import('../../survey/survey.js');
  const survey = new Survey(await settingsOf(context, command));
  const files = await findFiles(paths);
  const bar = new FileProgress(files.filter((file) => file !== null));
  for (const file of files) {
    try {
      if (file) await survey.read(bar.watch(file.open()), (sets) => bar.draw({ read: sets, done: sets }));
      else survey.countUnreadable();
    } catch (error) {
      if (!(error instanceof CannotRun)) throw error;
      survey.countUnreadable();
    }
  }
  bar.clear();
  const report = survey.conclude();
  await (context.json ? printJson(report) : printReport(report));
}

export function addSurvey(program: Command): void {
  program
    .command('survey')
    .description('hold your EDI against our assumptions, with no store and no private data in the output')
    .argument('<paths...>', 'files, folders, or - for standard input')
    .action(survey);
}
