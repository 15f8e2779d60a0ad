import { describe, expect, it } from 'vitest';
import { replay } from '../../src/index.js';
import {
  complete,
  dnp,
  holdUpdate,
  notice,
  reject,
  request,
  rnp,
  unexecutable,
  usage,
} from '../../src/testing/builders.js';
import { fact } from '../support/book.js';

/** `03-02T09:00` or `03-02`, as a message's date and time. */
const on = (when) => ({ date: `2026-${when.slice(0, 5)}`, time: when[5] ? `${when.slice(6)}:00` : null });
const did = (kind, when, more) => fact(kind, `2026-${when}`, more);
const worked = (order, when) => [order, complete(order, `2026-${when}`)];
const cut = (reference, day, purpose = 'DC001') =>
  worked(request(purpose, reference, on(`${day}T08:00`)), `${day}T09:00`);
const back = (reference, cites, day) => worked(rnp(reference, cites, on(`${day}T11:00`)), `${day}T12:00`);
const failed = (reference, cites, when, code = 'T019') => [
  rnp(reference, cites, on(when)),
  unexecutable(rnp(reference, cites, on(when)), code, on(when)),
];
const period = (from, to) => ({ summaries: [{ period: { from, to }, kwh: '500' }], date: to });

function outcomeOf(story, now) {
  const [forward, backward] = [story, story.toReversed()].map((items) =>
    replay(items.flat(2), { now: `2026-${now}` }),
  );
  expect(backward).toEqual(forward);
  expect(forward.problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  const [{ power, powerOwed, exceptions }] = forward.premises;
  const shown = exceptions.map(({ kind, reference }) => [kind, reference].join(' ').trim());
  return [`${power}${powerOwed ? ', owed' : ''}`, ...shown].join('; ');
}

const tell = (stories) =>
  it.each(stories)('%s', (_, story, now, outcome) => expect(outcomeOf(story, now)).toBe(outcome));

describe('a payment', () =>
  tell([
    [
      'on the night before a disconnect counts',
      [did('payment', '03-02T21:00'), cut('D1', '03-03')],
      '03-03T10:00',
      'off, owed; reconnectDue D1',
    ],
    [
      'ten days before it counts',
      [did('payment', '02-21T07:00'), cut('D1', '03-03')],
      '03-03T10:00',
      'off, owed; reconnectDue D1',
    ],
    [
      'eleven days before it does not',
      [did('payment', '02-20T23:00'), cut('D1', '03-03')],
      '03-03T10:00',
      'off',
    ],
    [
      'counts again when a stale list cuts off someone just reconnected',
      [cut('D1', '02-26'), did('payment', '03-02T10:00'), back('R1', 'D1', '03-02'), cut('D2', '03-04')],
      '03-04T10:00',
      'off, owed; reconnectDue D2',
    ],
    [
      'counts against a stale disconnect that overtakes the reconnect',
      [
        cut('D1', '02-26'),
        did('payment', '03-02T10:00'),
        rnp('R1', 'D1', on('03-02T11:00')),
        dnp('D2', on('03-03T08:00')),
        complete('R1', '2026-03-03T09:00'),
      ],
      '03-03T10:00',
      'on, owed; reconnectDue D2',
    ],
    [
      'that is a top-up from before the request does not count',
      [did('payment', '03-02T06:00', { prepaid: true }), worked(dnp('D1', on('03-02T15:00')), '03-02T15:30')],
      '03-02T18:00',
      'off',
    ],
    [
      'that is a top-up counts if the request has no time',
      [did('payment', '03-02T06:00', { prepaid: true }), worked(dnp('D1'), '03-02T15:30')],
      '03-02T18:00',
      'off, owed; reconnectDue D1',
    ],
    [
      'for tampering counts against a DC005',
      [cut('D1', '03-02', 'DC005'), did('tamperingPaid', '03-02T10:00')],
      '03-02T11:00',
      'off, owed; reconnectDue D1; holdRemovalDue',
    ],
    [
      'for tampering does not count against a DC001',
      [cut('D1', '03-02'), did('tamperingPaid', '03-02T10:00')],
      '03-02T11:00',
      'off; holdRemovalDue',
    ],
    [
      'counts against a disconnect that is known only by its response',
      [complete(dnp('D1'), '2026-03-02T09:00'), did('payment', '03-02T10:00')],
      '03-02T11:00',
      'off, owed; reconnectDue D1; unmatched D1',
    ],
  ]));

describe('a lost answer', () =>
  tell([
    [
      'to the disconnect makes a failed reconnect critical at once',
      [dnp('D1'), did('payment', '03-03T10:00'), failed('R1', 'D1', '03-03T11:00')],
      '03-03T12:00',
      'mayBeOff, owed; disconnectStillLive D1',
    ],
    [
      'to the disconnect is no alarm after V005',
      [dnp('D1'), failed('R1', 'D1', '03-03T11:00', 'V005')],
      '03-06T12:00',
      'on',
    ],
    [
      'to the disconnect is only chased once its reconnect is done',
      [dnp('D1'), back('R1', 'D1', '03-03')],
      '04-01',
      'on; responseMissing D1',
    ],
    [
      'to the disconnect strands the customer if it says that the crew came later',
      [dnp('D1'), back('R1', 'D1', '03-03'), complete(dnp('D1'), '2026-03-20T09:00')],
      '04-01',
      'off, owed; stranded D1',
    ],
    [
      'to the disconnect does so after a newer one was stopped, too',
      [
        dnp('D1'),
        back('R1', 'D1', '03-03'),
        dnp('D2', on('03-18')),
        reject('D2', 'A13', on('03-18')),
        complete(dnp('D1'), '2026-03-20T09:00'),
      ],
      '04-01',
      'off, owed; stranded D1',
    ],
    [
      "to January's reconnect excuses nothing in June",
      [
        cut('D1', '01-05'),
        rnp('R1', 'D1', on('01-06')),
        cut('D2', '06-01', 'DC005'),
        did('payment', '06-01T10:00'),
      ],
      '06-01T11:00',
      'off, owed; responseMissing R1; reconnectDue D2',
    ],
    [
      "to January's reconnect does not oppose June's pending disconnect",
      [
        cut('D1', '01-05'),
        rnp('R1', 'D1', on('01-06')),
        dnp('D2', on('06-01')),
        did('payment', '06-01T10:00'),
      ],
      '06-01T11:00',
      'off, owed; reconnectLate R1; responseMissing R1; reconnectDue D2',
    ],
    [
      "to January's reconnect does not make up for June's failure",
      [
        cut('D1', '01-05'),
        rnp('R1', 'D1', on('01-06')),
        dnp('D2', on('06-01')),
        failed('R2', 'D2', '06-01T10:00'),
      ],
      '06-01T11:00',
      'off, owed; disconnectStillLive D2; reconnectLate R1; responseMissing R1',
    ],
  ]));

describe('among several disconnects, a reconnect', () =>
  tell([
    [
      'that fails is still news when another of them ends on the same day',
      [dnp('D1'), dnp('D2'), dnp('D3'), reject('D2'), failed('R1', 'D3', '03-02')],
      '03-03',
      'mayBeOff, owed; disconnectStillLive D3',
    ],
    [
      'is still awaited if the earlier one is worked after the power was seen on',
      [
        dnp('D1'),
        cut('D2', '03-03'),
        rnp('R1', 'D2', on('03-03T11:00')),
        did('energized', '03-03T15:00'),
        complete('D1', '2026-03-06T09:00'),
      ],
      '03-06T10:00',
      'off, owed; reconnectLate R1',
    ],
    [
      'is not for one that was sent after it was worked',
      [worked(request('RC003', 'R1'), '03-02T09:00'), worked(dnp('D1', on('03-02T14:00')), '03-02T15:00')],
      '03-03',
      'off',
    ],
  ]));

describe('a reconnect of the wrong kind', () =>
  tell([
    [
      'leaves the meter off for non-payment',
      [
        cut('D1', '03-02'),
        cut('D2', '03-03', 'DC002'),
        worked(request('RC002', 'R2', { cites: 'D2', ...on('03-03') }), '03-03T15:00'),
      ],
      '03-04',
      'off',
    ],
    [
      'leaves it off for a clearance',
      [cut('D1', '03-02'), cut('D2', '03-03', 'DC002'), back('R1', 'D1', '03-03')],
      '03-04',
      'off',
    ],
    [
      'is not needed for a clearance that a later disconnect shows to be over',
      [cut('D2', '01-05', 'DC002'), cut('D1', '03-02'), back('R1', 'D1', '03-03')],
      '03-04',
      'on',
    ],
  ]));

describe('a new customer', () =>
  tell([
    [
      "is stranded by the old tenant's disconnect",
      [dnp('D1'), did('movedOut', '03-03'), did('movedIn', '03-03'), complete(dnp('D1'), '2026-03-04T09:00')],
      '03-04T10:00',
      'off, owed; stranded D1',
    ],
    [
      'is stranded by one worked at an unknown time on the day of the move-in',
      [dnp('D1'), did('movedIn', '03-03T15:00'), complete(dnp('D1'), '2026-03-03')],
      '03-04',
      'off, owed; stranded D1',
    ],
    [
      'who switches in is stranded while the meter is off for non-payment',
      [cut('D1', '03-02'), did('switchedIn', '03-04')],
      '03-04T10:00',
      'off, owed; stranded D1',
    ],
    [
      'who switches in may be off, if an earlier disconnect was due and has no answer',
      [dnp('D1'), did('switchedIn', '03-04')],
      '03-04T10:00',
      'mayBeOff, owed; disconnectStillLive D1',
    ],
    [
      'who switches in is under threat from one for a later date, though the lights are on',
      [dnp('D1', { requestedDate: '2026-03-05' }), did('switchedIn', '03-04'), did('energized', '03-04')],
      '03-04T10:00',
      'on, owed; disconnectStillLive D1',
    ],
    [
      'who switches in is owed nothing for a clearance',
      [cut('D1', '03-02', 'DC002'), did('switchedIn', '03-04')],
      '03-04T10:00',
      'off',
    ],
    [
      'who moves in ends a stranding',
      [cut('D1', '03-02'), failed('R1', 'D1', '03-02T11:00'), did('movedIn', '03-04')],
      '03-04T10:00',
      'on',
    ],
    [
      'who was cut off without notice stays on the list after a switch away',
      [
        did('payment', '02-27T10:00'),
        did('movedIn', '03-01'),
        cut('D1', '03-03'),
        did('switchedAway', '03-04'),
      ],
      '03-04',
      'off, owed; stranded D1',
    ],
    [
      'is there, though the move-out is recorded later on the same day',
      [
        did('movedIn', '02-01T09:00'),
        did('movedOut', '02-01T17:00'),
        cut('D1', '03-03'),
        did('payment', '03-03T10:00'),
      ],
      '03-03T11:00',
      'off, owed; reconnectDue D1',
    ],
    [
      'is shown by a disconnect of ours',
      [cut('D1', '01-05'), did('movedOut', '01-12'), dnp('D2', on('06-01')), did('payment', '06-01T10:00')],
      '06-01T11:00',
      'off, owed; reconnectDue D2',
    ],
    [
      'is shown by usage for a later period',
      [
        did('movedOut', '01-12'),
        usage('U1', 500, period('2026-02-01', '2026-03-01')),
        notice('N1', 'terminate'),
      ],
      '03-03',
      'off; moveOutDue N1',
    ],
    [
      'is not shown by the final usage',
      [
        did('movedOut', '02-20'),
        usage('U1', 500, period('2026-02-01', '2026-02-20')),
        notice('N1', 'terminate'),
      ],
      '03-03',
      'off',
    ],
  ]));

describe('a customer who has left', () =>
  tell([
    [
      'and pays after a disconnect may still live there',
      [cut('D1', '03-02'), did('movedOut', '03-09'), did('payment', '03-10T10:00')],
      '04-01',
      'off; paidAfterMoveOut',
    ],
    [
      'and pays a final bill raises nothing',
      [
        cut('D1', '01-05'),
        back('R1', 'D1', '01-06'),
        did('movedOut', '03-09'),
        did('payment', '03-10T10:00'),
      ],
      '04-01',
      'on',
    ],
    [
      'and pays raises nothing once someone has moved in',
      [cut('D1', '03-02'), did('movedOut', '03-09'), did('payment', '03-10T10:00'), did('movedIn', '03-11')],
      '04-01',
      'on',
    ],
    [
      'for another retailer is still stranded',
      [cut('D1', '03-02'), failed('R1', 'D1', '03-02T11:00'), did('switchedAway', '03-03')],
      '03-04',
      'off, owed; stranded D1',
    ],
    [
      'is not stranded by a reconnect that fails afterwards',
      [
        cut('D1', '03-02'),
        rnp('R1', 'D1', on('03-02T11:00')),
        did('movedOut', '03-03'),
        reject('R1', 'A13', on('03-04')),
      ],
      '03-05',
      'off',
    ],
  ]));

describe("the TDSP's own disconnect", () =>
  tell([
    [
      'for tampering turns the power off, and nothing is owed',
      [notice('N1', 'suspend', { reason: 'TM001' }), did('payment', '03-03T10:00')],
      '03-04',
      'off',
    ],
    ['is no planned outage', [notice('N1', 'suspend', { reason: 'OU001' })], '03-04', 'on'],
    [
      'ends with a reactivation, and so does the duty to move out',
      [notice('N1', 'terminate'), notice('N2', 'reactivate', on('03-04'))],
      '04-01',
      'on',
    ],
    [
      'is all that a reactivation ends',
      [
        cut('D1', '03-02'),
        notice('N1', 'suspend', { reason: 'TM001', ...on('03-03') }),
        notice('N2', 'reactivate', on('03-04')),
      ],
      '03-05',
      'off',
    ],
    [
      'calls for no move-out two days after one',
      [did('movedOut', '03-02'), notice('N1', 'terminate', on('03-04'))],
      '04-01',
      'off',
    ],
  ]));

describe('the two holds', () => {
  const order = (purpose, reference, day) => [
    request(purpose, reference, on(`${day}T09:00`)),
    complete(reference, undefined, on(day)),
  ];
  const both = [
    did('holdAdded', '01-05', { hold: 'paymentPlan' }),
    did('holdAdded', '01-06', { hold: 'tampering' }),
  ];
  const lifted = [order('SH003', 'H3', '02-02'), holdUpdate('U1', false, on('02-03'))];
  tell([
    [
      'are separate: lifting one leaves the duty to lift the other',
      [both, lifted, did('planPaid', '03-02T10:00')],
      '03-02T11:00',
      'on; holdRemovalDue',
    ],
    [
      'are separate: an SH002 does not serve for tampering',
      [both, did('tamperingPaid', '03-02T08:00'), order('SH002', 'H2', '03-02')],
      '03-02T11:00',
      'on; holdRemovalDue',
    ],
    [
      'are both cleared by an 814_20 that no order waits for',
      [both, holdUpdate('U1', false, on('02-03')), did('planPaid', '03-02'), did('tamperingPaid', '03-02')],
      '03-03',
      'on',
    ],
    [
      'may be either, when the TDSP adds one unasked',
      [
        holdUpdate('U0', false, on('01-05')),
        holdUpdate('U1', true, on('02-03')),
        did('tamperingPaid', '03-02'),
      ],
      '03-02T11:00',
      'on; holdRemovalDue',
    ],
    [
      'are chased after two days, acknowledged or not',
      [both, request('SH002', 'H2')],
      '03-05',
      'on; holdUnconfirmed H2',
    ],
    [
      'are not chased if last seen off',
      [holdUpdate('U0', false, on('01-05')), order('SH002', 'H2', '03-02')],
      '03-05',
      'on',
    ],
    [
      'are chased if asked for since',
      [
        holdUpdate('U0', false, on('01-05')),
        request('SH001', 'H1', on('02-27')),
        order('SH002', 'H2', '03-02'),
      ],
      '03-05',
      'on; holdUnconfirmed H2',
    ],
  ]);

  it('make a switch hold while either is on, and name the order that each needs', () => {
    const { premises, exceptions } = replay([both, lifted, did('planPaid', '03-02')].flat(2), {
      now: '2026-03-02',
    });
    expect([premises[0].switchHold, exceptions[0].message]).toEqual([
      true,
      expect.stringContaining('an SH002'),
    ]);
    expect(replay([did('tamperingPaid', '03-02')]).exceptions[0].message).toContain('an SH003');
  });
});

it('takes the days in which a payment counts, and the reasons that cut the power, from the settings', () => {
  const paid = [did('payment', '02-27T10:00'), ...cut('D1', '03-03')];
  expect(replay(paid, { deadlines: { recentPaymentDays: 3 } }).premises).toMatchObject([
    { powerOwed: false },
  ]);
  const suspended = [notice('N1', 'suspend', { reason: 'AC001' })];
  expect(replay(suspended, { layout: { suspensionsThatCutPower: ['AC001'] } }).premises).toMatchObject([
    { power: 'off' },
  ]);
});
