import { TxsetError } from '../../book/errors.js';
import { readDate } from '../../edi/elements.js';
import { parseTransactions } from '../../edi/read.js';
import { formatForPeople, parseInstant, startOfDay } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { compareOrders } from '../disagreements.js';
import { populationDefaults, type RunOptions } from '../options.js';
import type { SimulationReport } from '../report.js';
import { timeOfStep } from '../scenario/check.js';
import { stagePremises, stageAtTdsp } from '../scenario/staging.js';
import type { Scenario } from '../scenario/types.js';
import { defaultSeed, trafficFileName, World } from '../world.js';
import { readBeliefs, readTurns, writeTurns, type NamedText, type Turn } from './history.js';

/** One exchange of files with a system that runs elsewhere. */
export interface TurnInput {
  /** What the last turn saved, if there was one. */
  history: NamedText | null;
  /** All that is in the system's outbox, new or not. */
  outbox: readonly NamedText[];
  /** Where to stop the clock. Null to go on until all work is done. */
  until: Instant | null;
  /** The TDSPs' side of a story. */
  scenario: Scenario | undefined;
  /** The system's list of its orders, to hold against the truth. */
  beliefs: NamedText | null;
}

/** When a file left, by its first GS, or else by its first BGN. */
function timeOfFile({ text }: NamedText): Instant | null {
  const first = parseTransactions(text).find(({ set }) => set);
  const group = first?.set?.group;
  const bgn = first?.set?.segments.find(([tag]) => tag === 'BGN');
  const [date, time] = group ? [group.date, group.time] : [bgn?.[3], bgn?.[4] || '0800'];
  return parseInstant(`${readDate(date ?? '')}T${time.slice(0, 2)}:${time.slice(2, 4)}`);
}

function stage(world: World, scenario: Scenario): void {
  const meterAt = stagePremises(world, scenario);
  for (const [index, step] of scenario.steps.entries()) {
    if (step.request ?? step.record ?? step.retract ?? step.lose ?? step.expect) {
      throw new TxsetError(
        'invalidArgument',
        `${scenario.name}: steps[${index}]: With folders, requests, facts and expectations are your own system's part. Keep only moratorium, obstacle and notice steps.`,
      );
    }
    world.agenda.at(timeOfStep(step), () => stageAtTdsp(world, step, meterAt));
  }
}

async function play(world: World, { until, files }: Turn): Promise<void> {
  const { agenda } = world;
  if (until !== null && until < agenda.now) {
    throw new TxsetError(
      'invalidArgument',
      `The simulation's clock is at ${formatForPeople(agenda.now)} already, and cannot go back. Give a later time.`,
    );
  }
  for (const file of files) {
    agenda.at(timeOfFile(file) ?? agenda.now, () => world.sendToTdsp(file.text, { file: file.name }));
  }
  await (until === null ? world.settle() : agenda.run(until));
}

/**
 * Plays the earlier turns again, which the seed makes exact, and then this one. So all that needs keeping
 * between runs is what came in.
 */
export async function takeTurn(
  input: TurnInput,
  options: Omit<RunOptions, 'system'>,
): Promise<{ report: SimulationReport; answers: NamedText[]; history: string }> {
  const { until, scenario } = input;
  const { onInterchange, seed = defaultSeed, ...rest } = options;
  const setup = JSON.stringify([seed, rest, scenario?.premises, scenario?.steps]);
  const beliefs = input.beliefs && readBeliefs(input.beliefs);
  const earlier = readTurns(input.history, setup);
  const seen = new Set(earlier.flatMap(({ files }) => files.map(({ text }) => text)));
  const turn: Turn = { until, files: input.outbox.filter(({ text }) => !seen.has(text)) };

  const first = earlier[0] ?? turn;
  const times = [...first.files.map(timeOfFile), ...(scenario?.steps.map(timeOfStep) ?? []), first.until];
  const start = times.reduce<number>((earliest, at) => Math.min(earliest, at ?? Infinity), Infinity);
  const world = new World(start === Infinity ? startOfDay(populationDefaults.start) : start, options);
  if (scenario) stage(world, scenario);
  const answers: NamedText[] = [];
  world.onArrival = ({ edi }) =>
    answers.push({ name: trafficFileName(answers.length + 1, 'tdsp'), text: edi });

  for (const past of earlier) await play(world, past);
  const [answered, reported] = [answers.length, world.intake.problems.length];
  await play(world, turn);
  const report = world.report(beliefs ? compareOrders(world.office, world.intake.turnedAway, beliefs) : []);
  // A first turn with no time in it must not set the clock.
  const turns = start === Infinity && earlier.length === 0 ? [] : [...earlier, turn];
  return {
    report: { ...report, problems: report.problems.slice(reported) },
    answers: answers.slice(answered),
    history: writeTurns(setup, turns),
  };
}
