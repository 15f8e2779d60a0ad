import { Survey } from '../../src/survey/survey.js';
import * as build from '../../src/testing/builders.js';
import { finalRead, initialRead, registrationMessage } from '../../src/testing/registration-builders.js';

export const centerPoint = {
  tdsp: { name: 'CENTERPOINT', duns: '957877905' },
  esiId: '1008901000000000000001',
};
export const premise = (number) => `1044372${String(number).padStart(10, '0')}`;

/** Surveys EDI, or messages. `finding(id)` gives what it says of one assumption. */
export async function survey(traffic, settings = {}, capacity = undefined) {
  const run = new Survey(settings, capacity);
  await run.read(typeof traffic === 'string' ? traffic : build.toEdi(traffic));
  const report = run.conclude();
  return Object.defineProperty(report, 'finding', {
    value: (id) => report.assumptions.find((finding) => finding.id === id),
  });
}

export const contradicted = ({ assumptions }) =>
  assumptions.filter(({ verdict }) => verdict === 'contradicted').map(({ id }) => id);

/** A switch-hold request, and the 814_20 that follows it. */
export function hold(purpose, number, switchHoldCode, fields = {}) {
  const esiId = premise(number);
  return [
    build.request(purpose, `HOLD${number}`, { esiId }),
    build.holdUpdate(`UPDATE${number}`, purpose === 'SH001', { esiId, switchHoldCode, ...fields }),
  ];
}

/** Messages that use every key of the layout, given the codes for a hold in it. */
export function everyKind({ held, notHeld, planHoldCodes, tamperingHoldCodes }) {
  const disconnect = build.dnp('DNP1', {
    notBefore: '2026-03-02',
    callAhead: true,
    comments: 'MIND THE DOG',
  });
  const work = { workDate: '2026-03-03', serviceOrderNumber: 'WORK1' };
  const taxes = [{ kind: 'ST', amountCents: 74, added: true }];
  const bill = build.bill('BILL1', [build.charge('SER024', 900, work)], { taxes, totalCents: 974 });
  const step = (type, fields) =>
    registrationMessage(type, `STEP${type.slice(4)}`, { cites: 'MOVE1', ...fields });
  const because = (code) => ({ reasons: [{ code, text: null }] });
  return [
    disconnect,
    build.complete(disconnect, '2026-03-03T09:19', {
      serviceOrderNumber: 'WORK1',
      meterReadDate: '2026-03-03',
      otherSegments: [['MEA', '', '', '', 'KH', '', '4100', '51']],
    }),
    build.unexecutable(build.dnp('DNP2'), 'T019'),
    build.notice('NOTICE1', 'reactivate', { specialNeeds: true }),
    build.notice('NOTICE2', 'cancel', { cites: 'NOTICE1' }),
    ...hold('SH001', 1, held[0], { remoteMeter: true }),
    ...hold('SH002', 2, planHoldCodes[0]),
    ...hold('SH003', 3, tamperingHoldCodes[0] ?? notHeld[0]),
    bill,
    { ...bill, reference: 'BILL2', action: 'cancel', cites: 'BILL1' },
    build.usage('USAGE2', 400, { action: 'cancel', cites: 'USAGE1' }),
    registrationMessage('814_16', 'MOVE1'),
    registrationMessage('814_24', 'MOVE2'),
    registrationMessage('814_01', 'MOVE3', { service: 'selfSelectedSwitch', requestedDate: '2026-03-09' }),
    step('814_05', { scheduledDate: '2026-03-03' }),
    step('814_25', { cites: 'MOVE2', scheduledDate: '2026-03-03' }),
    step('814_02', { cites: 'MOVE3', ...because('SHF') }),
    step('814_28', { answer: 'permitRequired' }),
    step('814_28', because('T019')),
    step('814_08', because('A13')),
    step('814_12', { iteration: '20260302101500' }),
    initialRead('MOVE1', '2026-03-03'),
    finalRead('MOVE2', '2026-03-03'),
  ];
}
