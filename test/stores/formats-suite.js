import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { exportFormat } from '../../src/book/transfer/format.js';
import { testBook } from '../support/book.js';
import { beforeBulkWrites } from '../support/bulk-writes.js';
import { driverOf } from './bulk-suite.js';
import { fixtureNow, fixtureSettings, reread, sayings } from './fixture-book.js';

/** Format 1 has a suite of its own, since its upgrade corrects some results. */
const formats = [2, 3];

/** A story's `states` name the machines of the release that tells it. Its deadlines, whose each event is, and a late reconnect are corrected. */
function withoutCorrections(key, value) {
  if (['states', 'deadlines', 'customer'].includes(key)) return undefined;
  return value?.kind === 'reconnectLate' ? { id: value.id, kind: value.kind, esiId: value.esiId } : value;
}

/**
 * @param open - Gives a store that holds a fixture's bytes, or with none, an empty store.
 * @param name - The fixture of this kind of store.
 */
export function formatsSuite(name, open) {
  describe.each(formats)('a book of format %i', (format) => {
    const fixture = (file) =>
      gunzipSync(readFileSync(new URL(`../fixtures/format-${format}/${file}.gz`, import.meta.url)));
    const bookOn = (store) => testBook({ ...fixtureSettings, store, now: fixtureNow });

    async function expectWhole(book, expected) {
      expect(await sayings(book)).toMatchObject(JSON.parse(fixture(expected), withoutCorrections));
      expect(await book.rebuild()).toMatchObject({ changes: 0 });
      expect(await book.request(reread)).toMatchObject({ outcome: 'duplicate', reference: 'Q1' });
      const { interchanges } = await book.send();
      expect(interchanges.flatMap(({ references }) => references).sort()).toEqual(['Q2', 'Q3', 'Q4']);
      expect(interchanges.map(({ controlNumber }) => controlNumber)).toEqual([1001, 1002, 1003]);
    }

    it('opens whole, and carries on', async () => {
      await expectWhole(bookOn(await open(fixture(name), format)), name.replace(/\.\w+$/, '.json'));
    });

    if (format < exportFormat) {
      it('shows every alarm while a long upgrade has yet to take a step', async () => {
        const store = await open(fixture(name), format);
        const driver = driverOf(store);
        // A book that has used so many ids is taken to be large.
        await driver.write((writer) => writer.skipIds(5000), { exclusive: true });
        let [steps, allowed] = [0, 0];
        beforeBulkWrites(driver, () => (steps < allowed ? steps++ : Promise.reject(new Error('Killed'))));
        const { exceptions, premises } = JSON.parse(
          fixture(name.replace(/\.\w+$/, '.json')),
          withoutCorrections,
        );
        const owed = premises.filter(([{ powerOwed }]) => powerOwed).length;
        const book = bookOn(store);
        // And after each step, since it may be killed at any.
        for (; (await book.status()).upgrading; allowed++) {
          expect(await book.exceptions()).toMatchObject(exceptions);
          expect([
            (await book.status()).powerOwed,
            (await book.premises({ powerOwed: true })).length,
          ]).toEqual([owed, owed]);
        }
        expect([allowed > 4, owed > 0]).toEqual([true, true]);
        allowed = Infinity;
        await expectWhole(book, name.replace(/\.\w+$/, '.json'));
      });
    }

    it('is imported whole from its export', async () => {
      const book = bookOn(await open());
      await book.import(fixture('export.jsonl'));
      await expectWhole(book, 'sqlite.json');
    });
  });
}
