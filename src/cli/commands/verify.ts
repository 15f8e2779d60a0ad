import { writeFile } from 'node:fs/promises';
import { Option, type Command } from 'commander';
import { checkChoice } from '../../book/arguments.js';
import { CannotRun, withFile } from '../../files/errors.js';
import { nearMiss } from '../../rules/input/validation.js';
import type * as Kit from '../../testing/for-command.js';
import { BackEndLost } from '../../testing/methods.js';
import { topics } from '../../testing/topics.js';
import type { KitReport, ModelPath, PathOptions, Topic } from '../../testing/types.js';
import type { Walk } from '../../testing/walk.js';
import { Context } from '../context.js';
import { wholeNumber } from '../options.js';
import { Progress } from '../progress.js';
import { count, noteRefusal, printJson, report, say } from '../terminal.js';
import { BackEndProcess } from '../verify/back-end-process.js';
import { junitOf } from '../verify/junit.js';
import { knownFileOf, readKnown } from '../verify/known.js';
import { RemoteAdapter } from '../verify/remote-adapter.js';

interface Flags {
  exec: string;
  without?: Topic[];
  path?: string[];
  known?: string;
  writeKnown?: string;
  junit?: string;
  production?: boolean;
  timeout: number;
}

interface Run {
  all: ModelPath[];
  walks: Walk[];
  /** What cut it short, if anything did. */
  loss: string | null;
}

/** Asks, about a premise that no path has, for the two methods without which a topic cannot be taken. */
async function topicsFor(
  remote: RemoteAdapter,
  kit: typeof Kit,
  { without = [] }: Flags,
): Promise<PathOptions> {
  const { esiId, date } = kit.defaults;
  const at = `${date}T08:00:00-06:00`;
  await remote.reset();
  await remote.has('setTime', new Date(at));
  return {
    histories: !without.includes('histories') && (await remote.has('record', { kind: 'payment', esiId, at })),
    registrations:
      !without.includes('registrations') && (await remote.has('registrationStatus', 'NONE', esiId)),
    envelopes: true,
    calendar: true,
  };
}

function choose(all: readonly ModelPath[], { without = [], path: names }: Flags): ModelPath[] {
  const left = all.filter((path) => !path.topics.some((topic) => without.includes(topic)));
  return (names ?? left.map(({ name }) => name)).map((name) => {
    const path = left.find((one) => one.name === name);
    if (path) return path;
    const near = nearMiss(
      name,
      left.map((one) => one.name),
    );
    throw new CannotRun(
      `--path: the topics of this run have no path "${name}". ${near ? `Did you mean "${near}"?` : 'Copy a name from a failure.'}`,
    );
  });
}

async function drive(kit: typeof Kit, addressing: PathOptions, flags: Flags): Promise<Run> {
  const backEnd = new BackEndProcess(flags.exec, flags.timeout);
  const [remote, progress] = [new RemoteAdapter(backEnd), new Progress()];
  const run: Run = { all: [], walks: [], loss: null };
  let place = 'Before the first path';
  try {
    run.all = kit.modelPaths({ ...addressing, ...(await topicsFor(remote, kit, flags)) });
    const paths = choose(run.all, flags);
    for (const path of paths) {
      place = `In path ${path.name}`;
      run.walks.push(await kit.walk(path, () => remote.reset()));
      progress.show(run.walks.length / paths.length, `${run.walks.length} of ${count(paths.length, 'path')}`);
    }
  } catch (error) {
    if (!(error instanceof BackEndLost)) throw error;
    run.loss = `${place}, at "${remote.lastMethod}": ${error.message}`;
  } finally {
    progress.clear();
    await backEnd.stop();
  }
  return run;
}

async function printReport(
  { causes, summary }: KitReport,
  stories: readonly string[],
  isWhole: boolean,
): Promise<void> {
  for (const story of stories) for (const line of [...story.split(/\r?\n/), '']) await say(line);
  if (isWhole && causes[0]) await say(`To take one again and see its EDI, add --path ${causes[0].path}`);
  await say(summary, causes.length > 0 ? 'red' : 'green');
}

async function verify(flags: Flags, command: Command): Promise<void> {
  const context = new Context(command);
  for (const topic of flags.without ?? []) checkChoice('topic', topic, topics);
  if (context.fixedTime) report('warning', 'Each path has its own times, so --now is not used.');
  const { retailer, layout } = await context.settings();
  const known = flags.known === undefined ? [] : await readKnown(flags.known);
  const save = (file: string, text: string): Promise<void> => withFile(file, () => writeFile(file, text));
  // An earlier run's file must not stand for this one.
  if (flags.junit !== undefined) await save(flags.junit, '');

  const kit = await import('../../testing/for-command.js');
  const { all, walks, loss } = await drive(
    kit,
    { duns: retailer?.duns, layout, test: !flags.production },
    flags,
  );
  const result = kit.reportOn(walks, { all, known, isOfEverything: true });
  if (flags.junit !== undefined) await save(flags.junit, junitOf(walks, result, loss));
  if (loss !== null) throw new CannotRun(loss);
  if (flags.writeKnown !== undefined) await save(flags.writeKnown, knownFileOf(result.causes));

  const isWhole = flags.path === undefined;
  // A path that was left out may well fail still.
  const isJudged = (name: string): boolean => !flags.without || walks.some(({ path }) => path.name === name);
  const stale = isWhole ? known.filter((name) => isJudged(name) && !result.knownFailures.includes(name)) : [];
  if (stale.length > 0) {
    report(
      'warning',
      `${flags.known} lists ${count(stale.length, 'path')} that passed or that this run does not have, such as ${stale[0]}. Take them out.`,
    );
  }
  if (result.failures.length > 0) noteRefusal();
  if (context.json) return printJson(result);
  const stories = isWhole
    ? result.causes.map(({ story }) => story.split(`\n\n${kit.ediHeading}`)[0] ?? story)
    : result.failures.map(({ story }) => story);
  await printReport(result, stories, isWhole);
}

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description('run the model-based test suite against a back end in any language')
    .requiredOption('--exec <command>', 'starts the back end, which answers each line of JSON with one')
    .option('--without <topics...>', 'leave out paths on these topics, such as conflicts or acknowledgements')
    .option('--path <names...>', 'take only these paths, and show their EDI')
    .option('--known <file>', 'do not fail for the paths that this file names, one to a line')
    .addOption(
      new Option('--write-known <file>', 'write such a file, of all that fails now').conflicts([
        'known',
        'path',
      ]),
    )
    .option('--junit <file>', 'write JUnit XML')
    .option('--production', 'mark the interchanges P, for a back end that refuses tests')
    .option('--timeout <seconds>', 'how long to wait for each answer', wholeNumber(1, 3600), 15)
    .action(verify);
}
