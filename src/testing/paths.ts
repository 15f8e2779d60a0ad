import { cached } from '../market/dates.js';
import { isDuns } from '../market/tdsps.js';
import { calendarPlots } from './calendar-plots.js';
import { envelopePaths } from './envelope-paths.js';
import { historyPlots } from './history-plots.js';
import { allPlots, type Plot } from './plots.js';
import { interchangeOf } from './post.js';
import { registrationPlots } from './registration-plots.js';
import type { Script } from './script.js';
import { optionalTopics, topics, type OptionalTopic } from './topics.js';
import type { Addressing, ModelPath, PathOptions } from './types.js';

function pathOf(name: string, script: Script, addressing: Addressing): ModelPath {
  return {
    name,
    topics: [...script.topics].sort(),
    steps: script.steps.map(({ at, story, parcel, fact, expected }) => ({
      at,
      story,
      edi: parcel && interchangeOf([parcel], at, addressing),
      ...(fact && { fact }),
      expected,
    })),
    transitions: [...new Set(script.transitions())],
  };
}

/** Everything arrives at the end, the last first. Only then is there anything to expect. */
function reversed(name: string, script: Script, addressing: Addressing): ModelPath[] {
  script.topics.add('outOfOrder');
  const path = pathOf(`${name}-reversed`, script, addressing);
  const last = path.steps.at(-1);
  const deliveries = path.steps.filter(({ edi }) => edi !== null).reverse();
  if (!last || deliveries.length < 2) return [];
  const steps = deliveries.map((step, index) => ({
    ...step,
    at: last.at,
    expected: index === deliveries.length - 1 ? last.expected : null,
  }));
  return [{ ...path, steps }];
}

/** Everything arrives a second time, as after an outage, and nothing may change. */
function repeated(name: string, script: Script, addressing: Addressing): ModelPath[] {
  // A request that was unreadable and is sent again is a new try, and no mere repeat.
  if (script.topics.has('acknowledgements')) return [];
  script.topics.add('repeats');
  for (const step of [...script.steps]) script.repeat(step);
  return [pathOf(`${name}-repeated`, script, addressing)];
}

function generate(plots: readonly Plot[], serial: number, addressing: Addressing): ModelPath[] {
  return plots.flatMap(({ name, write, reachesNewState }) => [
    pathOf(name, write(++serial), addressing),
    ...(reachesNewState
      ? [reversed, repeated].flatMap((vary) => vary(name, write(++serial), addressing))
      : []),
  ]);
}

type Family = OptionalTopic | 'usual';

const plotMakers = {
  usual: allPlots,
  histories: historyPlots,
  registrations: registrationPlots,
  envelopes: allPlots,
  calendar: calendarPlots,
};
const plotsOf = cached((family: Family) => plotMakers[family]());
/** Each is above the serials of the paths before it. */
const firstSerials: Record<Family, number> = {
  usual: 0,
  histories: 10_000,
  registrations: 20_000,
  envelopes: 30_000,
  calendar: 40_000,
};

const pathsFor = cached((addressing: string) =>
  cached((family: Family) =>
    (family === 'envelopes' ? envelopePaths : generate)(
      plotsOf(family),
      firstSerials[family],
      JSON.parse(addressing) as Addressing,
    ),
  ),
);

/** The kit's paths, generated from the machines. They are the same on every run. */
export function modelPaths(options: PathOptions = {}): ModelPath[] {
  const { without = [], duns, test, layout } = options;
  const unknown = [without].flat().find((topic) => !topics.includes(topic));
  if (unknown) throw new RangeError(`There is no topic "${unknown}". Use one of: ${topics.join(', ')}.`);
  if (duns !== undefined && !isDuns(duns)) {
    throw new RangeError('"duns" must be text: nine digits, or nine and a four-character suffix.');
  }
  const families: Family[] = ['usual', ...optionalTopics.filter((topic) => options[topic])];
  const all = families.flatMap((family) => pathsFor(JSON.stringify({ duns, test, layout }))(family));
  return structuredClone(all.filter((path) => !path.topics.some((topic) => without.includes(topic))));
}
