import { expect, it } from 'vitest';
import { judgeAutomatic } from './automatic.js';

it.each([
  ['timed', 3],
  ['dated', 3],
])(
  'with %s answers and nobody acting, all who have earned power get it, and nobody else, in any history of %i steps',
  async (answers, length) => {
    const { unserved, unearned, dark } = await judgeAutomatic({ answers, length });
    expect([unserved.shortest, unearned.shortest, dark.shortest]).toEqual([null, null, null]);
  },
);

it('finds a book that does not act, by the shortest story', async () => {
  const { unserved } = await judgeAutomatic({ answers: 'timed', length: 2, automatic: {} });
  expect(unserved.shortest).toBe('02T08:20 DC001 D1; 02T08:40 payment; 02T09:00 D1 worked; 02T09:00 look');
});
