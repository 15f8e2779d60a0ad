import { describe, expect, it } from 'vitest';
import { holdWorld } from './hold-world.js';
import { judge } from './judge.js';
import { powerWorld } from './power-world.js';

/** The shortest story that fails each of some questions. Paste one into a table in test/rules/. */
const failuresIn = (findings, questions) => questions.flatMap((one) => findings[one].shortest ?? []);

export function judgeEveryHistory(steps) {
  describe.each([
    ['timed', steps],
    ['stamped', steps - 1],
    ['dated', steps],
  ])('with %s answers and nothing lost', (answers, length) => {
    const alarms = answers === 'timed' ? ['alarm'] : [];

    it(`nobody in the dark or under threat is unlisted, in any history of ${length} steps`, () => {
      const findings = judge(powerWorld, { answers, length });
      expect(failuresIn(findings, ['dark', 'threatened', 'protected', ...alarms])).toEqual([]);
    });

    it(`nobody who is wrongly held is unlisted, in any history of ${length + 2} steps`, () => {
      expect(failuresIn(judge(holdWorld, { answers, length: length + 2 }), ['held', ...alarms])).toEqual([]);
    });
  });
}
