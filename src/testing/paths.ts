import { historyPlots } from './history-plots.js';
import { allPlots, type Plot } from './plots.js';
import { registrationPlots } from './registration-plots.js';
import type { Script } from './script.js';
import type { ModelPath, ModelStep, PathOptions, Topic } from './types.js';

function pathOf(name: string, script: Script, steps: ModelStep[] = script.steps): ModelPath {
  return {
    name,
    topics: [...script.topics].sort(),
    steps: steps.map(({ at, story, edi, fact, expected }) => ({
      at,
      story,
      edi,
      ...(fact && { fact }),
      expected,
    })),
    transitions: [...new Set(script.transitions())],
  };
}

/** Everything arrives at the end, the last first. Only then is there anything to expect. */
function reversed(name: string, script: Script): ModelPath[] {
  const last = script.steps.at(-1);
  const deliveries = script.steps.filter(({ edi }) => edi !== null).reverse();
  if (!last || deliveries.length < 2) return [];
  script.topics.add('outOfOrder');
  const steps = deliveries.map((step, index) => ({
    ...step,
    at: last.at,
    expected: index === deliveries.length - 1 ? last.expected : null,
  }));
  return [pathOf(`${name}-reversed`, script, steps)];
}

/** Everything arrives a second time, as after an outage, and nothing may change. */
function repeated(name: string, script: Script): ModelPath[] {
  // A request that was unreadable and is sent again is a new try, and no mere repeat.
  if (script.topics.has('acknowledgements')) return [];
  script.topics.add('repeats');
  for (const step of [...script.steps]) script.repeat(step);
  return [pathOf(`${name}-repeated`, script)];
}

function generate(plots: readonly Plot[], serial: number): ModelPath[] {
  return plots.flatMap((plot) => [
    pathOf(plot.name, plot.write(++serial)),
    ...(plot.reachesNewState
      ? [...reversed(plot.name, plot.write(++serial)), ...repeated(plot.name, plot.write(++serial))]
      : []),
  ]);
}

export const topics: readonly Topic[] = [
  'purposes',
  'amendments',
  'switchHolds',
  'pairs',
  'deadlines',
  'acknowledgements',
  'conflicts',
  'outOfOrder',
  'repeats',
  'histories',
  'registrations',
];

let generated: ModelPath[] | undefined;
let generatedHistories: ModelPath[] | undefined;
let generatedRegistrations: ModelPath[] | undefined;
/** Each is above the serials of the paths before it. */
const [firstHistorySerial, firstRegistrationSerial] = [10_000, 20_000];

/** The kit's paths, generated from the machines. They are the same on every run. */
export function modelPaths({ without = [], histories, registrations }: PathOptions = {}): ModelPath[] {
  const unknown = [without].flat().find((topic) => !topics.includes(topic));
  if (unknown) throw new RangeError(`There is no topic "${unknown}". Use one of: ${topics.join(', ')}.`);
  generated ??= generate(allPlots(), 0);
  const all = [
    ...generated,
    ...(histories ? (generatedHistories ??= generate(historyPlots(), firstHistorySerial)) : []),
    ...(registrations
      ? (generatedRegistrations ??= generate(registrationPlots(), firstRegistrationSerial))
      : []),
  ];
  return structuredClone(all.filter((path) => !path.topics.some((topic) => without.includes(topic))));
}
