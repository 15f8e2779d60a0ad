import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { checkOptions } from '../../book/arguments.js';
import { parseSettings } from '../../book/settings.js';
import { inPackage } from '../package-folder.js';
import { defaultRates, type Rates } from '../population/stories.js';
import { simulatedSettings } from '../retailer.js';
import { estimate } from './estimate.js';
import { compareOptionsSchema, withDefaults } from './options.js';
import { runTrial, type Figures, type Trial } from './trial.js';
import type { CompareOptions, Comparison, Estimate, Measures } from './types.js';
import { measureNames } from './wording.js';

/** Runs trials, each in the first thread that is free. */
async function runAll(
  trials: readonly Trial[],
  cores: number,
  onDone: (done: number) => unknown,
): Promise<Figures[]> {
  const threads = Math.min(cores, trials.length);
  const workers =
    threads < 2
      ? []
      : Array.from(
          { length: threads },
          () => new Worker(inPackage('dist/simulator/comparison/worker.js'), { execArgv: [] }),
        );
  const inThread =
    (worker: Worker) =>
    async (trial: Trial): Promise<Figures> => {
      worker.postMessage(trial);
      return (await once(worker, 'message'))[0] as Figures;
    };
  const [figures, waiting] = [[] as Figures[], trials.entries()];
  let done = 0;
  try {
    await Promise.all(
      (workers.length > 0 ? workers.map(inThread) : [runTrial]).map(async (run) => {
        for (const [index, trial] of waiting) {
          figures[index] = await run(trial);
          await onDone(++done);
        }
      }),
    );
    return figures;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

const eachMeasure = (estimateOf: (name: keyof Measures) => Estimate): Measures =>
  Object.fromEntries(measureNames.map((name) => [name, estimateOf(name)])) as Record<
    keyof Measures,
    Estimate
  >;

/** With fewer, one customer can decide a verdict, and a rare case may not come up at all. */
const enoughPayments = 100;

function notesOn(given: Partial<Rates> = {}, seeds: number, payments: number): string[] {
  const madeUp = (Object.keys(defaultRates) as (keyof Rates)[]).filter((name) => given[name] === undefined);
  return [
    ...(payments < enoughPayments
      ? [
          `A run has only about ${Math.round(payments)} payments, which is too few to trust any verdict. Give more "premises".`,
        ]
      : []),
    ...(madeUp.length > 0
      ? [`These rates are defaults, which are made up: ${madeUp.join(', ')}. Give your own under "rates".`]
      : []),
    "The TDSPs' fees and their crews' times are made up, so trust a difference more than a total.",
    seeds > 1
      ? 'Each interval is 95%, over the seeds. It is blank where every seed gave the same.'
      : 'One seed gives no interval, so no difference can be told from noise.',
  ];
}

/**
 * Runs each policy against the same customers, crews and weather, and says how they differ.
 * @throws TxsetError if an option is misspelt or has a bad value.
 */
export async function compare(options: CompareOptions): Promise<Comparison> {
  checkOptions(options, compareOptionsSchema);
  const {
    premises,
    days,
    start,
    seeds,
    policies,
    cores = availableParallelism(),
  } = compareOptionsSchema.parse(options);
  const common = { premises, days, start, rates: withDefaults(options.rates) };
  const settings = parseSettings(simulatedSettings(options.settings));
  const trials = Object.values(policies).flatMap((policy) =>
    Array.from({ length: seeds }, (_, index) => ({ ...common, settings, policy, seed: index + 1 })),
  );
  const figures = await runAll(trials, cores, (done) => options.onProgress?.({ done, total: trials.length }));
  const results = Object.keys(policies).map((name, index) => {
    const own = figures.slice(index * seeds, (index + 1) * seeds);
    const lessFirst = (measure: keyof Measures): number[] =>
      own.map((one, seed) => one[measure] - (figures[seed] as Figures)[measure]);
    return {
      name,
      measures: eachMeasure((measure) =>
        estimate(
          own.map((one) => one[measure]),
          0,
        ),
      ),
      difference: index === 0 ? null : eachMeasure((measure) => estimate(lessFirst(measure))),
    };
  });
  return {
    ...common,
    seeds,
    policies: results,
    notes: notesOn(options.rates, seeds, results[0]?.measures.payments.mean ?? 0),
  };
}
