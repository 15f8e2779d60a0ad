import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { machines } from '../../src/machines/catalog.js';
import { outcomeOf } from './walk.js';

// Programs run the machines by themselves, and rely on the names of their events, states and tags.
it.each(Object.keys(machines))('%s ends each of its walks where it should', (name) => {
  for (const line of readFileSync(`test/machines/walks/${name}.txt`, 'utf8').trim().split('\n')) {
    const [walk] = line.split(' → ');
    expect(`${walk} → ${outcomeOf(machines[name], walk)}`).toBe(line);
  }
});
