// Holds the book's list against the truth, after every history of a world up to some length.
import { Desk } from './desk.js';
import { timeOf, withOneLost } from './world.js';

export const questions = {
  dark: 'In the dark, owed power and unlisted',
  guessed: 'The same, where an untimed cut followed its own reconnect that day',
  threatened: 'Owed power and unlisted, under a disconnect that nothing is stopping',
  protected: 'In the dark, protected and unlisted',
  held: 'Wrongly held and unlisted',
  alarm: 'False alarms',
  unserved: 'Paid or cut while protected, and left in the dark',
  unearned: 'Reconnects that nobody was owed',
};

/** Every history of at most `length` steps, with the kinds of exception that the book shows after it. */
export function* histories(rules, { answers, length, losesOne = false, desk = new Desk() }) {
  function* from(world, before, left) {
    const current = before.after(world.story);
    const kinds = current.exceptionsAt(timeOf(world)).map(({ kind }) => kind);
    yield { world, kinds, story: [...world.story, `${timeOf(world)} look`].join('; ') };
    for (const next of left > 0 ? rules.steps(world, kinds) : []) {
      for (const one of [next, ...(losesOne ? withOneLost(world, next) : [])]) {
        yield* from(one, current, left - 1);
      }
    }
  }
  for (const start of rules.starts(answers)) yield* from(start, desk, length);
}

export function note(findings, question, isRight, story) {
  const finding = (findings[question] ??= { cases: 0, failures: 0, shortest: null });
  finding.cases++;
  if (isRight) return;
  finding.failures++;
  if (story.length < (finding.shortest?.length ?? Infinity)) finding.shortest = story;
}

/** For each question, how many histories it applied to, how many failed it, and the shortest that did. */
export function judge(rules, options) {
  const findings = {};
  for (const { world, kinds, story } of histories(rules, options)) {
    if (options.losesOne && !world.hasLost) continue;
    for (const [question, isRight] of rules.verdicts(world, kinds)) note(findings, question, isRight, story);
  }
  return findings;
}
