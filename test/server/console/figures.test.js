import { expect, it } from 'vitest';
import * as build from '../../../src/testing/index.js';
import { esiId, fact } from '../../support/book.js';
import { folderWith, txset } from '../../support/command.js';
import { consoleWith, now, stranding } from './support.js';

const { bill, charge, toEdi } = build;

it('gives one total of what is at stake, on the page, in its CSV and in the command, the largest first', async () => {
  // Each line is $10 at its rate. One bill is $3 over, one $40 over, one $5 under, and one is cancelled.
  const wrong = (number, cents, more) =>
    bill(`I${number}`, [charge('BAS001', cents, { rate: '10.00' })], {
      esiId: `1044372000000000${number}`,
      ...more,
    });
  const invoices = [
    wrong(1, 1300),
    wrong(2, 5000),
    wrong(3, 500),
    wrong(4, 9000),
    wrong(4, 9000, { reference: 'X4', action: 'cancel', cites: 'I4' }),
  ];
  const [{ get }, cwd] = [await consoleWith(invoices), folderWith({ 'in.edi': toEdi(invoices) })];
  await txset(cwd, 'ingest in.edi');
  const [page, csv] = [(await get('/invoices')).words, (await get('/invoices?format=csv')).html];
  const [heading, ...rows] = csv
    .trim()
    .split('\r\n')
    .map((row) => row.replace(/"[^"]*"/g, '').split(','));

  expect(page).toMatch(/\$43.00 is at stake.* I2 .* Oncor .* I1 /);
  expect(rows.reduce((sum, row) => sum + Number(row[heading.indexOf('dollarsAtStake')]), 0)).toBe(43);
  expect((await txset(cwd, `invoices --csv --now ${now}`)).stdout.trim()).toBe(csv.trim());
  expect((await txset(cwd, `invoices --now ${now}`)).stdout).toContain('$43.00 is at stake');
});

it.each([
  ['/premises?account=a-1', esiId],
  ['/orders?account=a-1', 'D1'],
  ['/orders?esiId=0001', 'D1'],
  ['/deadlines?esiId=0001', 'Work the disconnect'],
  ['/orders?format=csv&status=rejected', 'econnect without a disconnect'],
])('%s finds what search finds', async (path, words) => {
  const { book, get } = await consoleWith(stranding);
  await book.recordAll([fact('payment', now, { account: 'A-1' }), fact('energized', now)]);
  expect((await get(path)).html).toContain(words);
});

it.each([
  ['SO1', '/orders/D1?retailer=123456789'],
  ['M1', '/premises/10443720000000002'],
])('finds %s, a service order or a move', async (text, location) => {
  const { get } = await consoleWith([
    ...stranding,
    build.registrationMessage('814_16', 'M1', { esiId: '10443720000000002' }),
  ]);
  expect((await get(`/search?q=${text}`)).headers.location).toBe(location);
});

it('says why the power is off after a move-out, and which move-in will end that', async () => {
  const { registrationMessage, finalRead } = build;
  const moves = [
    registrationMessage('814_24', 'O1', { requestedDate: '2026-03-05' }),
    finalRead('O1', '2026-03-05'),
    registrationMessage('814_16', 'M1', { date: '2026-03-05', requestedDate: '2026-03-07' }),
  ];
  const { words } = await (await consoleWith(moves)).get(`/premises/${esiId}`);
  expect(words).toMatch(
    /Power is off .* The last customer moved out. Since Thu 2026-03-05 .* Move-in M1, which is due on 2026-03-07/,
  );
});
