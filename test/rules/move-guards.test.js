import { describe, expect, it } from 'vitest';
import { finalRead, request } from '../../src/testing/index.js';
import { bookWith, customer, esiId } from '../support/book.js';
import { fact, movedIn, movedOut, refusalAfter } from './move-stories.js';
import { about, cancelledByErcot, march, moveIn, moveOut } from './registration-stories.js';

describe('a disconnect for non-payment', () => {
  const specialNeeds = fact('specialNeedsAdded', '03T09:00');
  it.each([
    ['our move-out is pending', [moveOut('O', 9, 13)], ['moveOutPending']],
    ['its cancel is only asked for', [moveOut('O', 9, 13), about('814_08', 'O', 9)], ['moveOutPending']],
    ['it is cancelled', [moveOut('O', 9, 13), cancelledByErcot('O', 9)], []],
    ['it is long unanswered', [moveOut('O', 2, 3)], ['responseMissing']],
    ['a new customer has come since its date', [moveOut('O', 4, 6), ...movedIn(9)], []],
    ['it is completed', movedOut(6), ['premiseLeft']],
    ['a final read has no order', [finalRead('X', march(6))], ['premiseLeft']],
    ['the last customer had special needs', [specialNeeds, ...movedIn(9)], []],
    ["the move-in's own 814 has them", movedIn(9, { specialNeeds: true }), ['specialNeeds']],
    ['that move-in is still open', [moveIn('I', 5, 20, { specialNeeds: true })], []],
    [
      'it is open, and recorded as done',
      [moveIn('I', 5, 9, { specialNeeds: true }), fact('movedIn', '09T10:00')],
      ['specialNeeds'],
    ],
    [
      'they were recorded since it was requested',
      [fact('specialNeedsAdded', '06T09:00'), ...movedIn(9)],
      ['specialNeeds'],
    ],
    [
      'so was a protection',
      [fact('protected', '06T09:00', { reason: 'pledge' }), ...movedIn(9)],
      ['protected'],
    ],
    [
      'an order for the last customer had them',
      [request('RD002', 'F', { date: march(6), specialNeeds: true }), ...movedIn(9)],
      [],
    ],
  ])('when %s', async (_, items, codes) => expect(await refusalAfter(items)).toEqual(codes));

  it('cannot be confirmed past a pending move-out, and is withdrawn for one', async () => {
    expect(await refusalAfter([moveOut('O', 9, 13)], { confirmed: true })).toEqual(['moveOutPending']);
    const book = (await bookWith()).at('2026-03-10T09:00');
    await book.disconnect({ ...customer, esiId, requestedDate: march(11) });
    await book.take(moveOut('O', 10, 13));
    expect(await book.send()).toMatchObject({
      interchanges: [],
      withdrawn: [{ reason: expect.stringContaining('move-out O') }],
    });
  });
});
