import { instance } from '@viz-js/viz';
import { expect, it } from 'vitest';
import { chartOf } from '../../src/machines/chart.js';
import { toDot } from '../../src/machines/diagrams.js';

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
