import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { premise } from '../../src/index.js';
import { outcomeOf } from './walk.js';

// The walks were recorded from 1.1.0, since the promise is that it goes on doing just what it did there.
it('premise ends each walk where its release did', () => {
  for (const line of readFileSync('test/deprecated/released-walks.txt', 'utf8').trim().split('\n')) {
    const [walk] = line.split(' → ');
    expect(`${walk} → ${outcomeOf(premise, walk)}`).toBe(line);
  }
});
