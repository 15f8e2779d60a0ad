import type { FailureCause } from './types.js';
import { storyOf, type Question, type Walk } from './walk.js';

/** What is true of a path at a step that was checked, each in words that fit other paths too. */
type Traits = Set<string>;

interface Failure {
  walk: Walk;
  traits: Traits;
}

const withoutReferences = (story: string): string => story.replace(/([A-Z]+)\d+N\d+|\b\d{3,}\b/g, '$1');

function traitsAt(
  { path: { name, steps, topics } }: Walk,
  index: number,
  questions: readonly Question[],
): Traits {
  const told = steps.slice(0, index + 1).map(({ story }) => withoutReferences(story).split(/(?<=\.) /));
  const [family, occasion] = name.split('-');
  return new Set([
    ...(family === 'calendar' ? [`occasion ${occasion}`] : []),
    ...topics.map((topic) => `topic ${topic}`),
    ...told.flat().flatMap((sentence) => [sentence, sentence.split(/[:,]/)[0] ?? '']),
    ...(told.at(-1) ?? []).map((sentence) => `last ${sentence}`),
    ...questions.flatMap(({ method, expected }) => [`asked ${method}`, `asked ${method} ${expected}`]),
  ]);
}

/** By trait, the steps that have it and passed. */
function passesIn(walks: readonly Walk[]): Map<string, Traits[]> {
  const passes = new Map<string, Traits[]>();
  for (const walk of walks) {
    for (const [index, questions] of walk.asked.slice(0, walk.faults.length > 0 ? -1 : undefined).entries()) {
      const traits = questions.length > 0 ? traitsAt(walk, index, questions) : new Set<string>();
      for (const trait of traits) if (!passes.get(trait)?.push(traits)) passes.set(trait, [traits]);
    }
  }
  return passes;
}

/** The failures that share with the first the one or two traits which best tell failing from passing. */
function alike(failures: readonly Failure[], passes: Map<string, Traits[]>): Failure[] {
  const traits = [...(failures[0]?.traits ?? [])];
  let best = { score: 0, sharing: failures.slice(0, 1) };
  for (const [index, one] of traits.entries()) {
    const withOne = failures.filter((failure) => failure.traits.has(one));
    for (const other of traits.slice(index)) {
      const sharing = withOne.filter((failure) => failure.traits.has(other));
      if (sharing.length <= best.score) continue;
      const passing = (passes.get(one) ?? []).filter((step) => step.has(other)).length;
      const score = sharing.length * (sharing.length / (sharing.length + passing)) ** 2;
      if (score > best.score) best = { score, sharing };
    }
  }
  return best.sharing;
}

const settingOf = ({ path }: Walk): string =>
  path.topics.filter((topic) => ['envelopes', 'calendar', 'outOfOrder', 'repeats'].includes(topic)).join();
const lastStepOf = ({ path, asked }: Walk): string =>
  withoutReferences(path.steps[asked.length - 1]?.story ?? '').replace(/(?<=answers )(?!CX|CH)\w+/, '');

/** One bug is often reached in several ways. It then shows in the same way, or after the same step. */
const seemAlike = ({ walk: a }: Failure, { walk: b }: Failure): boolean =>
  settingOf(a) === settingOf(b) &&
  (a.faults[0]?.symptom === b.faults[0]?.symptom || (settingOf(a) === '' && lastStepOf(a) === lastStepOf(b)));

function causeOf(group: readonly Failure[], number: number, count: number): FailureCause {
  const { walk } = group[0] as Failure;
  const summary = `${walk.faults[0]?.symptom} ${group.length === 1 ? 'One path fails' : `${group.length} paths fail`} in this way.`;
  const remark = `That is likely cause ${number} of ${count}, and accounts for ${group.length} of the failures.`;
  return {
    summary,
    path: walk.path.name,
    steps: walk.asked.length,
    story: storyOf(walk, [remark]),
    paths: group.map((one) => one.walk.path.name),
  };
}

/**
 * Groups failures by what they have in common and the passing steps lack. It is a guess: the kit cannot see the code.
 * @param failed - The shortest first.
 */
export function causesOf(failed: readonly Walk[], all: readonly Walk[]): FailureCause[] {
  if (failed.length === 0) return [];
  const passes = passesIn(all);
  const groups: Failure[][] = [];
  let left = failed.map((walk) => ({
    walk,
    traits: traitsAt(
      walk,
      walk.asked.length - 1,
      walk.faults.flatMap(({ question }) => question ?? []),
    ),
  }));
  while (left.length > 0) {
    const group = alike(left, passes);
    const earlier = groups.find((one) => one.some((failure) => seemAlike(failure, group[0] as Failure)));
    if (earlier) earlier.push(...group);
    else groups.push(group);
    const taken = new Set(group);
    left = left.filter((failure) => !taken.has(failure));
  }
  return groups.map((group, index) => causeOf(group, index + 1, groups.length));
}
