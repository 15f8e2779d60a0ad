import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { sqliteStore } from '../../src/stores/sqlite/index.js';
import { customer, testBook } from '../support/book.js';
import { folderWith } from '../support/command.js';
import { fixture } from './format-1.js';

// Format 1 was given `departures.edi` and five payments. It kept each final 867_03, and skipped the 814s and 867_04s.
const oldFiles = readFileSync(fixture('departures.edi'));
const premiseOf = (number) => `1044372000000000${number}`;

function upgraded() {
  const folder = folderWith({ 'book.db': gunzipSync(readFileSync(fixture('departures.db.gz'))) });
  const store = sqliteStore(join(folder, 'book.db'));
  onTestFinished(() => store.close());
  return testBook({ store, now: '2026-03-24T09:00' });
}

async function stateOf(book, number) {
  const { power, exceptions } = await book.premise(premiseOf(number));
  return [power, ...exceptions.map(({ kind }) => kind)].join(' ');
}

it.each([
  [1, 'a later customer paid, and their reconnect failed', 'off stranded', 'off stranded'],
  [2, 'a later customer paid, and has no reconnect', 'off reconnectDue', 'off reconnectDue'],
  [3, 'a customer paid before the final read, and another moved in', 'off reconnectDue', 'on'],
  [4, 'a customer was stranded before the final read', 'off stranded', 'off paidAfterMoveOut'],
  [5, 'a customer paid after the final read', 'off reconnectDue', 'off paidAfterMoveOut'],
])('keeps premise %i in sight, where %s', async (number, _, atFirst, withOldFiles) => {
  const book = upgraded();
  expect(await stateOf(book, number)).toBe(atFirst);
  await book.ingest(oldFiles);
  expect(await stateOf(book, number)).toBe(withOldFiles);
});

it('knows a departure and no arrival, until the old files are ingested again', async () => {
  const book = upgraded();
  const disconnect = () => book.disconnect({ ...customer, esiId: premiseOf(6), requestedDate: '2026-03-25' });
  expect(await book.registrations()).toEqual([]);
  expect(await disconnect()).toMatchObject({ reference: null, problems: [{ code: 'premiseLeft' }] });

  expect(await book.ingest(oldFiles)).toMatchObject({ refused: 0 });
  expect(await book.registrations({ kind: 'moveOut', status: 'completed' })).toHaveLength(6);
  expect(await book.registrations({ kind: 'moveIn', status: 'completed' })).toHaveLength(4);
  expect(await disconnect()).toMatchObject({ outcome: 'queued' });
});
