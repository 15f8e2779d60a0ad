import { expect, it } from 'vitest';
import {
  accept,
  bill,
  cancel,
  charge,
  complete,
  dnp,
  rnp,
  unexecutable,
} from '../../src/testing/builders.js';
import { bookWith, tdsps, testBook } from '../support/book.js';
import { findingsIn } from '../support/invoices.js';

const numbered = { serviceOrderNumber: 'S1' };
const fee = (code, cents = 2500) => charge(code, cents, numbered);
const standard = fee('SER028', 300);

function reconnected(name, priority, ...invoices) {
  const at = tdsps[name];
  const reconnect = rnp('R1', 'D1', { ...at, priority });
  const bills = invoices.map((lines, index) => bill(`I${index + 1}`, lines, at));
  return [dnp('D1', at), reconnect, complete(reconnect, undefined, numbered), ...bills];
}

it.each([
  ['Oncor', 'SER029', '01', true],
  ['Oncor', 'SER035', '77', true],
  ['Oncor', 'SER029', '02', false],
  ['Oncor', 'SER035', '03', false],
  ['Oncor', 'SER029', '04', false],
  ['Oncor', 'SER029', '05', false],
  ['Oncor', 'SER031', '01', false],
  ['CenterPoint', 'SER029', '01', true],
  ['AEP North', 'SER031', '02', true],
  ['AEP Central', 'SER029', '01', true],
  ['AEP Central', 'SER031', '99', false],
  ['TNMP', 'SER032', '01', true],
  ['TNMP', 'SER032', '03', false],
  ['Lubbock', 'SER029', '01', false],
])('at %s, %s for priority %s is unrequested: %s', async (name, code, priority, isFault) => {
  expect(await findingsIn(await bookWith(...reconnected(name, priority, [fee(code)])))).toEqual(
    isFault ? [['I1', 'priorityNotRequested', 2500]] : [],
  );
});

it("takes a TDSP's same-day fees from the settings", async () => {
  const book = testBook({ tdsps: { [tdsps.Lubbock.tdsp.duns]: { sameDayReconnectCharges: ['SER029'] } } });
  await book.take(...reconnected('Lubbock', '01', [fee('SER029')]));
  expect(await findingsIn(book)).toEqual([['I1', 'priorityNotRequested', 2500]]);
});

it.each([
  ['beside a same-day fee', '02', [[fee('SER029'), standard]], [['I1', 'duplicateCharge', 300]]],
  [
    'beside one that was not asked for',
    '01',
    [[fee('SER029')], [standard]],
    [
      ['I1', 'duplicateCharge', 2500],
      ['I1', 'priorityNotRequested', null],
    ],
  ],
  ['that is credited for a same-day fee', '02', [[standard], [fee('SER028', -300), fee('SER029')]], []],
  ['in place of a credited same-day fee', '01', [[fee('SER029')], [fee('SER029', -2500), standard]], []],
])('judges a standard fee %s', async (_, priority, invoices, findings) => {
  expect(await findingsIn(await bookWith(...reconnected('Oncor', priority, ...invoices)))).toEqual(findings);
});

it.each([
  ['Oncor', true],
  ['CenterPoint', true],
  ['TNMP', true],
  ['AEP Central', false],
  ['Unlisted', false],
])('at %s, a cancelled reconnect is free: %s', async (name, isFree) => {
  const at = tdsps[name];
  const reconnect = rnp('R1', 'D1', at);
  const cancelling = cancel('X1', reconnect);
  const story = [dnp('D1', at), reconnect, cancelling, bill('I1', [standard], at)];
  for (const answers of [
    [accept(cancelling), unexecutable(reconnect, 'T018', numbered)],
    [accept(cancelling, numbered)],
  ]) {
    expect(await findingsIn(await bookWith(...story, ...answers))).toEqual(
      isFree ? [['I1', 'chargeWithoutWork', 300]] : [],
    );
  }
});
