import { expect, it } from 'vitest';
import {
  accept,
  acknowledgement,
  cancel,
  change,
  complete,
  dnp,
  request,
  rnp,
  toEdi,
} from '../../src/testing/index.js';
import { bookWith, codesOf, customer, esiId, tdsps, testBook } from '../support/book.js';

const F1 = request('RD002', 'F1');
const shown = async (book) =>
  (await book.exceptions()).map(({ kind, severity, message }) => `${kind} ${severity}: ${message}`);

it.each([
  [
    'is for another premise',
    [cancel('C1', F1, { esiId: '10443720000000002' }), accept('C1')],
    /^ruleViolation.*at 10443720000000002/,
  ],
  ['cites nothing', [cancel('C1', F1, { cites: null })], /^ruleViolation.*leads to no original/],
  ['cites itself', [cancel('C1', F1, { cites: 'C1' })], /^ruleViolation.*leads to no original/],
])('a cancel that %s changes nothing, and says so', async (_, messages, words) => {
  const book = await bookWith(F1, ...messages);
  expect([await book.statusOf('F1'), await shown(book)]).toEqual(['pending', [expect.stringMatching(words)]]);
});

it('keeps what an accepted change leaves out, and takes its purpose and special needs', async () => {
  const changed = change('C1', F1, { purpose: 'RD001', requestedDate: null, specialNeeds: true });
  const book = await bookWith(
    F1,
    changed,
    accept(changed),
    complete(F1, '2026-03-02T10:00', { purpose: 'RD001' }),
  );
  expect(await book.order('F1')).toMatchObject({
    status: 'completed',
    purpose: 'RD001',
    requestedDate: '2026-03-02',
  });
  expect(codesOf(await book.disconnect({ ...customer, esiId, requestedDate: '2026-03-03' }))).toEqual([
    'specialNeeds',
  ]);
});

it("takes a cancelled order's number from the answer to its cancel", async () => {
  const book = await bookWith(
    F1,
    change('C1', F1),
    accept('C1'),
    cancel('C2', F1),
    accept('C2', { serviceOrderNumber: 'S7' }),
  );
  expect(await book.order('F1')).toMatchObject({ status: 'cancelled', serviceOrderNumber: 'S7' });
});

it('does not wait for the answer to a cancel that the TDSP could not read', async () => {
  const book = await bookWith({ ...F1, requestedDate: '2026-04-20' }, cancel('C1', F1));
  await book.ingest(toEdi(acknowledgement(502, ['0001'])));
  expect(await book.at('2026-03-20').kinds()).toEqual([]);
});

it('misses the 997 of a reconnect as critical, and that of its cancel as a warning', async () => {
  const R1 = rnp('R1', 'D1', { requestedDate: '2026-03-03' });
  const book = await testBook({ now: '2026-03-03T23:00', expectAcknowledgements: true }).take(
    dnp('D1'),
    complete('D1'),
    R1,
    cancel('C1', R1),
  );
  expect(await shown(book)).toEqual([
    expect.stringMatching(/^notAcknowledged critical.*for RC001 R1\./),
    expect.stringMatching(/^notAcknowledged warning.*for the cancel C1\./),
  ]);
});

it.each([
  ['Oncor', true, 'even on a Friday'],
  ['Oncor', null, 'but not on a Friday'],
  ['Nueces', true, 'but not on a Friday'],
])(
  'says whether %s may work an overdue disconnect with Friday flag %s on a Friday',
  async (name, fridayAuthorized, words) => {
    const book = await bookWith(dnp('D1', { ...tdsps[name], fridayAuthorized }));
    expect(await book.at('2026-03-20').exceptions({ kind: 'disconnectOverdue' })).toMatchObject([
      { message: expect.stringContaining(words) },
    ]);
  },
);
