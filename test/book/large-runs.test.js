import { describe, expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { replay } from '../../src/index.js';
import { complete, dnp, request, rnp, toEdi } from '../../src/testing/builders.js';
import { contentsOf, testBook, wholeFeed } from '../support/book.js';
import { deliver, tangledTraffic } from '../support/traffic.js';

it('marks history as backfill, and raises no alarm for a response that is further down the file', async () => {
  const book = testBook({ now: '2026-12-01' });
  const requests = Array.from({ length: 5000 }, (_, index) =>
    request('RD002', `F${index}`, { esiId: `104437200000${10_000 + index}` }),
  );
  await book.ingest(toEdi([...requests, ...requests.map((one) => complete(one))]), { backfill: true });
  const feed = await wholeFeed(book);
  expect(feed).toHaveLength(5000);
  expect(feed.filter(({ type, backfill }) => type !== 'status' || !backfill)).toEqual([]);
});

it('counts a parked response as applied if the same run releases it, however much later', async () => {
  const between = Array.from({ length: 5200 }, (_, index) => request('RD002', `F${index}`));
  const report = await testBook().ingest(toEdi([complete('D1'), complete('D2'), ...between, dnp('D1')]));
  expect(report).toMatchObject({ applied: 5202, parked: 1 });
});

describe('in tangled traffic', () => {
  const itemsOf = (traffic) => traffic.flatMap(({ edi, fact }) => fact ?? parseTransactions(edi));

  it('replay says what a book does', async () => {
    const traffic = tangledTraffic(7, 150);
    const book = testBook({ now: '2026-03-10T12:00' });
    await deliver(book, traffic);
    const replayed = replay(itemsOf(traffic), { now: '2026-03-10T12:00' });
    expect([replayed.orders, replayed.exceptions]).toEqual([await book.orders(), await book.exceptions()]);
    expect(replayed.premises).toEqual(
      expect.arrayContaining((await contentsOf(book)).premises.filter(Boolean)),
    );
  });

  it('power is owed just where an exception about it shows, once every deadline has passed', () => {
    const { premises } = replay(itemsOf(tangledTraffic(11, 3000)), { now: '2026-04-01' });
    const shows = ({ exceptions }) =>
      exceptions.some(({ kind }) => /^(stranded|reconnect|disconnectStillLive)/.test(kind));
    expect(premises.filter((premise) => premise.powerOwed !== shows(premise))).toEqual([]);
    expect(premises.filter(shows).length).toBeGreaterThan(300);
  });
});

it('stores a crowded premise in room that grows with its orders, and still resolves one exception there', async () => {
  const crowded = async (pairs) => {
    const book = testBook({ now: '2026-03-10' });
    await book.ingest(
      toEdi(Array.from({ length: pairs }, (_, n) => [dnp(`D${n}`), rnp(`R${n}`, `D${n}`)]).flat()),
    );
    let size = 0;
    await book.export((text) => (size += text.length));
    return { book, size };
  };
  const [small, large] = [await crowded(100), await crowded(400)];
  expect(large.size / small.size).toBeLessThan(4.2);

  await large.book.resolve((await large.book.exceptions({ kind: 'reconnectLate' })).at(-1).id, 'Calling');
  expect(await large.book.exceptions({ kind: 'reconnectLate' })).toHaveLength(399);
});
