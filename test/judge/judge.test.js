import { describe, expect, it } from 'vitest';
import { played } from '../support/story.js';
import { judgeEveryHistory } from './every-history.js';
import { holdWorld } from './hold-world.js';
import { histories, judge } from './judge.js';
import { powerWorld } from './power-world.js';

judgeEveryHistory(4);

describe('the judge', () => {
  const alwaysShowing = (...kinds) => ({
    after: () => alwaysShowing(...kinds),
    exceptionsAt: () => kinds.map((kind) => ({ kind })),
  });
  const options = { answers: 'timed', length: 3 };

  it('finds a book that lists nobody, by the shortest story', () => {
    const desk = alwaysShowing();
    expect(judge(powerWorld, { ...options, desk }).dark.shortest).toBe(
      '02T08:20 DC001 D1; 02T08:40 D1 worked; 02T09:00 payment; 02T09:00 look',
    );
    expect(judge(holdWorld, { ...options, desk }).held.failures).toBeGreaterThan(0);
  });

  it('finds a book that lists everybody', () => {
    const desk = alwaysShowing('stranded', 'holdRemovalDue');
    for (const world of [powerWorld, holdWorld]) {
      expect(judge(world, { ...options, desk }).alarm.shortest).toBe('02T08:00 look');
    }
  });

  it('tells stories that give a real book the same exceptions', async () => {
    const withOperators = [...histories(powerWorld, { answers: 'stamped', length: 4 })].filter(({ story }) =>
      /resolve|retract/.test(story),
    );
    expect(withOperators.length).toBeGreaterThan(100);
    for (const { story, kinds } of withOperators) {
      const { premise } = await played(story);
      expect(
        premise.exceptions.map(({ kind }) => kind),
        story,
      ).toEqual(kinds);
    }
  });
});
