// See README.md for how a story is written.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { tdsps } from '../support/book.js';
import { readSteps } from './steps.js';
import { played, replayed, viewsOfBook, viewsOfState } from './views.js';

const views = { ...viewsOfState, ...viewsOfBook };

async function check(told, lines) {
  const [, tdsp = 'Oncor', text] = /^(?:At (\w+): )?(.*)/.exec(told);
  const steps = readSteps(text, tdsps[tdsp]);
  const names = [...new Set(lines.map((line) => line.split(':')[0]))];
  const needsBook = steps.some(({ call }) => call) || names.some((name) => name in viewsOfBook);
  const state = needsBook ? await played(steps, tdsps[tdsp].esiId) : replayed(steps);
  const seen = names.flatMap((name) => {
    const shown = views[name](state);
    return (shown.length > 0 ? shown : ['none']).map((line) => `${name}: ${line}`);
  });
  expect(seen).toEqual(lines);
}

for (const file of readdirSync('test/stories').filter((name) => name.endsWith('.txt'))) {
  describe(file, () => {
    for (const story of readFileSync(`test/stories/${file}`, 'utf8').trim().split('\n\n')) {
      const [told, ...lines] = story.split('\n  ');
      it(told, () => check(told, lines));
    }
  });
}
