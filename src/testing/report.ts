import { causesOf } from './causes.js';
import { optionalMethods, type Method } from './methods.js';
import { topics } from './topics.js';
import type { KitReport, ModelPath, Topic } from './types.js';
import { storyOf, type Walk } from './walk.js';

/** The methods of which one must be asked for a topic to have been checked. For the rest, `status` does. */
const showsTopic: Partial<Record<Topic, Method[]>> = {
  pairs: ['disconnected', 'stranded'],
  deadlines: ['overdue'],
  calendar: ['overdue'],
  histories: ['power', 'powerOwed', 'exceptions'],
};

/** The same for a transition. The first row that fits its name counts. */
const showsTransition: [RegExp, Method[]][] = [
  [/^owed:/, ['powerOwed', 'exceptions']],
  [/^pair:.*(stranded$|reconnect\.(rejected|unexecutable|cancelled))/, ['stranded', 'exceptions']],
  [/^pair:/, ['disconnected', 'power']],
  [/--deadline\.passed/, ['overdue']],
];

const anyOf = (methods: readonly Method[] | undefined, used: Set<Method>): boolean =>
  methods?.some((one) => used.has(one)) ?? true;

const methodsUsedIn = ({ path, asked }: Walk): Set<Method> =>
  new Set([
    ...asked.flat().map(({ method }) => method),
    ...(path.steps.slice(0, asked.length).some(({ fact }) => fact) ? (['record'] as const) : []),
  ]);

/** The methods that these paths have something for. */
function methodsWantedBy(paths: readonly ModelPath[]): string[] {
  const has = (topic: Topic): boolean => paths.some((path) => path.topics.includes(topic));
  return [
    'overdue',
    'disconnected',
    'stranded',
    ...(has('histories') ? ['record', 'power', 'powerOwed', 'exceptions'] : []),
  ];
}

/** What a run was asked to do. */
export interface Brief {
  /** The paths of every topic that was asked for, with those that were then left out. */
  all: readonly ModelPath[];
  known: readonly string[];
  /** Whether the summary names what was never asked for, too. */
  isOfEverything?: boolean;
}

export function reportOn(walks: readonly Walk[], { all, known, isOfEverything }: Brief): KitReport {
  const transitions = new Set(all.flatMap((path) => path.transitions));
  const [missed, checked] = [new Set(transitions), new Set<string>()];
  for (const walk of walks) {
    const used = methodsUsedIn(walk);
    for (const name of [...used, ...walk.path.topics.filter((topic) => anyOf(showsTopic[topic], used))]) {
      checked.add(name);
    }
    for (const transition of walk.faults.length === 0 ? walk.path.transitions : []) {
      if (anyOf(showsTransition.find(([pattern]) => pattern.test(transition))?.[1], used)) {
        missed.delete(transition);
      }
    }
  }
  const unchecked = [...optionalMethods, ...topics].filter((name) => !checked.has(name));
  const wanted = new Set([...methodsWantedBy(all), ...all.flatMap((path) => path.topics)]);
  const gaps = unchecked.filter((name) => isOfEverything || wanted.has(name));

  const failing = walks.filter(({ faults }) => faults.length > 0);
  const failed = failing
    .filter(({ path }) => !known.includes(path.name))
    .sort((a, b) => a.asked.length - b.asked.length);
  const knownFailures = failing.map(({ path }) => path.name).filter((name) => known.includes(name));
  const coverage = { covered: transitions.size - missed.size, total: transitions.size, missed: [...missed] };
  const summary = [
    `${walks.length - failing.length} of ${walks.length} paths pass, covering ${coverage.covered} of ${coverage.total} transitions.`,
    knownFailures.length > 0 && `Known to fail: ${knownFailures.length}.`,
    gaps.length > 0 && `Not checked: ${gaps.join(', ')}.`,
  ];
  return {
    paths: walks.length,
    failures: failed.map((walk) => ({
      path: walk.path.name,
      steps: walk.asked.length,
      story: storyOf(walk),
    })),
    causes: causesOf(failed, walks),
    knownFailures,
    unchecked,
    coverage,
    summary: summary.filter(Boolean).join(' '),
  };
}
