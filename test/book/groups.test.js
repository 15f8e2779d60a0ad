import { expect, it } from 'vitest';
import { Groups } from '../../src/book/groups.js';

function groupsOf(count) {
  const groups = new Groups();
  groups.add('997', '', '');
  for (let premise = 10_000 + count; premise > 10_000; premise--) {
    groups.add(premise, String(premise), `D${premise}`);
  }
  groups.add('answer', '10001', 'A1');
  return groups.sorted;
}

it('keeps a few premises in the order of their file', () => {
  expect(groupsOf(2)).toEqual([['997'], [10_002], [10_001, 'answer']]);
});

it('puts many in order of premise, and loses nothing that has none', () => {
  const sorted = groupsOf(3000);
  expect([sorted.length, sorted[0], sorted[1], sorted.at(-1)]).toEqual([
    3001,
    [10_001, 'answer'],
    [10_002],
    ['997'],
  ]);
});
