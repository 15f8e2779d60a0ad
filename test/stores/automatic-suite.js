import { describe, expect, it } from 'vitest';
import { createOrderBook } from '../../src/index.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { fact, retailer } from '../support/book.js';
import { driverOf } from './bulk-suite.js';

const premises = Array.from({ length: 8 }, (_, n) => `1044372000000010${n}`);
const payments = premises.map((esiId) =>
  fact('payment', '2026-03-03T10:00', { esiId, idempotencyKey: esiId }),
);
const disconnects = premises.map((esiId, n) => dnp(`D${n}`, { esiId }));
const bookOn = (store) =>
  createOrderBook({ store, retailer, automatic: { reconnect: true }, clock: () => '2026-03-03T11:00' });
const reconnected = async (book) =>
  (await book.orders({ purpose: 'RC001' })).map(({ esiId }) => esiId).sort();

/** @param openTwice - Gives two stores on one empty book, each with connections of its own. */
export function automaticSuite(openTwice) {
  describe('one cause brings one automatic request', () => {
    it('when two workers record the same payments, while the disconnects and cuts arrive', async () => {
      const [one, other] = openTwice().map(bookOn);
      await one.tick();
      await Promise.all([
        ...payments.flatMap((payment) => [one.record(payment), other.record(payment)]),
        ...disconnects.map((disconnect, n) =>
          (n % 2 ? one : other).ingest(
            toEdi([disconnect, complete(disconnect, '2026-03-03T09:00')], { controlNumber: n + 1 }),
          ),
        ),
      ]);
      expect(await reconnected(one)).toEqual(premises);
    });

    it('when the worker is killed just before its commit, and the payment is tried again', async () => {
      const [dying, store] = openTwice();
      const [driver, book] = [driverOf(dying), bookOn(store)];
      await book.ingest(toEdi(disconnects));
      const write = driver.write.bind(driver);
      let isKilling = true;
      driver.write = (work, options) =>
        write(async (writer) => {
          const result = await work(writer);
          if (isKilling) throw new Error('Killed');
          return result;
        }, options);
      await expect(bookOn(dying).record(payments[0])).rejects.toThrow('Killed');
      isKilling = false;
      expect([await reconnected(book), await book.exceptions({ kind: 'reconnectDue' })]).toEqual([[], []]);
      await book.recordAll([...payments, ...payments]);
      expect(await reconnected(book)).toEqual(premises);
    });
  });
}
