import { expect, it } from 'vitest';
import { recordOfOldRow } from '../../src/book/state/old-rows.js';
import { rulesFrom } from '../../src/rules/settings.js';
import { bill, complete, dnp, rnp } from '../../src/testing/index.js';
import { moveIn } from '../rules/registration-stories.js';
import { bookWith, esiId, fact, wholeFeed } from '../support/book.js';

it('stores each kind of record under the name that stored books have', async () => {
  const book = await bookWith(
    dnp('D1'),
    complete(rnp('R1', 'D1')),
    complete('F9'),
    bill('I1', []),
    moveIn('A', 2, 9),
  );
  let text = '';
  await book.export((lines) => (text += lines));
  const states = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter(({ table }) => table === 'book_records');
  expect(states.map(({ row }) => row.kind).sort()).toEqual([
    'invoice',
    'parkedResponse',
    'registration',
    'unmatched',
  ]);
});

it.each([
  [
    'premise',
    { esiId, disconnected: true, switchHold: true },
    { esiId, power: 'off', switchHold: true, owedSince: null },
  ],
  ['premise', { esiId, disconnected: false, switchHold: null }, { power: 'on' }],
  // No reconnect was booked ahead then, so what it is owed is owed now.
  ['premise', [esiId, 'off', null, 1, 2, null], { owedSince: 2, isBooked: false }],
  ['loose', { home: 't:M1', parked: true }, { ownerKey: 't:M1', parked: true }],
])('reads a %s of an older format', (kind, stored, data) => {
  expect(
    recordOfOldRow({ id: 1, kind, body: JSON.stringify([stored, null]) }, rulesFrom('{}')).data,
  ).toMatchObject(data);
});

it('names the premise on the feed as its record comes and goes', async () => {
  const book = await bookWith(dnp('D1'), complete('D1', '2026-03-02T09:00'));
  await book.retract((await book.record(fact('energized', '2026-03-02T11:00'))).id);
  const changes = (await wholeFeed(book)).filter(({ type }) => type === 'power');
  expect(changes).toMatchObject([
    { esiId, disconnected: true },
    { esiId, disconnected: false, cause: { type: 'fact', reference: expect.stringMatching(/^energized-/) } },
    { esiId, disconnected: true },
  ]);
});
