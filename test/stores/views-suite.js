import { expect, it } from 'vitest';
import { customer, esiId, testBook } from '../support/book.js';
import { deliver, tangledTraffic } from '../support/traffic.js';

const camel = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

/** The same value in one form, whichever database or list it came from. */
function plain(name, value) {
  if (value === null) return null;
  if (/(At|ince)$/.test(name)) return new Date(value).toISOString();
  if (name === 'reasons') return typeof value === 'string' ? JSON.parse(value) : value;
  return typeof value === 'boolean' ? Number(value) : value;
}

/** @param open - Gives an empty store, and a function that gives a view's rows. */
export function viewsSuite(open) {
  it('has views that say what the lists do, and name no customer', async () => {
    const { store, rowsOf } = await open();
    const book = testBook({ store, now: '2026-03-04T09:00' });
    await deliver(book, tangledTraffic(4, 40));
    await book.request({
      ...customer,
      esiId,
      purpose: 'RD002',
      requestedDate: '2026-03-05',
      account: 'A-1',
      newReference: 'OURS',
    });
    await book.at('2026-03-25').tick();
    for (const name of ['orders', 'premises', 'exceptions', 'deadlines']) {
      // The view has no clock, so a deadline is open there until it ends.
      if (name === 'deadlines') book.at('2026-01-01');
      const rows = await rowsOf(name);
      const columns = Object.keys(rows[0]);
      const inBrief = (items, keyOf) =>
        items
          .map((item) => JSON.stringify(columns.map((column) => plain(camel(column), item[keyOf(column)]))))
          .sort();
      expect(inBrief(rows, (column) => column)).toEqual(inBrief(await book[name](), camel));
      expect([columns.includes('esi_id'), /SAMPLE/i.test(JSON.stringify(rows))]).toEqual([true, false]);
    }
  });
}
