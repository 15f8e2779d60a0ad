import { expect, it } from 'vitest';
import { eventOf, registrationEventOf } from '../../src/index.js';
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
