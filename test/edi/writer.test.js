import x12 from 'node-x12';
import { expect, it } from 'vitest';
import { parseTransactions, writeInterchange, writeTransaction } from '../../src/edi/index.js';
import { purposes } from '../../src/index.js';
import * as build from '../../src/testing/builders.js';
import { customer, esiId, testBook } from '../support/book.js';

function expectSound(edi) {
  const parser = new x12.X12Parser(true);
  const [group] = parser.parse(edi).functionalGroups;
  const items = parseTransactions(edi);
  expect(parser.diagnostics).toEqual([]);
  expect(items.flatMap(({ problems }) => problems)).toEqual([]);
  expect(group.transactions).toHaveLength(items.length);
  expect(edi.indexOf('GS')).toBe(106);
  return items.map(({ message }) => message);
}

it.each([
  undefined,
  { element: '|', component: '^', segment: '\n' },
  { element: '\x1d', component: '\x1f', segment: '\x1c' },
])('sends every purpose code, a change and a cancel, soundly, with delimiters %j', async (delimiters) => {
  const book = testBook({ outbound: { delimiters } });
  const requests = Object.keys(purposes).map((purpose, index) => ({
    ...customer,
    purpose,
    esiId: `10443720000000${101 + index * 2}`,
    requestedDate: '2026-03-03',
    meter: 'M1',
    comments: 'a*b~c>d|e^f',
    ...(/RC00[12]/.test(purpose) && { reference: 'D0' }),
  }));
  await book.requestAll(requests);
  await book.change({ reference: 'Q2', requestedDate: '2026-03-04' });
  await book.cancel({ reference: 'Q3' });
  const { interchanges } = await book.send();
  const sent = interchanges.flatMap(({ edi }) => expectSound(edi));
  expect(sent.map(({ purpose }) => purpose).sort()).toEqual(
    [...Object.keys(purposes), 'DC002', 'DC003'].sort(),
  );
  expect(sent.map(({ time }) => time)).toEqual(sent.map(() => null));
});

it('writes a sound 997', async () => {
  const book = testBook();
  await book.ingest(build.toEdi(build.holdUpdate('U1', true), { controlNumber: 31 }), { acknowledge: true });
  expect(expectSound((await book.send()).interchanges[0].edi)).toMatchObject([
    { type: '997', functionalId: 'GE', group: '31', rejected: false },
  ]);
});

it.each([
  build.complete(build.dnp('D1'), '2026-03-03T09:19', { serviceOrderNumber: 'S1' }),
  build.reject(build.dnp('D1')),
  build.unexecutable(build.dnp('D1')),
  build.notice('N1', 'terminate'),
  build.holdUpdate('U1', false, { switchHoldCode: 'N' }),
  build.bill('I1', [
    build.charge('SER024', 900, { serviceOrderNumber: 'S1', workDate: '2026-03-02' }),
    build.charge('BAS001', -5),
  ]),
  build.usage('U1', 1000),
  build.acknowledgement(5, ['0002']),
])('reads back the $type that it writes', (message) => {
  expect(expectSound(build.toEdi(message))).toEqual([message]);
});

it('writes a disconnect laid out as in the guide again segment for segment', () => {
  const printed = [
    'ST~650~000000042',
    'BGN~13~REF20260302A~20260302~~~~72~IT',
    'N1~8R~SAMPLE CUSTOMER',
    'N2~D/B/A SAMPLE BAKERY',
    'N3~1 EXAMPLE ST',
    'N4~DALLAS~TX~75201',
    'PER~IC~CUSTOMER, SAMPLE~TE~2145550100~TE~2145550101',
    'N1~8S~TNMP~1~007929441~~40',
    'N1~SJ~EXAMPLE POWER~9~123456789WEST~~41',
    'HL~1~~EV~0',
    'REF~8X~DC001',
    'REF~PH~02',
    `REF~Q5~~${esiId}`,
    'REF~SU~N',
    'DTM~211~20260303',
    'YNQ~~Y~~~~~~9~PDL',
    'YNQ~~Y~~~~~~9~DCF',
    'SE~18~000000042\n',
  ].join('\n');
  const [{ message, set }] = parseTransactions(printed);
  expect(writeTransaction(message, { control: set.control, delimiters: set.delimiters })).toBe(printed);
});

it.each([
  [[], {}, /one kind/],
  [[build.dnp('D1'), build.usage('U1', 1)], {}, /one kind/],
  [[build.dnp('D1')], { controlNumber: 1e9 }, /control number/],
  [[build.dnp('D1')], { at: 'today' }, /ISO 8601/],
])('will not write an unsound interchange (%#)', (messages, options, error) => {
  expect(() =>
    writeInterchange(messages, {
      sender: '1',
      receiver: '2',
      controlNumber: 1,
      at: '2026-03-02',
      ...options,
    }),
  ).toThrow(error);
});
