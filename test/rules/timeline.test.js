import { describe } from 'vitest';
import { tell } from '../support/story.js';

const asked = '02T08:00 DC001 D1';
const reconnect = '02T10:00 RC001 R1 cites=D1';

describe('a cut with no time of day comes as late as it can', () => {
  tell('outcome', [
    ['after word that the power was on that day', `${asked}; 03T20:00 energized; 03 D1 worked`, 'off'],
    ['but within its date', `${asked}; 03 D1 worked; 04T00:00 energized`, 'on'],
    ['and before its answer was sent', `${asked}; 03T11:00 D1 worked +untimed; 03T11:00 energized`, 'on'],
    [
      'though not before what came earlier',
      `${asked}; 03T10:59 energized; 03T11:00 D1 worked +untimed`,
      'off',
    ],
    [
      'even where the book lacks its request',
      `${asked} +lost; 03T11:00 D1 worked +untimed; 03T12:00 energized`,
      'on',
    ],
    [
      'an answer that is stamped no later than its request has a wrong clock',
      `${asked}; 02T08:00 D1 worked +untimed; 02T12:00 energized`,
      'off',
    ],
    [
      'with no date of work either, it is the date of its answer',
      `${asked}; 04T20:00 energized; 04 D1 done`,
      'off',
    ],
    [
      'it comes before the word of a person who knew of it',
      `${asked}; 03T09:00 payment; 03 D1 worked; 03T15:00 resolve powerOn`,
      'on',
    ],
    [
      "and after another disconnect's reconnect",
      `02T07:00 DC001 D0; 02T07:30 D0 worked; 02T07:40 RC001 R0 cites=D0; ${asked}; 02 D1 worked; 02T22:00 R0 worked`,
      'off',
    ],
    [
      'and after a protection of that day',
      `${asked}; 03 D1 worked; 03T22:00 protected reason=pledge`,
      'off, owed; disconnectBarred! D1',
    ],
    [
      "a stated time stands, whatever a person's word covers",
      `${asked}; 03T09:00 payment; 03T16:00 D1 worked; 03T15:00 resolve powerOn`,
      'off, owed; reconnectDue! D1',
    ],
  ]);

  tell('since', [
    [
      'people are given the start of its day',
      `${asked}; 03 D1 worked`,
      'off since 03T00:00, owed since null',
    ],
    [
      'or the last thing that it must have followed',
      `${asked}; 03T11:00 energized; 03 D1 worked`,
      'off since 03T11:00, owed since null',
    ],
    [
      'and a stated time as it is',
      `${asked}; 03T11:00 energized; 03T15:00 D1 worked`,
      'off since 03T15:00, owed since null',
    ],
  ]);
});

describe('a reconnect with no time of day comes as early as it can', () => {
  const cut = `${asked}; 02T09:00 D1 worked; ${reconnect}`;
  tell('outcome', [
    [
      "before another disconnect's cut of that day",
      `${cut}; 02T11:00 DC001 D2; 03T08:00 D2 worked; 03 R1 worked`,
      'off',
    ],
  ]);
  tell('since', [
    ['at the start of its date', `${cut}; 03 R1 worked`, 'on since 03T00:00, owed since null'],
    ['but after its request', `${cut}; 02 R1 worked`, 'on since 02T10:00, owed since null'],
    [
      'which is all that bounds one with no date of work',
      `${cut}; 05 R1 done`,
      'on since 02T10:00, owed since null',
    ],
  ]);
});

describe('a cut comes before its own reconnect of that day', () =>
  tell('outcome', [
    ['if neither has a time', `${asked}; ${reconnect}; 03 R1 worked; 03 D1 worked`, 'on'],
    ['if only the cut has', `${asked}; ${reconnect}; 03 R1 worked; 03T15:00 D1 worked`, 'on'],
    ['if only the reconnect has', `${asked}; ${reconnect}; 03T09:00 R1 worked; 03 D1 worked`, 'on'],
    ['if both have the same', `${asked}; ${reconnect}; 03T09:00 R1 worked; 03T09:00 D1 worked`, 'on'],
    [
      'but not if the times say otherwise',
      `${asked}; ${reconnect}; 03T09:00 R1 worked; 03T09:01 D1 worked`,
      'off, owed; stranded! D1',
    ],
    [
      "or the reconnect's answer was sent first",
      `${asked}; ${reconnect}; 03T09:00 R1 worked +untimed; 03T09:01 D1 worked`,
      'off, owed; stranded! D1',
    ],
    ['or the dates do', `${asked}; ${reconnect}; 03 R1 worked; 04 D1 worked`, 'off, owed; stranded! D1'],
    [
      'nor before one that failed',
      `${asked}; ${reconnect}; 03T09:00 R1 rejected; 03T12:00 energized; 03 D1 worked`,
      'off, owed; stranded! D1',
    ],
    [
      'of two, before the later',
      `${asked}; ${reconnect}; 03T08:00 R1 worked; 03T09:00 RC001 R2 cites=D1; 03T12:00 R2 worked; 03 D1 worked`,
      'on',
    ],
    [
      "the guess does not carry the reconnect past another's cut",
      `${asked}; ${reconnect}; 02T11:00 DC001 D2; 03T14:00 D2 worked; 03 R1 worked; 03 D1 worked`,
      'off',
    ],
    [
      "on a tie, another's cut comes after the reconnect",
      `${asked}; 02T09:00 D1 worked; ${reconnect}; 02T11:00 DC001 D2; 03T14:00 D2 worked; 03T14:00 R1 worked`,
      'off',
    ],
  ]));

describe('a request', () =>
  tell('pairs', [
    [
      'for a reconnect with only a date follows its disconnect',
      '02T15:00 DC001 D1; 02 RC001 R1 cites=D1',
      'D1 R1 threatened.stopping',
    ],
    [
      'for a disconnect is never after its own reconnect',
      '02T15:00 DC001 D1; 02T14:00 RC001 R1 cites=D1',
      'D1 R1 threatened.stopping',
    ],
    ['is never after its own work', '02T15:00 DC001 D1; 02T14:00 D1 worked', 'D1 disconnected.unopposed'],
    ['nor after the date of its work', '03T15:00 DC001 D1; 02 D1 worked; 03T10:00 energized', 'D1 restored'],
    ['nor after an answer that reports none', '02T15:00 DC001 D1; 02T14:00 D1 rejected', 'D1 unworked'],
  ]));

describe('of things with one time', () => {
  tell('outcome', [
    [
      "a payment follows an arrival, so it is the new customer's",
      '02-02 movedIn; 02-02 payment +prepaid; 02T08:00 DC001 D1; 02 payment; 02T09:00 look',
      'on, owed; reconnectDue! D1',
    ],
    [
      'a payment follows a departure',
      `${asked}; 02T09:00 D1 worked; 03 payment; 03 movedOut`,
      'off; paidAfterMoveOut',
    ],
    [
      'a departure comes before an arrival',
      `${asked}; 02T09:00 D1 worked; 03 switchedIn; 03 switchedAway`,
      'off, owed; stranded! D1',
    ],
    [
      'a protection comes before a cut',
      `${asked}; 03T09:00 D1 worked; 03T09:00 protected reason=pledge`,
      'off, owed; disconnectBarred! D1',
    ],
    [
      'so do special needs',
      `${asked}; 03T09:00 D1 worked; 03T09:00 specialNeedsAdded`,
      'off, owed; disconnectBarred! D1',
    ],
    ['and a move-in', `${asked}; 03T09:00 D1 worked; 03T09:00 movedIn`, 'off, owed; stranded! D1'],
    ["a person's word comes after a cut", `${asked}; 03T09:00 energized; 03T09:00 D1 worked`, 'on'],
    ["and after the TDSP's own", '03T09:00 energized; 03T09:00 650_04 suspend reason=TM001', 'on'],
    [
      'which comes after a reconnect',
      '02T10:00 RC005 R1; 03T09:00 650_04 suspend reason=TM001; 03T09:00 R1 worked',
      'off',
    ],
    [
      "the TDSP's notices keep the order of their file",
      '03 650_04 reactivate; 03 650_04 suspend reason=TM001',
      'off',
    ],
    ['either way round', '03 650_04 suspend reason=TM001; 03 650_04 reactivate', 'on'],
    [
      'special needs that are added and removed at once are kept',
      `02T07:00 specialNeedsAdded; 02T07:00 specialNeedsRemoved; ${asked}`,
      'on; disconnectBarred D1',
    ],
  ]);
  tell('hold', [
    ['a hold that is shown comes after a move-out', '03T09:00 814_20 on; 03T09:00 movedOut', 'held'],
  ]);
});
