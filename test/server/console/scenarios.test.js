import { expect, it } from 'vitest';
import { runScenario, shippedScenarios } from '../../../src/simulator/index.js';
import { consoleWith } from './support.js';

const site = await consoleWith([], { book: () => Promise.reject(new Error("The user's book was opened.")) });

it.each(await shippedScenarios())('lists $name, and shows each of its steps', async (scenario) => {
  const { timeline } = await runScenario(scenario);
  const path = `/scenarios/${scenario.name}`;

  expect((await site.get('/scenarios')).html).toContain(`href="${path}"`);
  for (let step = 1; step <= timeline.length; step++) {
    const { words } = await site.get(`${path}?step=${step}`);

    expect(words).toContain(`Step ${step} of ${timeline.length}`);
    expect(words.includes('EDI of this step')).toBe(timeline[step - 1].edi !== null);
    expect(words).not.toContain('Unmatched');
  }
});

it('shows only what the retailer knows by then', async () => {
  expect((await site.get('/scenarios/cancel-accepted')).words).toContain('Now in Waiting for an answer');
  expect((await site.get('/scenarios/cancel-accepted?step=99')).words).toContain('Now in Cancelled: Closed');
});

it('gives 404 for a scenario that is not shipped', async () => {
  expect((await site.get('/scenarios/..%2Fpackage')).status).toBe(404);
});
