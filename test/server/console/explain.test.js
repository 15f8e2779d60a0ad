import { expect, it } from 'vitest';
import * as build from '../../../src/testing/builders.js';
import { finalRead, initialRead, registrationMessage } from '../../../src/testing/registration-builders.js';
import { consoleWith } from './support.js';

const { dnp, toEdi } = build;
const explain = async (edi, options) => (await consoleWith([], options)).post('/explain', { edi });

it.each([
  ['72 = a disconnect · IT = original', dnp('D1')],
  ['Friday work authorized: no', dnp('D1')],
  ['answers R1 · U = reject', build.reject('R1', 'RWD')],
  ['RWD = reconnect without a disconnect', build.reject('R1', 'RWD')],
  ['ZZZ (not in our list)', build.reject('R1', 'ZZZ')],
  ['Work completed Tue 2026-03-03 09:19', build.complete('D1', '2026-03-03T09:19')],
  ['R8 = terminate', build.notice('N1', 'terminate')],
  ['Switch hold Y = on', build.holdUpdate('U1', true)],
  ['about set 0001 AK5*R*5 R = rejected', build.acknowledgement(1, ['0001'])],
  ['SER024 = Disconnect at Meter · $20.00', build.bill('I1', [build.charge('SER024', 2000)])],
  ['Usage report U1', build.usage('U1', 900)],
  ['Move-in requested for Mon 2026-03-02', registrationMessage('814_16', 'M1')],
  ['Market operator ERCOT · DUNS 183529049 · the receiver', registrationMessage('814_16', 'M1')],
  [
    'Switch requested for Thu 2026-03-05',
    registrationMessage('814_01', 'S1', { service: 'selfSelectedSwitch', requestedDate: '2026-03-05' }),
  ],
  ['WQ = accept', registrationMessage('814_05', 'A1', { cites: 'M1' })],
  [
    'Scheduled to start Wed 2026-03-04',
    registrationMessage('814_05', 'A1', { cites: 'M1', scheduledDate: '2026-03-04' }),
  ],
  ['about order M1 · 09 = unexecutable', registrationMessage('814_28', 'A1', { cites: 'M1' })],
  [
    'Reason A13 = other',
    registrationMessage('814_08', 'C1', { cites: 'M1', reasons: [{ code: 'A13', text: null }] }),
  ],
  ['Initial read INM1 · Wed 2026-03-04 REF', initialRead('M1', '2026-03-04')],
  ['Meter read Wed 2026-03-04', initialRead('M1', '2026-03-04')],
  ['00 = original · final read', finalRead('M1', '2026-03-04')],
  ['Completes order M1', finalRead('M1', '2026-03-04')],
  ['ZZ*1 Kept as it came', dnp('D1', { otherSegments: [['ZZ', '1']] })],
])('explains "%s"', async (meaning, message) => {
  expect((await explain(toEdi(message))).words).toContain(meaning);
});

it("uses the user's own codes", async () => {
  const settings = { reasons: { ZZZ: 'dog in the yard' } };

  expect((await explain(toEdi(build.reject('R1', 'ZZZ')), { settings })).words).toContain(
    'ZZZ = dog in the yard',
  );
});

it('puts a problem beside its segment', async () => {
  const { words } = await explain(toEdi(dnp('D1')).replace('*72*', '*79*'));

  expect(words).toMatch(/IT = original ▲ Warning BGN07 .*purpose code DC001 needs 72. N1\*8R/);
});

it('says what is wrong with text that is no EDI', async () => {
  expect((await explain('Dear analyst,')).words).toContain('The text as a whole ✕ Error');
});

it('has an example that passes', async () => {
  expect((await (await consoleWith()).get('/explain?example=1')).words).toContain('No problems');
});

it('shows the faulty sets of a long paste first', async () => {
  const many = Array.from({ length: 60 }, (_, n) => dnp(`D${n}`, n === 59 ? { purpose: 'DC999' } : {}));

  const { html, words } = await explain(toEdi(many));

  expect(html.match(/<table/g)).toHaveLength(50);
  expect(words).toMatch(/60 were checked, and 1 had problems.*Reference D59 .*Reference D0 /);
});

it('stores nothing', async () => {
  const site = await consoleWith();

  await site.post('/explain', { edi: toEdi(dnp('D1')) });

  expect(await site.book.orders()).toEqual([]);
});

it.each([100_001, 2_000_000])('turns away a paste of %i characters', async (length) => {
  const { status, words } = await explain('A'.repeat(length));

  expect(status).toBe(413);
  expect(words).toContain('txset parse');
});
