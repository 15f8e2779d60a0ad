import { initialTransition, transition } from 'xstate';
import { leavesOf } from '../../src/machines/machine-state.js';

/** Reads `type` or `type(flag,name=value)`. */
function readWord(word) {
  const [type, details] = word.split(/[()]/);
  const values = (details?.split(',') ?? []).map((detail) => {
    const [name, value = true] = detail.split('=');
    return [name, value === 'false' ? false : value];
  });
  return { type, ...Object.fromEntries(values) };
}

/**
 * Where some events leave a machine: the states that it was not in at the start, its tags, and whether it
 * dropped the last event. The first word is `start`, with the machine's input if it has any.
 */
export function outcomeOf(machine, walk) {
  const [{ type, ...input }, ...events] = walk.split(' ').map(readWord);
  let [snapshot] = initialTransition(machine, Object.keys(input).length > 0 ? input : undefined);
  const first = events.length > 0 ? leavesOf(snapshot.value) : [];
  let wasTaken = true;
  for (const event of events) {
    wasTaken = snapshot.can(event);
    [snapshot] = transition(machine, snapshot, event);
  }
  const states = leavesOf(snapshot.value).filter((leaf) => !first.includes(leaf));
  const tags = [...snapshot.tags].sort().map((tag) => `#${tag}`);
  return [
    ...(states.length > 0 ? states : ['as at the start']),
    ...tags,
    ...(wasTaken ? [] : ['(dropped)']),
  ].join(' ');
}
