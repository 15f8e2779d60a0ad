import { expect, it } from 'vitest';
import { eventOf, pairEventOf, registrationEventOf } from '../../src/index.js';
import * as build from '../../src/testing/index.js';

const F1 = build.request('RD002', 'F1');
const C1 = build.cancel('C1', F1);
const [SH001, SH003] = ['SH001', 'SH003'].map((purpose) => build.request(purpose, 'H1'));

it.each([
  [F1, undefined, undefined],
  [build.change('C1', F1), undefined, 'change.requested'],
  [build.accept(C1), C1, 'cancel.accepted'],
  [build.unexecutable(C1), C1, 'cancel.rejected'],
  [build.complete(C1), C1, 'cancel.misanswered'],
  [build.permitRequired(C1), C1, 'cancel.misanswered'],
  [build.holdUpdate('U1', true), SH001, 'hold.confirmed'],
  [build.holdUpdate('U1', true), { action: 'original', purpose: 'SH001' }, 'hold.confirmed'],
  [build.holdUpdate('U1', true), undefined, undefined],
  [build.holdUpdate('U1', false), SH001, undefined],
  [build.holdUpdate('U1', null), F1, undefined],
  [build.holdUpdate('U1', true, { date: '2026-03-01' }), SH001, undefined],
  [build.holdUpdate('U1', false, { hold: 'tampering' }), SH003, 'hold.confirmed'],
  [build.holdUpdate('U1', false, { hold: 'paymentPlan' }), SH003, undefined],
  [build.bill('I1', []), undefined, undefined],
  [build.bill('I2', [], { action: 'cancel' }), undefined, 'invoice.cancelled'],
  [build.bill('I2', [], { action: 'replace' }), undefined, 'invoice.replaced'],
  [build.usage('U1', 1), undefined, undefined],
])("gives a message's event for its order or invoice (%#)", (message, request, type) => {
  expect(eventOf(message, request)).toStrictEqual(type ? { type } : null);
});

const an814 = (type, fields) => build.registrationMessage(type, 'M1', fields);

it.each([
  [an814('814_16'), undefined],
  [an814('814_06'), 'response.scheduled'],
  [an814('814_22'), 'response.scheduled'],
  [an814('814_05'), 'response.scheduled'],
  [an814('814_25'), 'response.scheduled'],
  [an814('814_25', { answer: null }), undefined],
  [an814('814_02'), 'response.rejected'],
  [an814('814_17'), 'response.rejected'],
  [an814('814_28'), 'response.unexecutable'],
  [an814('814_28', { answer: 'permitRequired' }), 'response.permitRequired'],
  [an814('814_08'), 'cancel.requested'],
  [an814('814_08', { sender: 'market' }), 'cancel.imposed'],
  [an814('814_12'), 'change.requested'],
  [an814('814_09'), 'cancel.accepted'],
  [an814('814_09', { sender: 'retailer' }), undefined],
  [an814('814_13', { answer: 'reject' }), 'change.rejected'],
  [build.initialRead('A', '2026-03-09'), 'meter.read'],
  [build.finalRead('A', '2026-03-09'), 'meter.read'],
  [build.finalRead('A', '2026-03-09', { action: 'cancel' }), undefined],
  [build.usage('U1', 1), undefined],
])("gives a message's event for its registration (%#)", (message, type) => {
  expect(registrationEventOf(message)).toStrictEqual(type ? { type } : null);
});

const [D1, R1, clearance] = [build.dnp('D1'), build.rnp('R1', 'D1'), build.request('DC002', 'D2')];
const failed = (code) => ({ type: 'reconnect.unexecutable', code });
const withReasons = (...codes) =>
  build.unexecutable(R1, '', { reasons: codes.map((code) => ({ code, text: null })) });

it.each([
  ["a disconnect's request starts the machine", D1, undefined, null],
  ["a reconnect's request is an event", R1, undefined, 'reconnect.sent'],
  ['its cancel is none until that is accepted', build.cancel('C1', R1), undefined, null],
  [
    'an accepted cancel ends the reconnect',
    build.accept('C1'),
    build.cancel('C1', R1),
    'reconnect.cancelled',
  ],
  ['a rejected cancel does not', build.reject('C1'), build.cancel('C1', R1), null],
  [
    'a cancelled clearance was not worked',
    build.accept('C1'),
    build.cancel('C1', clearance),
    'disconnect.unworked',
  ],
  ['a 51 to a disconnect is a cut', build.complete(D1), undefined, 'disconnect.completed'],
  ['any other answer to it is none', build.permitRequired(D1), undefined, 'disconnect.unworked'],
  [
    'a response with no purpose code takes that of its request',
    build.complete('R1'),
    R1,
    'reconnect.completed',
  ],
  ['and is no event without one', build.complete('R1'), undefined, null],
  ['a U to a reconnect rejects it', build.reject(R1), undefined, 'reconnect.rejected'],
  ['a 9 has its code', build.unexecutable(R1, 'T019'), undefined, failed('T019')],
  ['which is V005 if any of them is', withReasons('T018', 'V005'), undefined, failed('V005')],
  ['and empty if it gave none, since none would be read as V005', withReasons(), undefined, failed('')],
  [
    'a call for a permit stops nothing, whatever its code',
    build.permitRequired(R1, { reasons: [{ code: 'V005' }] }),
    undefined,
    failed(''),
  ],
  ['another kind of order is no matter', build.complete(F1), undefined, null],
  ['nor is another kind of message', build.holdUpdate('U1', true), R1, null],
])('for a pair, %s', (_, message, request, event) => {
  expect(pairEventOf(message, request)).toStrictEqual(typeof event === 'string' ? { type: event } : event);
});
