import { describe, expect, it } from 'vitest';
import {
  fieldOrder,
  invoice,
  nonPayDisconnect,
  nonPayReconnect,
  registration,
  switchHold,
} from '../../src/index.js';
import { after, walks } from './walk.js';

const answers = [
  ['unexecutable', 'unexecutable'],
  ['reject', 'rejected.answered'],
  ['permitRequired', 'permitRequired'],
];

/** What holds of every 650_01. @param done - Where a 51 leaves it. */
const anyOrder = (done) => [
  ['is done by a 51', 'response.complete', done],
  ['is taken for rejected when a 997 says so', 'transmission.rejected', 'rejected.unread'],
  ['is done all the same if a copy got through', 'transmission.rejected response.complete', done],
  ['is done if it left although it was withdrawn', 'request.withdrawn response.complete', done],
  ...answers.flatMap(([answer, state]) => [
    [`is closed by the answer ${answer}`, `response.${answer}`, state],
    [`takes the answer ${answer} over a 997`, `transmission.rejected response.${answer}`, state],
    [`takes work done over the answer ${answer}`, `response.${answer} response.complete`, done],
  ]),
];

const cancellable = (done) => [
  ['never left if it was withdrawn', 'request.withdrawn', 'cancelled.withdrawn'],
  ['goes on if its cancel is rejected', 'cancel.requested cancel.rejected', 'pending'],
  ['is cancelled if that is accepted', 'cancel.accepted', 'cancelled.accepted'],
  ['even after a 997', 'transmission.rejected cancel.accepted', 'cancelled.accepted'],
  ['is closed by the 9 that follows', 'cancel.accepted response.unexecutable', 'cancelled.closed'],
  ['or that came first', 'response.unexecutable cancel.accepted', 'cancelled.closed'],
  ['was rejected, if the TDSP says that instead', 'cancel.accepted response.reject', 'rejected.answered'],
  ['or needed a permit', 'cancel.accepted response.permitRequired', 'permitRequired'],
  [
    'is in conflict if it is worked all the same',
    'cancel.accepted response.complete',
    `${done}.despiteCancel #conflict`,
  ],
  ['in either order', 'response.complete cancel.accepted', `${done}.despiteCancel`],
];

describe('fieldOrder', () =>
  walks(fieldOrder, [...anyOrder('completed.asRequested'), ...cancellable('completed')]));
describe('nonPayReconnect', () =>
  walks(nonPayReconnect, [...anyOrder('completed.asRequested'), ...cancellable('completed')]));

describe('switchHold', () =>
  walks(switchHold, [
    ...anyOrder('acknowledged.asRequested'),
    ...cancellable('acknowledged'),
    ['is confirmed only by an 814_20', 'response.complete hold.confirmed', 'confirmed.asRequested'],
    ['which may come first', 'hold.confirmed', 'confirmed.unanswered'],
    ['and be followed by the 51', 'hold.confirmed response.complete', 'confirmed.asRequested'],
    ...answers.map(([answer, state]) => [
      `was not its cause if the answer is ${answer}`,
      `hold.confirmed response.${answer}`,
      state,
    ]),
    ['or it was never read', 'hold.confirmed transmission.rejected', 'rejected.unread'],
    ['or it was cancelled', 'hold.confirmed cancel.accepted', 'cancelled.accepted'],
    [
      'is in conflict if it is confirmed despite a cancel',
      'response.complete hold.confirmed cancel.accepted',
      'confirmed.despiteCancel #conflict',
    ],
  ]));

describe('nonPayDisconnect', () => {
  walks(nonPayDisconnect, [
    ...anyOrder('completed'),
    ['is cancelled only by never leaving', 'cancel.accepted request.withdrawn', 'cancelled'],
  ]);

  it.each([
    [undefined, '', 'onTime', []],
    [undefined, 'deadline.passed', 'overdueNotOnFriday', ['notOnFriday', 'overdue']],
    [{ fridayAuthorized: true }, 'deadline.passed', 'overdue', ['overdue']],
    [{ fridayAuthorized: true, fridayFlagAppliesTo: 'every' }, '', 'onTime', []],
    [{ fridayAuthorized: false, fridayFlagAppliesTo: 'every' }, '', 'onTimeNotOnFriday', ['notOnFriday']],
    [
      { fridayAuthorized: false, fridayFlagAppliesTo: 'every' },
      'deadline.passed',
      'overdueNotOnFriday',
      ['notOnFriday', 'overdue'],
    ],
  ])(
    'keeps flag N off Fridays once it is overdue, or at most TDSPs from the start (%j %s)',
    (input, events, state, tags) => {
      const snapshot = after(nonPayDisconnect, events, input);
      expect([snapshot.value, [...snapshot.tags].sort()]).toEqual([{ pending: state }, tags]);
    },
  );
});

it.each([
  [fieldOrder, ['change', 'cancel']],
  [switchHold, ['change', 'cancel']],
  [nonPayReconnect, ['cancel']],
  [nonPayDisconnect, []],
])(
  'an order takes the amendments that the guide allows, and their answers even once it is closed (%#)',
  (machine, allowed) => {
    const takes = (events, verb) =>
      ['change', 'cancel'].filter((action) => after(machine, events).can({ type: `${action}.${verb}` }));
    expect([
      takes('', 'requested'),
      takes('response.reject', 'accepted'),
      takes('response.reject', 'rejected'),
    ]).toEqual([allowed, allowed, allowed]);
  },
);

describe('invoice', () =>
  walks(invoice, [
    ['stands until it is cancelled', 'invoice.cancelled', 'cancelled'],
    ['is then replaced', 'invoice.cancelled invoice.replaced', 'replaced.closed'],
    ['waits for its cancel if the replacement overtakes that', 'invoice.replaced', 'replaced.awaitingCancel'],
    ['until it comes', 'invoice.replaced invoice.cancelled', 'replaced.closed'],
  ]));

describe('registration', () => {
  const open = { inReview: '', permitPending: 'response.permitRequired', scheduled: 'response.scheduled' };
  const endings = [
    ['response.rejected', 'rejected #failed'],
    ['response.unexecutable', 'unexecutable #failed'],
    ['cancel.accepted', 'cancelled.asRequested !#failed'],
    ['cancel.imposed', 'cancelled.byErcot #failed'],
  ];
  walks(registration, [
    ['starts unanswered', '', 'inReview #open #unanswered'],
    ['stays open while it waits for a permit', open.permitPending, 'permitPending #open #permitRequired'],
    [
      'and is then scheduled',
      `${open.permitPending} response.scheduled`,
      'scheduled.firm #open #readAwaited',
    ],
    [
      'is not moved back by a late call for a permit',
      'response.scheduled response.permitRequired',
      'scheduled.permitAsked #permitRequired',
    ],
    [
      'which a new date settles',
      'response.scheduled response.permitRequired response.scheduled',
      'scheduled.firm',
    ],
    ...Object.entries(open).flatMap(([state, way]) => [
      [
        `goes on from ${state} while its cancel has no answer`,
        `${way} cancel.requested`,
        `cancelPending.${state} #open`,
      ],
      [
        `is back in ${state} if that is rejected`,
        `${way} cancel.requested cancel.rejected`,
        state === 'scheduled' ? 'scheduled.firm' : state,
      ],
      [
        `can be scheduled from ${state} meanwhile`,
        `${way} cancel.requested response.scheduled`,
        'cancelPending.scheduled',
      ],
      [`is completed from ${state} by its read`, `${way} meter.read`, 'completed.asRequested'],
      [`is ended from ${state} by a rejection`, `${way} response.rejected`, 'rejected'],
    ]),
    [
      'can be asked for a permit while its cancel has no answer',
      'cancel.requested response.permitRequired',
      'cancelPending.permitPending',
    ],
    [
      "takes ERCOT's cancel for the answer to ours",
      'cancel.requested cancel.imposed',
      'cancelled.asRequested',
    ],
    ...endings.flatMap(([event, claims]) => [
      [`is ended by ${event}`, event, `${claims} !#open`],
      [
        `is completed by a read after ${event}, with a conflict`,
        `${event} meter.read`,
        'completed.despiteEnding #conflict',
      ],
      [
        `has that conflict too if ${event} comes after the read`,
        `meter.read ${event}`,
        'completed.despiteEnding',
      ],
    ]),
  ]);
});
