import { expect, it } from 'vitest';
import { bill, charge, toEdi } from '../../src/testing/builders.js';
import { folderWith, txset } from '../support/command.js';

it('lists the invoices that can still be rejected, by the money at stake, with a total', async () => {
  const over = (number, cents, fields) =>
    bill(number, [charge('BAS001', 500)], { totalCents: 500 + cents, ...fields });
  const folder = folderWith({
    'in.edi': toEdi([
      over('I1', 100),
      over('I2', 2000),
      over('I3', 0),
      over('I4', 900, { date: '2026-02-02' }),
    ]),
  });
  await txset(folder, 'ingest in.edi');
  const { stdout } = await txset(folder, 'invoices --rejectable --now 2026-03-09T12:00');
  expect(stdout.match(/^I\d/gm)).toEqual(['I2', 'I1']);
  expect(stdout).toContain('Reject it with an 824 by 2026-03-09.');
  expect(stdout).toContain('$21.00 is at stake');
});
