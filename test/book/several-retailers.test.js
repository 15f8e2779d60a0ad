import { expect, it } from 'vitest';
import {
  cancel,
  accept,
  complete,
  dnp,
  holdUpdate,
  reject,
  request,
  toEdi,
} from '../../src/testing/index.js';
import { moveIn, moveOut, rejected, about } from '../rules/registration-stories.js';
import { bookWith, customer, esiId, fact, faultsOf, retailer, tdsps, testBook } from '../support/book.js';

const by = (duns, more) => ({ retailer: { name: 'A', duns }, ...more });
const [east, west] = [by('555555555EAST'), by('555555555WEST', { esiId: '10443720000000002' })];
const statuses = async (book) => (await book.orders()).map(({ status }) => status);

it.each([
  ['its retailer', complete('F1', undefined, west), ['pending', 'completed']],
  [
    'its premise, if the suffix is left off',
    complete('F1', undefined, { ...west, ...by('555555555') }),
    ['pending', 'completed'],
  ],
  [
    'its premise, if it names no retailer',
    complete('F1', undefined, { ...west, retailer: null }),
    ['pending', 'completed'],
  ],
  [
    'the first retailer, if it names neither',
    complete('F1', undefined, { retailer: null }),
    ['completed', 'pending'],
  ],
  [
    'a cancel of its own retailer',
    [cancel('C1', request('RD002', 'F1', west)), accept('C1', west)],
    ['pending', 'cancelled'],
  ],
])('where two use one reference, an answer goes by %s', async (_, answer, expected) => {
  const orders = [request('RD002', 'F1', west), request('RD002', 'F1', east)];
  for (const items of [orders, orders.toReversed()]) {
    expect(await statuses(await bookWith(...items, ...[answer].flat()))).toEqual(expected);
  }
});

it('shows our own order of that reference, and else the first', async () => {
  const book = await bookWith(
    request('RD002', 'F1', west),
    request('RD002', 'F1', east),
    request('RD002', 'F2', by('000000001')),
    request('RD002', 'F2'),
  );
  expect([await book.order('F1'), await book.order('F2')]).toMatchObject([
    { retailer: east.retailer.duns },
    { retailer: retailer.duns },
  ]);
});

it.each([
  [
    'two TDSPs may give one reference to their responses',
    [complete('F1'), complete('F1', undefined, tdsps.TNMP)],
    0,
  ],
  ['and to their notices', [holdUpdate('U1', true), holdUpdate('U1', true, tdsps.TNMP)], 0],
  ['one TDSP may not', [holdUpdate('U1', true), holdUpdate('U1', false)], 1],
  ['a move-in and a move-out may share one', [moveIn('A', 2, 9), moveOut('A', 2, 9)], 0],
  ["so may two retailers' move-ins", [moveIn('A', 2, 9), moveIn('A', 2, 9, east)], 0],
  [
    'so may two answers of different kinds',
    [about('814_05', 'A', 2, { reference: 'M' }), about('814_28', 'A', 2, { reference: 'M' })],
    0,
  ],
  ['a move-in and a switch may not', [moveIn('A', 2, 9), { ...moveIn('A', 2, 9), type: '814_01' }], 1],
])('%s', async (_, messages, refused) => {
  expect(await testBook().ingest(toEdi(messages))).toMatchObject({ refused });
});

it("takes another retailer's move-in to make up for no failed one of ours", async () => {
  const book = await bookWith(moveIn('A', 2, 9), rejected('814_17', 'A', 2, 'SHF'), moveIn('B', 2, 9, east));
  expect(await book.kinds()).toEqual(['moveInFailed']);
});

it("guards our request by our own customer's moves and account", async () => {
  const book = await bookWith(
    moveOut('O', 2, 9, east),
    fact('specialNeedsRemoved', '2026-03-01', { account: 'OURS' }),
    dnp('D1', east),
    reject('D1', 'A13', east),
  );
  expect(faultsOf(await book.disconnect({ ...customer, esiId, requestedDate: '2026-03-03' }))).toEqual([]);
  expect(await book.order('Q1')).toMatchObject({ account: 'OURS', tdsp: tdsps.Oncor.tdsp.duns });
});

it('lists orders by status and by purpose', async () => {
  const book = await bookWith(
    dnp('D2'),
    dnp('D1'),
    complete('D1'),
    request('RD002', 'F1', { date: '2026-03-01' }),
  );
  const listed = async (filter) => (await book.orders(filter)).map(({ reference }) => reference).join(' ');
  expect([await listed(), await listed({ status: 'pending' }), await listed({ purpose: 'DC001' })]).toEqual([
    'F1 D1 D2',
    'F1 D2',
    'D1 D2',
  ]);
  await expect(book.orders({ status: 'done' })).rejects.toThrow('pending');
});
