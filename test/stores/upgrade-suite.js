import { describe, expect, it } from 'vitest';
import { contentsOf, customer, testBook, wholeFeed } from '../support/book.js';
import { beforeBulkWrites } from '../support/bulk-writes.js';
import { dieAt, driverOf } from './bulk-suite.js';
import { expectFormatOne, formatOneNow as now } from './format-1.js';

/** @param oldBook - Makes a book of format 1, and gives a function that opens a store on it. */
export function upgradeSuite(oldBook) {
  describe('a book of format 1', () => {
    it('opens whole', async () => expectFormatOne((await oldBook())()));

    it('is upgraded once, when many workers start together', async () => {
      const [alone, open] = [testBook({ store: (await oldBook())(), now }), await oldBook()];
      const lists = await Promise.all(
        Array.from({ length: 6 }, () => testBook({ store: open(), now }).exceptions()),
      );
      expect(lists).toEqual(Array(6).fill(await alone.exceptions()));
      expect(await wholeFeed(testBook({ store: open(), now }))).toEqual(await wholeFeed(alone));
    });

    it.each([1, 3, 5])('opens whole after an upgrade was killed at step %i', async (step) => {
      const open = await oldBook();
      const store = open();
      beforeBulkWrites(driverOf(store), dieAt(step));
      await expect(testBook({ store, now }).orders()).rejects.toThrow('Killed');
      await expectFormatOne(open());
    });

    it('lists its invoices as soon as it is opened, though it is large and kept no table of them', async () => {
      const upgraded = await testBook({ store: (await oldBook())(), now }).invoices();
      expect(upgraded).not.toEqual([]);
      for (const list of [(book) => book.invoices(), async (book) => (await book.page('invoices')).items]) {
        const store = (await oldBook())();
        const driver = driverOf(store);
        // A book that has used so many ids is taken to be large.
        await driver.write((writer) => writer.skipIds(5000), { exclusive: true });
        beforeBulkWrites(driver, () => {});
        expect(await list(testBook({ store, now }))).toEqual(upgraded);
      }
    });

    it('takes a payment and a reconnect before the upgrade has run, but no disconnect', async () => {
      const [upgraded, store] = [
        testBook({ store: (await oldBook())(), now, newReference: () => 'N1' }),
        (await oldBook())(),
      ];
      const book = testBook({ store, now, newReference: () => 'N1' });
      const off = await upgraded.premises({ power: 'off' });
      const revive = beforeBulkWrites(driverOf(store), () => Promise.reject(new Error('It had to wait')));
      for (const [index, { esiId }] of off.entries()) {
        const act = async (one) => [
          await one.record({ kind: 'payment', esiId, at: now }),
          await one.reconnect({ esiId, newReference: `N${index}` }),
        ];
        expect(await act(book)).toEqual(await act(upgraded));
      }
      await expect(book.disconnect({ ...customer, esiId: off[0].esiId })).rejects.toThrow('It had to wait');
      revive();
      expect(await contentsOf(book)).toEqual(await contentsOf(upgraded));
      expect((await book.orders()).filter(({ reference }) => /^N\d/.test(reference)).length).toBeGreaterThan(
        1,
      );
    });
  });
}
