import { expect, it } from 'vitest';
import { openStoreOf } from '../../src/book/store-handle.js';
import { blankRowOf } from '../../src/book/table.js';
import { premisesTable, talliesTable } from '../../src/book/tables.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { contentsOf, customer, esiId, fact, testBook, wholeFeed } from '../support/book.js';
import { deliver, tangledTraffic } from '../support/traffic.js';
import { bulkSuite } from './bulk-suite.js';
import { transferSuite } from './transfer-suite.js';
import { workSuite } from './work-suite.js';

const premise = (id, fields) => ({
  ...blankRowOf(premisesTable),
  id,
  rank: `r${id}`,
  hasExceptions: false,
  esiId: `E${id}`,
  power: 'on',
  isBooked: false,
  ...fields,
});
const entry = { meta: '{}', source: null, control: null, amends: null };
const idsOf = (rows) => rows.map(({ id }) => id).sort((a, b) => a - b);

/** What every store must do. `open` gives an empty one. */
export function storeSuite(open) {
  bulkSuite(open);
  transferSuite(open);
  workSuite(open);

  it('keeps any text in the journal, and finds it by key and by page', async () => {
    const driver = openStoreOf(open()).driver;
    const rows = await driver.write(async (writer) => {
      const ids = await writer.reserveIds(75);
      const added = ids.map((id, index) => ({
        id,
        type: index % 2 ? '997' : "6'50",
        text: `ST\0\x1c'); DROP TABLE journal; -- ñ😀${id}`,
        ...entry,
        learntAt: 1_770_000_000_000 + index,
      }));
      await writer.appendJournal(added);
      await writer.addLinks([...ids.map((id) => [`k${id}`, id]), ['both', ids[0]], ['both', ids[1]]]);
      return added;
    });
    await driver.read(async (reader) => {
      expect(await reader.journalPage(0, 100)).toEqual(rows);
      expect(await reader.journalPage(rows[1].id, 2)).toEqual([rows[2], rows[3]]);
      expect(idsOf(await reader.journalLinkedTo(['both', 'none']))).toEqual(idsOf(rows.slice(0, 2)));
      expect(idsOf(await reader.journalLinkedTo(rows.map(({ id }) => `k${id}`)))).toEqual(idsOf(rows));
    });
  });

  it('replaces, finds and removes the rows of a table', async () => {
    await openStoreOf(open()).driver.write(async (writer) => {
      const rows = [
        premise(1, { since: 5, switchHold: true }),
        premise(2, { since: 5 }),
        premise(3, { since: 7, power: 'off' }),
        premise(4),
      ];
      await writer.insert(premisesTable, rows);
      const changed = premise(2, { account: "it's" });
      await writer.update(premisesTable, [changed]);
      await writer.remove(premisesTable, 'id', [4]);
      const found = async (query) => idsOf(await writer.select(premisesTable, query));
      expect(await writer.select(premisesTable, { among: ['id', [2, 4]] })).toEqual([changed]);
      expect(await found({ where: { power: 'on', account: undefined } })).toEqual([1, 2]);
      expect(await found({ where: { switchHold: true } })).toEqual([1]);
      // A null is within no bounds.
      expect(await found({ where: { since: { atMost: 6 } } })).toEqual([1]);
      expect(await found({ where: { since: { above: 5 }, esiId: { endsWith: '3' } } })).toEqual([3]);
      expect(await found({ orderBy: ['rank', 'id'], after: ['r1', 1], limit: 1 })).toEqual([2]);
    });
  });

  it('commits all of a write or none of it', async () => {
    const driver = openStoreOf(open()).driver;
    const failing = driver.write(async (writer) => {
      const [id] = await writer.reserveIds(1);
      await writer.appendJournal([{ id, type: 'a', text: 'b', learntAt: 0, ...entry }]);
      await writer.addLinks([['key', id]]);
      await writer.insert(premisesTable, [premise(id)]);
      await writer.appendFeed(['[]']);
      await writer.addCounts(talliesTable, [{ day: '2026-03-02', status: 'pending', count: 1 }]);
      await writer.putOutbox([{ id, stage: 'queued', body: '{}' }]);
      await writer.setValue('name', 'value');
      throw new Error('Half way');
    });
    await expect(failing).rejects.toThrow('Half way');
    await driver.read(async (reader) => {
      const reads = [
        await reader.journalPage(0, 9),
        await reader.journalLinkedTo(['key']),
        await reader.select(premisesTable),
        await reader.feedAfter(0, 9),
        await reader.select(talliesTable),
        await reader.outbox('queued', 9),
      ];
      expect([reads.flat(), await reader.value('name')]).toEqual([[], null]);
    });
  });

  it('gives the same book as any other, before and after a rebuild', async () => {
    const [book, other] = [testBook({ store: open() }), testBook()];
    const items = tangledTraffic(7, 40);
    for (let from = 0; from < items.length; from += 45) {
      for (const one of [book, other]) await deliver(one, items.slice(from, from + 60));
    }
    expect(await book.at('2026-03-20').tick()).toBe(await other.at('2026-03-20').tick());
    const expected = await contentsOf(other);
    expect(await contentsOf(book)).toEqual(expected);
    expect((await wholeFeed(book)).length).toBe((await wholeFeed(other)).length);
    expect(await book.rebuild()).toMatchObject({ orders: expected.details.length, changes: 0 });
    expect(await contentsOf(book)).toEqual(expected);
  });

  it('takes a request through the outbox to its response', async () => {
    const book = testBook({ store: open() });
    await book.take(dnp('D1'), complete('D1'), fact('payment', '2026-03-02T11:00'));
    await book.reconnect({ esiId, idempotencyKey: "it's\0" });
    expect(await book.reconnect({ esiId, idempotencyKey: "it's\0" })).toMatchObject({ outcome: 'duplicate' });
    expect(await book.claimOutbox()).toEqual(await book.send());
    await book.take(complete('Q1'));
    expect(await book.premise(esiId)).toMatchObject({ disconnected: false, exceptions: [] });
  });

  it('takes calls that overlap', async () => {
    const book = testBook({ store: open() });
    const asked = Array.from({ length: 6 }, () =>
      book.disconnect({ ...customer, esiId, requestedDate: '2026-03-03' }),
    );
    const ingested = Array.from({ length: 6 }, () =>
      book.ingest(toEdi(dnp('D1', { esiId: '10443720000000002' }))),
    );
    expect((await Promise.all(asked)).filter(({ outcome }) => outcome === 'queued')).toHaveLength(1);
    expect((await Promise.all(ingested)).filter(({ applied }) => applied === 1)).toHaveLength(1);
  });
}
