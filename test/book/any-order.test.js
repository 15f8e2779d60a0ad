import fc from 'fast-check';
import { expect, it } from 'vitest';
import { contentsOf, testBook, wholeFeed } from '../support/book.js';
import { seeded } from '../support/random.js';
import { deliver, tangledTraffic } from '../support/traffic.js';

const numRuns = Number(process.env.TXSET_PROPERTY_RUNS ?? 250);
const times = ['2026-03-02T08:00', '2026-03-04T15:00', '2026-03-09T08:00', '2026-04-01T08:00'];

/** Any order, with any repeats, over any number of runs, with the clock anywhere and ticks in between. */
async function deliverAnyhow(items, seed) {
  const { shuffled, next, below, pick } = seeded(seed);
  const book = testBook();
  const queue = shuffled([...items, ...items.filter(() => next() < 0.3)]);
  while (queue.length > 0) {
    await deliver(book.at(pick(times)), queue.splice(0, 1 + below(6)));
    if (next() < 0.3) await book.tick();
  }
  return book;
}

it('ends in the same book whatever the order of arrival', async () => {
  const property = fc.asyncProperty(
    fc.nat(),
    fc.nat(),
    fc.constantFrom(...times),
    async (traffic, arrival, now) => {
      const items = tangledTraffic(traffic, 2);
      const inOrder = testBook();
      await deliver(inOrder, items);
      const anyhow = await deliverAnyhow(items, arrival);
      const expected = await contentsOf(inOrder.at(now));
      expect(await contentsOf(anyhow.at(now))).toEqual(expected);
      expect(await anyhow.rebuild()).toMatchObject({ changes: 0 });
      expect(await contentsOf(anyhow)).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 650, numRuns, endOnFailure: true });
});

it('has a feed from which a reader can work out the same book', async () => {
  const property = fc.asyncProperty(fc.nat(), fc.nat(), async (traffic, arrival) => {
    const book = (await deliverAnyhow(tangledTraffic(traffic, 2), arrival)).at(times.at(-1));
    await book.tick();
    const [statuses, off, open] = [{}, {}, {}];
    for (const change of await wholeFeed(book)) {
      if (change.type === 'status') {
        expect(change.from).toBe(statuses[change.reference] ?? null);
        statuses[change.reference] = change.to;
      }
      if (change.type === 'power') off[change.esiId] = change.disconnected;
      if (change.type === 'exception') {
        open[change.exception.id] = change.event === 'cleared' ? undefined : change.exception.severity;
      }
    }
    const { details, premises, exceptions } = await contentsOf(book);
    expect(statuses).toEqual(Object.fromEntries(details.map(({ reference, status }) => [reference, status])));
    expect(open).toEqual(Object.fromEntries(exceptions.map(({ id, severity }) => [id, severity])));
    for (const premise of premises.filter(Boolean)) {
      expect(off[premise.esiId] ?? false).toBe(premise.disconnected);
    }
  });
  await fc.assert(property, { seed: 650, numRuns, endOnFailure: true });
});
