import { expect, it } from 'vitest';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { esiId, retailer } from '../support/book.js';
import { folderWith, txset, txsetJson } from '../support/command.js';
import { readFacts as read } from './read-list.js';

it.each([
  ['2026-03-04T09:30', '2026-03-04T09:30'],
  ['3/4/2026 9:30 PM', '2026-03-04T21:30:00'],
  ['04-Mar-26 12:05:09 AM CST', '2026-03-04T00:05:09'],
  ['03/04/2026 15:30 UTC', '2026-03-04T15:30:00.000Z'],
  ['March 4, 2026', '2026-03-04'],
  ['1900-01-01', undefined],
])('reads the time %s', async (cell, at) => {
  expect((await read(`ESI ID;Paid On\n${esiId};${cell}\n`, 'payment')).rows[0].fields).toEqual({
    kind: 'payment',
    esiId,
    at,
  });
});

it('reads a list as another system exports it', async () => {
  const { rows, problems } = await read(
    `\uFEFFPayments for March\r\nType,ESIID,Payment Date,Acct No,Prepaid,County,Amount,Memo\r\n` +
      `Plan Paid,="${esiId}",2026-03-04,0071,N,Dallas,"1,200.00",NULL\r\n,,,,,,,\r\npayment,${esiId},3/14/2026,,,,,\r\n`,
  );
  expect(problems).toMatchObject([
    { code: 'unknownColumn', message: expect.stringContaining('"Amount" is no field of a fact') },
  ]);
  expect(rows).toMatchObject([
    { row: 3, fields: { kind: 'planPaid', esiId, at: '2026-03-04', account: '0071', prepaid: false } },
    { row: 5, fields: { kind: 'payment', at: '2026-03-14' } },
  ]);
});

it('records a file twice over, whatever is wrong with one row, and then reconnects', async () => {
  const folder = folderWith({
    'in.edi': toEdi([dnp('D1'), complete('D1')]),
    'txset.config.json': JSON.stringify({ retailer }),
    'paid.csv': `esiId,at\n1.04437E+16,2026-03-04\n${esiId},3/4/2026 8:00 AM\n${esiId},\n`,
  });
  const at = (args) => `${args} --now 2026-03-04T09:00`;
  await txset(folder, 'ingest in.edi');
  expect(await txset(folder, at('record payment --file paid.csv --by billing'))).toMatchObject({
    status: 1,
    stdout: '3 facts: 1 recorded, 0 duplicate, 2 refused.\n',
    stderr: expect.stringMatching(/paid.csv: row 2, esiId: .*spreadsheet.*\n.*row 4, at: /),
  });
  const input = `{"kind":"payment","esiId":"${esiId}","at":"2026-03-04T08:00"}\n{oops\n`;
  expect((await txsetJson(folder, at('record --file -'), { input })).map(({ outcome }) => outcome)).toEqual([
    'duplicate',
    'refused',
  ]);

  expect(await txsetJson(folder, at(`reconnect ${esiId} --priority same-day --account 71`))).toMatchObject({
    outcome: 'queued',
  });
  expect(await txset(folder, at('reconnect 10443720000000099'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no disconnect'),
  });
  expect(await txsetJson(folder, at('orders --account 71'))).toMatchObject([
    { purpose: 'RC001', cites: 'D1' },
  ]);
  expect((await txset(folder, at(`story ${esiId} --from 2026-03-03`))).stdout).toMatch(
    /Send the reconnect .* Still running[^]*by billing/,
  );
});

it.each(['-Visa 1234', '--json', '-h', '--'])('takes %s as the value of an option', async (note) => {
  const folder = folderWith();
  expect(
    (await txset(folder, ['record', 'payment', esiId, '--note', note, '--at', '2026-03-04'])).stdout,
  ).toMatch(/^Recorded: payment-/);
  expect((await txsetJson(folder, `premise ${esiId}`)).history[0].summary).toBe(`Payment received: ${note}`);
});
