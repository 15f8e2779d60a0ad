import { describe, expect, it } from 'vitest';
import {
  complete,
  dnp,
  finalRead,
  holdUpdate,
  initialRead,
  notice,
  reject,
  rnp,
  usage,
} from '../../src/testing/index.js';
import { bookWith, customer, esiId, tdsps } from '../support/book.js';
import { fact, movedIn, movedOut, refusalAfter } from './move-stories.js';
import { about, march, moveIn, moveOut, rejected, scheduled, switchIn } from './registration-stories.js';

const D1 = dnp('D1');
const cutOff = [D1, complete(D1, '2026-03-03T09:00')];
const R1 = rnp('R1', 'D1', { date: march(4) });
const stranded = [...cutOff, fact('payment', '04T07:00'), R1, reject(R1, 'A13')];
const lost = (day) => [about('814_06', 'L', 4, { scheduledDate: march(day) }), finalRead('L', march(day))];
const at = (tdsp, items) => items.map((item) => ({ ...item, ...(item.kind ? { esiId: tdsp.esiId } : tdsp) }));

async function stateAfter(items, now = '2026-03-11T12:00') {
  const book = (await bookWith(...items)).at(now);
  const { power, exceptions } = await book.premise(items.find((item) => item.esiId).esiId);
  return [power, ...exceptions.map(({ kind }) => kind)].join(' ');
}

const switched = (fields) => [switchIn('S', 5, null, fields), initialRead('S', march(9))];
const selfSelected = { service: 'selfSelectedSwitch', requestedDate: march(9) };
const { CenterPoint } = tdsps;

it.each([
  ['a move-in ends a stranding', [...stranded, ...movedIn(9)], 'on'],
  [
    'one that is only scheduled does not',
    [...stranded, moveIn('I', 5, 9), scheduled('I', 5, 9)],
    'off stranded',
  ],
  ['a CSA gain turns the power on', [...cutOff, about('814_22', 'G', 5), initialRead('G', march(9))], 'on'],
  ['so does a switch', [...cutOff, ...switched()], 'on'],
  ['and a self-selected one at CenterPoint', at(CenterPoint, [...cutOff, ...switched(selfSelected)]), 'on'],
  [
    'a standard one there strands the new customer',
    at(CenterPoint, [...cutOff, ...switched()]),
    'off stranded',
  ],
  ['but raises nothing if the power was on', at(CenterPoint, switched()), 'on'],
  ['or off for our move-out', at(CenterPoint, [...cutOff, ...movedOut(6), ...switched()]), 'off'],
  ['our move-out turns the power off, and nothing is owed', movedOut(6), 'off'],
  [
    'a stranded customer who is moved out stays in sight',
    [...stranded, ...movedOut(6)],
    'off paidAfterMoveOut',
  ],
  ['a move-in on the same date comes after it', [...movedOut(9), ...movedIn(9)], 'on'],
  [
    'later usage shows that the power is back',
    [...movedOut(6), usage('U', 9, { summaries: [{ period: { from: march(8), to: march(10) }, kwh: '9' }] })],
    'on',
  ],
  ['a pending loss ends no duty', [...cutOff, lost(12)[0], fact('payment', '05T09:00')], 'off reconnectDue'],
  ['a completed one does', [...cutOff, fact('payment', '05T09:00'), ...lost(6)], 'off'],
  [
    'after an unexecutable loss we keep the premise',
    [...cutOff, lost(6)[0], about('814_28', 'L', 6), fact('payment', '09T09:00')],
    'off reconnectDue',
  ],
  [
    'a disconnect that is worked after a move-in strands',
    [D1, ...movedIn(6), complete(D1, '2026-03-09T09:00')],
    'off stranded',
  ],
  [
    'one that is worked on its day leaves doubt',
    [D1, ...movedIn(6), complete(D1, '2026-03-06T09:00')],
    'mayBeOff stranded',
  ],
  [
    'even if it was sent on that day',
    [
      dnp('D2', { date: march(6) }),
      moveIn('I', 5, 6),
      initialRead('I', march(6), { date: march(9) }),
      complete('D2', '2026-03-06T15:00'),
    ],
    'mayBeOff stranded',
  ],
  ['an initial read with no order turns the power on', [...stranded, initialRead('X', march(9))], 'on'],
  ['but not at CenterPoint', at(CenterPoint, [...stranded, initialRead('X', march(9))]), 'off stranded'],
  ['a final read with no order clears no stranding', [...stranded, finalRead('X', march(6))], 'off stranded'],
  [
    'and silences no later payment',
    [...cutOff, finalRead('X', march(6)), fact('payment', '09T09:00')],
    'off reconnectDue',
  ],
  [
    'nor a later termination',
    [finalRead('X', march(6)), notice('N', 'terminate', { date: march(9) })],
    'off moveOutDue',
  ],
  ['sending the move-out meets a termination', [notice('N', 'terminate'), moveOut('O', 9, 9)], 'off'],
  [
    'unless it is rejected',
    [notice('N', 'terminate'), moveOut('O', 9, 9), rejected('814_25', 'O', 10, 'A13')],
    'off moveOutDue',
  ],
])('%s', async (_, items, expected) => {
  expect(await stateAfter(items)).toBe(expected);
  expect(await stateAfter(items.toReversed())).toBe(expected);
});

it('a new customer who was switched in the dark takes an RC003, which clears the stranding once it has left', async () => {
  const book = (await bookWith(...at(CenterPoint, [...cutOff, ...switched()]))).at('2026-03-10T09:00');
  const { reference } = await book.reconnect({ ...customer, esiId: CenterPoint.esiId });
  expect(await book.order(reference)).toMatchObject({ purpose: 'RC003' });
  expect(await book.kinds()).toEqual(['stranded']);
  await book.send();
  expect(await book.kinds()).toEqual([]);
});

it('a completed move-out ends the holds, and a pending one does not', async () => {
  const [asked, read] = movedOut(6);
  const book = await bookWith(holdUpdate('H', true), fact('planPaid', '03T09:00'), asked);
  expect(await book.premise(esiId)).toMatchObject({
    switchHold: true,
    exceptions: [{ kind: 'holdRemovalDue' }],
  });
  await book.take(read);
  expect(await book.premise(esiId)).toMatchObject({ switchHold: false, exceptions: [] });
});

describe('a recorded fact and an 814 that tell of the same move', () => {
  it('are one arrival, which a later fact does not repeat', async () => {
    const cut = [dnp('D2', { date: march(9) }), complete('D2', '2026-03-09T12:00')];
    expect(await stateAfter([...movedIn(6), ...cut, fact('movedIn', '10T09:00')])).toBe('off stranded');
  });

  it('are two if they are weeks apart', async () => {
    const items = [
      ...movedIn(6),
      dnp('D2', { date: march(9) }),
      complete('D2', '2026-03-10T09:00'),
      fact('movedIn', '25T09:00'),
    ];
    expect(await stateAfter(items)).toBe('on');
  });

  it("take the fact's time, which settles a disconnect on the same day", async () => {
    expect(
      await stateAfter([D1, ...movedIn(6), complete(D1, '2026-03-06T09:00'), fact('movedIn', '06T14:00')]),
    ).toBe('on');
  });

  it('are one departure, which does not send off the next customer', async () => {
    expect(await refusalAfter([...movedOut(5), ...movedIn(6), fact('movedOut', '09T09:00')])).toEqual([]);
  });

  it('withdraw no disconnect that was queued between them', async () => {
    const book = (await bookWith(fact('movedIn', '06T10:00'))).at('2026-03-10T09:00');
    await book.disconnect({ ...customer, esiId, requestedDate: march(11), confirmed: ['newCustomer'] });
    await book.take(...movedIn(6));
    expect(await book.send()).toMatchObject({ withdrawn: [], interchanges: [{ references: ['Q1'] }] });
  });
});

describe('a payment that crosses our move-out', () => {
  const R2 = rnp('R2', 'D1', { date: march(10), time: '09:30:00' });
  const reconnected = [R2, complete(R2, '2026-03-10T11:00')];
  const pending = [...cutOff, moveOut('O', 9, 13), about('814_25', 'O', 9, { scheduledDate: march(13) })];
  const paid = fact('payment', '10T09:00');
  const shown = async (book, now) =>
    (await book.at(now).exceptions()).map(({ kind, severity }) => `${kind} ${severity}`).sort();

  it('needs the reconnect and a cancel, turns critical the day before, and stays if the move-out completes', async () => {
    const book = await bookWith(...pending, paid);
    expect(await shown(book, '2026-03-10T09:10')).toEqual([
      'paidAfterMoveOut warning',
      'reconnectDue warning',
    ]);
    await book.take(...reconnected);
    const [{ id, message }] = await book.at('2026-03-11T23:59').exceptions({ severity: 'warning' });
    expect(message).toContain('814_08 by 2026-03-12');
    expect(await shown(book, '2026-03-12T00:00')).toEqual(['paidAfterMoveOut critical']);
    await book.take(finalRead('O', march(13)));
    expect(await book.at('2026-03-16T09:00').premise(esiId)).toMatchObject({
      power: 'off',
      exceptions: [{ id, severity: 'critical' }],
    });
    await book.take(moveIn('I', 16, 16), initialRead('I', march(16)));
    expect(await book.kinds()).toEqual([]);
  });

  it('clears when the cancel is accepted, and not before', async () => {
    const book = await bookWith(...pending, paid, ...reconnected, about('814_08', 'O', 10));
    expect(await shown(book, '2026-03-10T12:00')).toEqual(['paidAfterMoveOut warning']);
    await book.take(about('814_09', 'O', 11));
    expect(await book.kinds()).toEqual([]);
  });

  it('comes back if the power goes off after it was resolved', async () => {
    const book = (await bookWith(...pending, paid, ...reconnected)).at('2026-03-12T22:00');
    await book.resolve((await book.exceptions())[0].id, 'Phoned ERCOT');
    expect(await book.kinds()).toEqual([]);
    await book.take(finalRead('O', march(13)));
    expect(await book.kinds()).toEqual(['paidAfterMoveOut']);
  });

  describe('on the date of the move-out, whose read has no time', () => {
    const read = finalRead('O', march(13), { date: march(16) });
    const R3 = rnp('R3', 'D1', { date: march(13), time: '09:30:00' });

    it.each([
      ['word that the power is on', [paid, ...reconnected, fact('energized', '13T06:00')]],
      ['a completed reconnect', [paid, R3, complete(R3, '2026-03-13T11:00')]],
      ['the payment itself', [fact('payment', '13T09:00')]],
    ])('%s is taken to have come first', async (_, items) => {
      const book = await bookWith(...pending, ...items, read);
      expect(await book.at('2026-03-16T09:00').premise(esiId)).toMatchObject({
        power: 'off',
        exceptions: [{ kind: 'paidAfterMoveOut', severity: 'critical' }],
      });
    });

    it.each([
      ['the next day', [read, fact('energized', '14T06:00')]],
      ['after the read was sent', [finalRead('O', march(13)), fact('energized', '13T15:00')]],
      ['from a move-in', [read, moveIn('I', 12, 13), initialRead('I', march(13))]],
    ])('word %s still shows that the power is on', async (_, items) => {
      expect(await stateAfter([...pending, paid, ...reconnected, ...items], '2026-03-16T09:00')).toBe('on');
    });
  });

  it('comes back a day after it was resolved with no outcome, even if it came after the move-out', async () => {
    const book = (await bookWith(...cutOff, ...movedOut(9), paid)).at('2026-03-10T12:00');
    const [{ id }] = await book.exceptions();
    await book.resolve(id, 'Left a voicemail');
    expect(await shown(book, '2026-03-11T11:59')).toEqual([]);
    expect(await shown(book, '2026-03-11T12:00')).toEqual(['paidAfterMoveOut warning']);
    await book.resolve(id, 'It was their last bill', { outcome: 'notOwed' });
    expect(await shown(book, '2026-03-20T12:00')).toEqual([]);
  });

  it.each([
    [
      'it came before the move-out was sent',
      [...cutOff, fact('payment', '06T09:00'), moveOut('O', 9, 13)],
      ['paidAfterMoveOut warning', 'reconnectDue critical'],
    ],
    ['it came after the move-out', [...cutOff, ...movedOut(9), paid], ['paidAfterMoveOut warning']],
    ['no disconnect came first', [moveOut('O', 9, 13), paid], []],
    ['a new customer is known', [...cutOff, ...movedOut(6), ...movedIn(9), paid], []],
  ])('when %s', async (_, items, expected) => {
    expect(await shown(await bookWith(...items), '2026-03-10T09:10')).toEqual(expected);
  });
});
