import { readFileSync } from 'node:fs';
import { instance } from '@viz-js/viz';
import { expect, it } from 'vitest';
import { chartOf } from '../../src/machines/chart.js';
import { toDot, toMermaid } from '../../src/machines/diagrams.js';

it.each(['premise', 'service'])('frames the regions of %s, each below the last', async (machine) => {
  const { objects } = (await instance()).renderJSON(toDot(machine));
  const regions = chartOf(machine).root.children.map(({ path }) =>
    objects.find(({ name }) => name === `cluster_${path}`),
  );
  const boxes = regions.map(({ bb }) => bb.split(',').map(Number));

  expect(boxes.length).toBeGreaterThan(1);
  for (const [index, [, , , top]] of boxes.slice(1).entries()) {
    const [, bottomOfLast] = boxes[index];
    expect(top).toBeLessThanOrEqual(bottomOfLast);
  }
});

const plainWords = { state: ({ name }) => name.toUpperCase(), transition: ({ event }) => event ?? 'at once' };

// A drawing can only be judged by eye. After a change, look at it, and then replace its file.
it.each([
  ['switchHold.mmd', () => toMermaid('switchHold')],
  ['nonPayDisconnect.mmd', () => toMermaid('nonPayDisconnect')],
  ['hold.mmd', () => toMermaid('hold')],
  ['switchHold.dot', () => toDot('switchHold')],
  ['hold.dot', () => toDot('hold')],
  ['premise-owed.dot', () => toDot('premise', undefined, 'owed')],
  ['service-customer.dot', () => toDot('service', plainWords, 'customer')],
])('draws %s', (file, draw) => expect(draw()).toBe(readFileSync(`test/machines/drawings/${file}`, 'utf8')));
