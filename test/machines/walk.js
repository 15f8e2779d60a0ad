import { expect, it } from 'vitest';
import { initialTransition, transition } from 'xstate';
import { leavesOf } from '../../src/machines/machine-state.js';

/** A machine's snapshot after some events, each written as `type` or `type:code`. */
export function after(machine, events, input) {
  let [snapshot] = initialTransition(machine, input);
  for (const word of events.split(' ').filter(Boolean)) {
    const [type, code] = word.split(':');
    [snapshot] = transition(machine, snapshot, { type, code });
  }
  return snapshot;
}

/**
 * One test for each row of a title that says why, some events, and what must then hold:
 * a state such as `duty.due`, a tag such as `#held`, or the lack of one as in `!#held`.
 */
export const walks = (machine, rows) =>
  it.each(rows)('%s', (_, events, claims) => {
    const { value, tags } = after(machine, events);
    const facts = [...leavesOf(value), ...[...tags].map((tag) => `#${tag}`)];
    const broken = claims
      .split(' ')
      .filter((claim) => (claim[0] === '!' ? facts.includes(claim.slice(1)) : !facts.includes(claim)));
    expect(broken, facts.join(' ')).toEqual([]);
  });
