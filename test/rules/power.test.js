import { describe, expect, it } from 'vitest';
import { wholeFeed } from '../support/book.js';
import { played, tell, tellWords } from '../support/story.js';

const asked = '02T08:00 DC001 D1';
const cut = `${asked}; 02T09:00 D1 worked`;
const sent = (when, reference = 'R1', cites = 'D1') => `${when} RC001 ${reference} cites=${cites}`;
const stranded = `${cut}; ${sent('02T11:00')}; 02T12:00 R1 unexecutable`;

describe('a disconnect hears the ten days before its request', () =>
  tell('outcome', [
    [
      'a stale list strands a tenant who came the day before',
      '02T10:00 movedIn; 03T08:00 DC001 D1; 03T09:00 D1 worked',
      'off, owed; stranded! D1',
    ],
    [
      'it threatens them until a crew comes',
      '02T10:00 switchedIn; 03T08:00 DC001 D1',
      'mayBeOff, owed; disconnectStillLive! D1',
    ],
    [
      'ten days are too few for a notice',
      '02T00:00 movedIn; 12T23:00 DC001 D1',
      'mayBeOff, owed; disconnectStillLive! D1',
    ],
    ['eleven are enough', '02T23:00 movedIn; 13T08:00 DC001 D1', 'on'],
    [
      'one who came and has gone again is not the customer that it is for',
      '02T10:00 movedIn; 04T10:00 movedOut; 05T08:00 DC001 D1',
      'on',
    ],
    ['a clearance needs no notice', '02T10:00 movedIn; 03T08:00 DC002 D1', 'on'],
    [
      'a payment does nothing against a clearance',
      '02T10:00 payment; 03T08:00 DC002 D1; 03T09:00 D1 worked; 03T10:00 payment',
      'off',
    ],
    [
      "the payment of a customer who has left is not the next one's",
      '02T10:00 payment; 03T10:00 movedOut; 04T08:00 DC001 D1',
      'on',
    ],
    [
      'it hears no payment that its request confirmed',
      '02T10:00 payment; 03T08:00 ask DC001 for=04 confirmed=recentPayment; 03T08:01 send',
      'on',
    ],
    [
      'nor an arrival that it confirmed',
      '02T10:00 movedIn; 03T08:00 ask DC001 for=04 confirmed=newCustomer; 03T08:01 send',
      'on',
    ],
    [
      'nor the read that tells of that arrival again',
      '02T10:00 movedIn; 03T08:00 ask DC001 for=04 confirmed=newCustomer; 03T08:01 send; 04 initialRead X on=02',
      'on',
    ],
    [
      'nor the fact that tells of a move-in which it confirmed',
      '02T08:00 814_16 I1 for=02; 02T09:00 814_05 I1 on=02; 03T08:00 ask DC001 for=04 confirmed=newCustomer; 03T08:01 send; 02T10:00 movedIn; 03T12:00 look',
      'on',
    ],
    [
      'but it hears another payment',
      '02T10:00 payment; 03T08:00 ask DC001 for=04 confirmed=recentPayment; 03T08:01 send; 03T09:00 payment',
      'on, owed; reconnectDue Q1',
    ],
  ]));

describe('a reconnect is against its own disconnect and the earlier ones', () =>
  tell('outcome', [
    [
      'while it is on its way, neither shows',
      `${asked}; 02T08:30 DC001 D2; 02T10:00 payment; ${sent('02T11:00')}`,
      'on, owed',
    ],
    [
      'stopping one of two leaves the other in sight',
      `${asked}; 02T08:30 DC001 D2; ${sent('02T11:00')}; 02T12:00 R1 stopped`,
      'mayBeOff, owed; disconnectStillLive! D2',
    ],
    [
      'so does completing it',
      `${asked}; 02T08:30 DC001 D2; 02T09:00 D1 worked; ${sent('02T11:00')}; 02T12:00 R1 worked`,
      'on, owed; disconnectStillLive! D2',
    ],
    [
      'a second reconnect stops the second',
      `${asked}; 02T08:30 DC001 D2; ${sent('02T11:00')}; 02T12:00 R1 stopped; ${sent('02T13:00', 'R2', 'D2')}; 02T14:00 R2 stopped`,
      'on',
    ],
    [
      'it is not against one that was asked for later',
      `${asked}; 02T10:00 payment; ${sent('02T11:00')}; 02T11:30 DC001 D2`,
      'on, owed; reconnectDue D2',
    ],
    [
      'nor one of another kind',
      `02T08:00 DC002 D9; ${asked}; ${sent('02T11:00')}; 02T12:00 R1 stopped`,
      'on',
    ],
    [
      'a cancelled one has failed nobody',
      `${asked}; 02T08:30 DC001 D2; ${sent('02T11:00')}; 02T11:30 cancel C1 R1; 02T12:00 C1 accepted`,
      'on',
    ],
    [
      'one kind of exception shows once, for the latest',
      `${asked}; 02T08:30 DC001 D2; 02T10:00 payment`,
      'on, owed; reconnectDue D2',
    ],
    [
      'two kinds both show',
      `${asked}; 02T08:30 DC001 D2; 02T09:00 D1 worked; ${sent('02T11:00')}; 02T12:00 R1 rejected`,
      'off, owed; stranded! D1; disconnectStillLive! D2',
    ],
  ]));

describe('evidence that the power is on ends a cut, and not a threat', () => {
  const paid = `${asked}; 03T10:00 payment`;
  tell('outcome', [
    ['lights that are on stop no crew', `${paid}; 03T11:00 resolve powerOn`, 'on, owed; reconnectDue D1'],
    [
      "nor do they end a physician's bar",
      `${asked}; 03T10:00 protected reason=medical; 03T11:00 resolve powerOn`,
      'on; disconnectBarred D1',
    ],
    [
      'the crew that comes that afternoon leaves no time of day',
      `${paid}; 03T11:00 resolve powerOn; 03 D1 worked; 03T13:00 look`,
      'off, owed; reconnectDue D1',
    ],
    [
      'the same after a recorded fact',
      `${paid}; 03T11:00 energized; 03 D1 worked; 03T13:00 look`,
      'off, owed; reconnectDue D1',
    ],
    [
      "a move-in does not stop the last tenant's crew",
      `${asked}; 03T10:00 movedIn`,
      'on, owed; disconnectStillLive! D1',
    ],
    [
      "nor does a switch on the disconnect's own day",
      `${asked}; 02T10:00 switchedIn`,
      'mayBeOff, owed; disconnectStillLive! D1',
    ],
    [
      'a clearance for the last tenant threatens the next too',
      '02T08:00 DC002 D1; 03T10:00 movedIn',
      'on, owed; disconnectStillLive! D1',
    ],
    [
      'it says nothing on the last day for the answer',
      `${paid}; 09T23:59 energized`,
      'on, owed; reconnectDue! D1',
    ],
    ['it ends the threat once the answer is overdue', `${paid}; 10T00:00 energized`, 'on'],
    [
      'the payment counts again if a crew comes after all',
      `${paid}; 10T00:00 energized; 12T09:00 D1 worked`,
      'off, owed; reconnectDue! D1',
    ],
    [
      'it clears the doubt that a failed reconnect left, but not the alarm',
      `${asked}; ${sent('02T11:00')}; 02T12:00 R1 rejected; 02T13:00 energized`,
      'on, owed; disconnectStillLive! D1',
    ],
    [
      'a second reconnect leaves that doubt until it is answered',
      `${asked}; ${sent('02T11:00')}; 02T12:00 R1 rejected; ${sent('02T13:00', 'R2')}`,
      'mayBeOff, owed',
    ],
    [
      'a disconnect in the outbox has no answer to be overdue',
      '02T08:00 ask DC001 for=03; 02T10:00 payment; 20T10:00 energized',
      'on, owed; reconnectDue Q1',
    ],
    [
      'a switch after our move-out shows that someone has moved in',
      `At CenterPoint: ${cut}; 03 814_24 O1 for=04; 04T12:00 finalRead O1; 06T10:00 switchedIn`,
      'off',
    ],
  ]);

  tell('result', [
    [
      'the person is told that the exception stays',
      `${paid}; 03T11:00 resolve powerOn`,
      'reconnectDue recorded stillOpen',
    ],
    ['and is not where it clears', `${stranded}; 03T11:00 resolve powerOn`, 'stranded recorded'],
  ]);

  it('counts, of many that are resolved together, only those that closed', async () => {
    const { book } = await played(paid);
    expect(await book.resolveAll({ kind: 'reconnectDue' }, 'Lit', { outcome: 'powerOn' })).toEqual({
      resolved: 0,
    });
  });
});

describe('a disconnect that is worked shows that the power was on when it was asked for', () =>
  tell('pairs', [
    [
      'so an earlier cut is over',
      `${stranded}; 20T08:00 DC001 D2; 20T09:00 D2 worked`,
      'D1 R1 restored; D2 disconnected.unopposed',
    ],
    [
      'one that is only asked for shows nothing',
      `${stranded}; 20T08:00 DC001 D2`,
      'D1 R1 disconnected.stranded; D2 threatened.unopposed',
    ],
    [
      'a cut that came after the request stands',
      `${asked}; 02T08:30 DC001 D2; 02T09:00 D1 worked; 02T10:00 D2 worked`,
      'D1 disconnected.unopposed; D2 disconnected.unopposed',
    ],
    [
      'a threat whose answer was overdue by then has lapsed',
      `${asked}; 10T08:00 DC001 D2; 10T09:00 D2 worked`,
      'D1 lapsed; D2 disconnected.unopposed',
    ],
    [
      'one that fell due only afterwards has not',
      `${asked}; 09T08:00 DC001 D2; 10T09:00 D2 worked`,
      'D1 threatened.unopposed; D2 disconnected.unopposed',
    ],
    [
      'a clearance shows nothing of a cut for non-payment',
      `${cut}; 20T08:00 DC002 D2; 20T09:00 D2 worked`,
      'D1 disconnected.unopposed; D2 disconnected.unopposed',
    ],
    [
      'one that was withdrawn ended unworked',
      '02T08:00 ask DC001 for=03; 02T09:00 payment; 02T10:00 send',
      'Q1 unworked',
    ],
  ]));

describe('a disconnect that has been stopped, and whose own answer is lost', () => {
  const stopped = `${asked}; ${sent('02T11:00')}; 02T11:30 RC001 R2 cites=D1; 02T12:00 R1 stopped`;
  tell('outcome', [
    ['makes no second reconnect late', `${stopped}; 05T12:00 look`, 'on'],
    ['unless a crew works it all the same', `${stopped}; 05T12:00 D1 worked`, 'off, owed; reconnectLate! R2'],
    [
      'may have cut the power, if its reconnect was worked',
      `${asked}; 02T09:00 814_24 O1 for=06; 02T10:00 payment; ${sent('02T11:00')}; 02T12:00 R1 worked`,
      'on; paidAfterMoveOut',
    ],
  ]);
});

describe('a customer who has left', () =>
  tell('outcome', [
    [
      'is not stranded at an empty premise',
      `${asked}; ${sent('02T09:00')}; 02T10:00 movedOut; 02T11:00 R1 worked; 02T12:00 D1 worked`,
      'off',
    ],
    [
      'leaves no stranding to a customer whom only a later disconnect shows',
      `${stranded}; 03 movedOut; 20T08:00 DC001 D2`,
      'off',
    ],
    [
      'is followed by someone, if we ask for a reconnect',
      `${cut}; 03 movedOut; ${sent('20T08:00')}; 20T09:00 R1 rejected`,
      'off, owed; stranded! D1',
    ],
    [
      'for another retailer is owed no reconnect for a payment',
      `${cut}; 03 switchedAway; 04T10:00 payment`,
      'off',
    ],
    [
      'and pays raises nothing if the disconnect was rejected',
      `${asked}; 02T10:00 movedOut; 02T11:00 payment; 02T12:00 D1 rejected`,
      'on',
    ],
    [
      'or stopped',
      `${asked}; 02T09:00 payment; ${sent('02T09:30')}; 02T10:00 814_24 O1 for=06; 02T12:00 R1 stopped`,
      'on',
    ],
    [
      'or stopped and answered',
      `${asked}; 02T09:00 payment; ${sent('02T09:30')}; 02T10:00 814_24 O1 for=06; 02T12:00 R1 stopped; 02T12:00 D1 unexecutable`,
      'on',
    ],
    [
      'and pays stays in sight while it may be worked',
      `${asked}; 02T10:00 movedOut; 02T11:00 payment`,
      'on; paidAfterMoveOut',
    ],
    [
      'is not moved out for a disconnect that was over first',
      `${cut}; 02T10:00 payment; ${sent('02T11:00')}; 02T12:00 R1 worked; 03 814_24 O1 for=06`,
      'on',
    ],
    [
      'nor for one that was stopped first, and worked all the same',
      `${asked}; 02T09:00 payment; ${sent('02T10:00')}; 02T11:00 R1 worked; 02T12:00 814_24 O1 for=06; 02T13:00 D1 worked`,
      'off, owed; stranded! D1',
    ],
  ]));

describe('a reconnect whose disconnect the book lacks', () => {
  const alone = sent('02T11:00', 'R1', 'OLD');
  tell('outcome', [
    ['leaves the power in doubt', alone, 'mayBeOff, owed'],
    ['is late like any other', `${alone}; 04T11:01 look`, 'mayBeOff, owed; reconnectLate! R1'],
    ['says only that it failed', `${alone}; 02T12:00 R1 rejected`, 'mayBeOff, owed; reconnectFailed! R1'],
    [
      'is made good by a second',
      `${alone}; 02T12:00 R1 rejected; ${sent('02T13:00', 'R2', 'OLD')}; 02T14:00 R2 stopped`,
      'on',
    ],
    [
      'names the last that failed',
      `${alone}; 02T12:00 R1 rejected; ${sent('02T13:00', 'R2', 'OLD')}; 02T14:00 R2 rejected`,
      'mayBeOff, owed; reconnectFailed! R2',
    ],
    [
      'ends with any evidence that the power is on',
      `${alone}; 02T12:00 R1 rejected; 02T13:00 energized`,
      'on',
    ],
    ['leaves nothing if it is cancelled', `${alone}; 02T11:30 cancel C1 R1; 02T12:00 C1 accepted`, 'on'],
    [
      'unless the customer has paid meanwhile',
      `${alone}; 02T11:10 payment; 02T11:30 cancel C1 R1; 02T12:00 C1 accepted; 02T12:00 R1 unexecutable`,
      'mayBeOff, owed; reconnectDue R1',
    ],
    [
      'is no news if it repeats one that was worked',
      `${alone}; 02T12:00 R1 worked; ${sent('05T13:00', 'R2', 'OLD')}; 05T14:00 R2 rejected`,
      'on',
    ],
    [
      'is news if it cites another',
      `${alone}; 02T12:00 R1 worked; ${sent('02T13:00', 'R2', 'NEW')}`,
      'mayBeOff, owed',
    ],
    [
      'that cites nothing repeats only one of its own day',
      '02T11:00 RC003 R1; 02T12:00 R1 worked; 02T13:00 RC003 R2',
      'on',
    ],
    [
      'and not one of an earlier day',
      '02T11:00 RC003 R1; 02T12:00 R1 worked; 03T13:00 RC003 R2',
      'mayBeOff, owed',
    ],
    ['nor one of another kind', '02T11:00 RC003 R1; 02T12:00 R1 worked; 02T13:00 RC004 R2', 'mayBeOff, owed'],
    [
      'is taken to be for a cut that the book has',
      `${cut}; ${alone}; 02T12:00 R1 rejected`,
      'off, owed; stranded! D1',
    ],
    [
      'but not for one that is only pending',
      `${asked}; ${alone}; 02T11:30 D1 rejected; 02T12:00 R1 rejected`,
      'mayBeOff, owed; reconnectFailed! R1',
    ],
    [
      'known only by its failure shows nothing, since it may be a duplicate',
      `${alone} +lost; 02T12:00 R1 rejected`,
      'on',
    ],
    [
      'hears no protection',
      `02T10:00 ask reconnect cites=OLD; 02T11:00 protected reason=medical`,
      'mayBeOff, owed; reconnectDue Q1',
    ],
    [
      'gives way to a disconnect that the book has, in naming what is due',
      `${asked}; 02T10:00 ask reconnect cites=OLD`,
      'mayBeOff, owed; reconnectDue D1',
    ],
    [
      'for a clearance is due while it is in the outbox',
      '02T10:00 RC002 R1 cites=OLD; 02T11:00 R1 rejected; 02T12:00 ask reconnect; 02T12:01 send',
      'mayBeOff, owed',
    ],
  ]);
});

describe('a reconnect that cites nothing', () =>
  tell('pairs', [
    [
      'is for the last disconnect that it can undo',
      `${cut}; 02T10:00 DC005 D2; 02T11:00 RC003 R1`,
      'D1 R1 disconnected.reconnecting; D2 threatened.stopping',
    ],
    ['is for none that was sent after it', `02T07:00 RC003 R1; ${asked}`, 'D1 threatened.unopposed'],
    ['nor on a later day', '02 RC003 R1; 03 DC001 D1', 'D1 threatened.unopposed'],
    [
      'passes over one that was rejected',
      `${cut}; 02T10:00 DC001 D2; 02T10:30 D2 rejected; 02T11:00 RC003 R1`,
      'D1 R1 disconnected.reconnecting; D2 unworked',
    ],
    [
      'passes over one that was undone on an earlier day',
      `${asked}; 02T08:30 DC001 D2; ${sent('02T11:00', 'R1', 'D2')}; 02T12:00 R1 worked; 03T11:00 RC003 R2`,
      'D1 R2 threatened.stopping; D2 R1 threatened.stopping',
    ],
    [
      'is for one that was undone on its own day',
      `${cut}; ${sent('02T11:00')}; 02T12:00 R1 worked; 02T13:00 RC003 R2`,
      'D1 R1 R2 restored',
    ],
    [
      'is for one that came back unexecutable that day, which it may have stopped',
      `${asked}; 03 D1 unexecutable; 03T11:00 RC003 R1; 03T12:00 R1 stopped`,
      'D1 R1 averted',
    ],
    ['but not on an earlier day', `${asked}; 02T09:00 D1 unexecutable; 03T11:00 RC003 R1`, 'D1 unworked'],
    [
      'is for none whose power was seen on before its day',
      `${cut}; 02T12:00 energized; 03T11:00 RC003 R1`,
      'D1 restored',
    ],
    [
      "takes a clearance's kind, if that is what it undoes",
      '02T08:00 DC002 D1; 02T09:00 D1 worked; 02T11:00 RC003 R1; 02T12:00 R1 worked',
      'D1 R1 restored',
    ],
    [
      'with a code that we do not know is for any disconnect',
      '02T08:00 DC004 D1; 02T09:00 D1 worked; 02T10:00 SH001 H1; 02T11:00 RC009 R1',
      'D1 R1 disconnected.reconnecting',
    ],
    [
      'is not the own of a disconnect of another kind that it cites',
      `02T08:00 DC002 D1; 02T09:00 D1 worked; ${sent('02T11:00')}; 02T12:00 R1 worked`,
      'D1 disconnected.unopposed',
    ],
    [
      "cites its own retailer's, where two have one reference",
      `02T07:00 DC001 D1 +theirs; ${asked}; ${sent('02T11:00')}`,
      'D1 threatened.stopping; D1 R1 threatened.stopping',
    ],
    [
      "and another retailer's, if there is no other",
      `02T07:00 DC001 D1 +theirs; ${sent('02T11:00')}`,
      'D1 R1 threatened.stopping',
    ],
  ]));

describe('a cut of another kind', () => {
  const cutBy = (purpose) => `02T08:00 ${purpose} D1; 02T09:00 D1 worked`;
  const tampering = '02T08:00 650_04 suspend reason=TM001';
  const worked = (request) => `03T10:00 ${request}; 03T11:00 ${request.split(' ')[1]} worked`;
  tell('outcome', [
    ['for denied access ends with an RC004', `${cutBy('DC004')}; ${worked('RC004 R1')}`, 'on'],
    ['and not with an RC005', `${cutBy('DC004')}; ${worked('RC005 R1')}`, 'off'],
    [
      'for tampering ends with an RC001, as one for non-payment does',
      `${cutBy('DC005')}; ${worked('RC001 R1 cites=D1')}`,
      'on',
    ],
    [
      'with a code that we do not know ends with most reconnects',
      `${cutBy('DC009')}; ${worked('RC004 R1')}`,
      'on',
    ],
    ["but not with a clearance's", `${cutBy('DC009')}; ${worked('RC002 R1 cites=X')}`, 'off'],
    ['nor with one that fails', `${cutBy('DC009')}; 03T10:00 RC004 R1; 03T11:00 R1 stopped`, 'off'],
    [
      'by the TDSP ends with an RC005 that is for no disconnect of ours',
      `${tampering}; ${worked('RC005 R1')}`,
      'on',
    ],
    ['or an RC004', `${tampering}; ${worked('RC004 R1')}`, 'on'],
    ['but not with one that fails', `${tampering}; 03T10:00 RC005 R1; 03T11:00 R1 stopped`, 'off'],
    [
      'nor with an RC005 for ours',
      `${cutBy('DC005')}; 02T10:00 650_04 suspend reason=TM001; ${worked('RC005 R1')}`,
      'off',
    ],
    ['nor with an RC003', `${tampering}; ${worked('RC003 R1')}`, 'off'],
    [
      'by the TDSP was over if a crew had something to cut',
      `${tampering}; ${worked('DC001 D1')}; ${sent('04T10:00')}; 04T11:00 R1 worked`,
      'on',
    ],
    [
      'by our move-out ends with a reconnect for a later customer',
      `02 814_24 O1 for=02; 02T12:00 finalRead O1; ${worked('RC003 R1')}`,
      'on',
    ],
    [
      'and not with a clearance',
      `02 814_24 O1 for=02; 02T12:00 finalRead O1; ${worked('DC002 D1')}; 04T10:00 RC002 R1 cites=D1; 04T10:30 R1 rejected; 04T11:00 resolve notOwed`,
      'off',
    ],
  ]);
});

describe('a reconnect that is dated ahead', () => {
  const paid = `${cut}; 02T10:00 payment`;
  const booked = '02T08:00 DC002 D1 for=16; 02T08:01 RC002 R1 cites=D1 for=18';
  tell('result', [
    [
      'warns, where the customer has paid',
      `${paid}; 02T11:00 ask reconnect for=04-01`,
      'queued Q1 dateAhead',
    ],
    ['does not where nothing else is owed', `${cut}; 02T11:00 ask reconnect for=04-01`, 'queued Q1'],
  ]);
  tell('outcome', [
    [
      'is late by the time since it was sent, where a payment counts',
      `${paid}; ${sent('02T11:00')} for=04-01; 04T11:01 look`,
      'off, owed; reconnectLate! R1',
    ],
    [
      'or a new customer waits',
      `${cut}; 02T10:00 switchedIn; ${sent('02T11:00')} for=04-01; 04T11:01 look`,
      'off, owed; reconnectLate! R1',
    ],
    [
      'or the cut was barred',
      `02T07:00 protected reason=pledge; ${cut}; ${sent('02T11:00')} for=04-01; 04T11:01 look`,
      'off, owed; reconnectLate! R1',
    ],
    ['has until its date otherwise', `${cut}; ${sent('02T11:00')} for=04-01; 04T11:01 look`, 'off'],
    ['owes nothing for a clearance while the power is on', `${booked}; 19T10:00 look`, 'on'],
    ['until it is late, and so in doubt', `${booked}; 20T00:01 look`, 'on, owed; reconnectLate! R1'],
    ['nor before its date', `${booked}; 16T09:00 D1 worked; 17T23:59 look`, 'off'],
    ['owes power from its date', `${booked}; 16T09:00 D1 worked; 18T00:00 look`, 'off, owed'],
    [
      "a clearance's is not due in the outbox while the power is on",
      '02T08:00 DC002 D1 for=16; 02T09:00 ask reconnect',
      'on',
    ],
    [
      'but is once the power is off',
      '02T08:00 DC002 D1; 02T09:00 ask reconnect; 02T10:00 D1 worked',
      'off, owed; reconnectDue D1',
    ],
  ]);
  tell('since', [
    [
      'the first of two sets the date',
      `${booked}; 02T09:00 RC002 R2 cites=D1 for=17; 16T09:00 D1 worked; 19T10:00 look`,
      'off since 16T09:00, owed since 17T00:00',
    ],
  ]);

  it('moves its premise to the list of those that are owed power when its date comes, with no write', async () => {
    const { book, esiId } = await played(`${booked}; 16T09:00 D1 worked`);
    const counts = async () =>
      Promise.all([true, false].map(async (powerOwed) => (await book.premises({ powerOwed })).length));
    expect(await counts()).toEqual([0, 1]);
    book.at('2026-03-18T00:00');
    expect(await counts()).toEqual([1, 0]);
    expect((await book.story(esiId)).events.at(-1)).toMatchObject({
      date: '2026-03-18',
      summary: 'Power is owed',
    });
  });

  it('does not put off a payment whose date is ahead, which takes effect at once', async () => {
    const { book } = await played(`${cut}; 05T10:00 payment; 02T12:00 look`);
    expect(await book.premises({ powerOwed: true })).toHaveLength(1);
  });
});

describe('a disconnect in the outbox', () =>
  tell('outcome', [
    [
      'threatens no new customer, since the guards withdraw it',
      '02T08:00 ask DC001 for=03; 02T10:00 movedIn',
      'on',
    ],
    [
      'stays a warning after a payment',
      '02T08:00 ask DC001 for=03; 02T10:00 payment; 02T20:00 look',
      'on, owed; reconnectDue Q1',
    ],
    [
      'does not calm the alarm for one that has left',
      `02T07:00 ask DC001 for=03; 02T07:30 DC005 D1; 02T10:00 payment; 02T20:00 look`,
      'on, owed; reconnectDue! D1',
    ],
  ]));

describe('times', () => {
  tell('times', [
    ['a stranding dates from the failure', stranded, 'stranded since 02T12:00'],
    [
      'or from the cut, if that came last',
      `${asked}; ${sent('02T08:30')}; 02T08:40 R1 rejected; 02T09:00 D1 worked`,
      'stranded since 02T09:00',
    ],
    [
      'the first payment sets the deadline',
      `${cut}; 02T10:00 payment; 02T13:00 payment`,
      'reconnectDue since 02T10:00 due 02T14:00',
    ],
    [
      'unless a later one is due sooner',
      `${cut}; 02T10:00 payment; 02T10:30 payment +prepaid`,
      'reconnectDue since 02T10:30 due 02T11:30',
    ],
    [
      'a payment that was found not to count sets none',
      `${cut}; 02T10:00 payment; 02T11:00 resolve notOwed; 03T13:00 payment`,
      'reconnectDue since 03T13:00 due 03T19:00',
    ],
    [
      "with no payment, the reconnect's own request does",
      `${cut}; 02T13:00 ask reconnect`,
      'reconnectDue since 02T13:00 due 02T19:00',
    ],
    [
      'a remote meter brings a warning after two hours',
      `02T07:00 814_20 +remote; ${cut}; ${sent('02T11:00')}; 02T13:01 look`,
      'reconnectLate since 02T13:00 due 02T13:00',
    ],
    [
      'but not for a clearance, which takes a crew',
      '02T07:00 814_20 +remote; 02T08:00 DC002 D1; 02T09:00 D1 worked; 02T11:00 RC002 R1 cites=D1; 02T13:01 look',
      '',
    ],
  ]);
  tell('since', [
    [
      'power is owed from the first claim, through all that follows',
      `${asked}; 02T08:30 payment; 02T09:00 D1 worked; ${sent('02T11:00')}; 02T12:00 R1 rejected`,
      'off since 02T09:00, owed since 02T08:30',
    ],
    [
      'what was found not to be owed never was',
      `${cut}; 02T10:00 payment; 02T11:00 resolve notOwed; 03T13:00 payment`,
      'off since 02T09:00, owed since 03T13:00',
    ],
  ]);
  tell('reminders', [
    ['a disconnect that is a threat is chased', `${asked}; 06T10:00 look`, 'disconnectOverdue D1'],
    ['one that was stopped is not', `${asked}; ${sent('02T11:00')}; 02T12:00 R1 stopped; 06T10:00 look`, ''],
  ]);
});

describe('a message', () => {
  tellWords([
    [
      'names the reconnect that failed, and its code',
      stranded,
      'although reconnect R1 was sent; R1 came back unexecutable (T019). Send a new reconnect, or ask Oncor',
    ],
    [
      'says that a disconnect was for someone else',
      `${asked}; 02T08:30 movedIn; 02T09:00 D1 worked`,
      'by D1, which was sent before the present customer came. Send a reconnect, or',
    ],
    [
      "does not blame the last tenant's reconnect",
      `${stranded}; 03T10:00 switchedIn`,
      'before the present customer came. Send a reconnect (RC003), or',
    ],
    [
      'asks for no RC003 where the cut came after the switch',
      `${asked}; 02T08:30 switchedIn; 02T09:00 D1 worked`,
      'Send a reconnect, or',
    ],
    [
      'says that a disconnect came too soon',
      '02T07:00 movedIn; 02T08:00 DC001 D1',
      'too soon after the present customer came',
    ],
    [
      'says that a read has no time',
      `${asked}; 03T09:00 D1 worked; 04 initialRead X on=03`,
      'They came that day',
    ],
    [
      'sends no reconnect for a customer who has switched away',
      `${stranded}; 03 switchedAway`,
      'has since switched away',
    ],
    [
      'says that a reconnect was for the other disconnect',
      `${asked}; 02T08:30 DC001 D2; ${sent('02T11:00')}; 02T12:00 R1 stopped`,
      'reconnect R1 was for another disconnect. Send a new reconnect',
    ],
    [
      'or else how it ended',
      `${asked}; ${sent('02T11:00')}; 02T12:00 R1 unexecutable`,
      'reconnect R1 came back unexecutable',
    ],
    [
      'points to the reconnect that is in the outbox',
      `${stranded}; 02T13:00 ask reconnect`,
      'Reconnect Q1 is in the outbox: send it',
    ],
    [
      'says whether the disconnect is pending',
      `${asked}; 02T10:00 payment`,
      'Paid 2026-03-02 10:00, and disconnect D1 is pending.',
    ],
    [
      'or holds the power off',
      `${cut}; 02T10:00 ask reconnect`,
      'A reconnect was asked for 2026-03-02 10:00, and disconnect D1 holds the power off.',
    ],
    ['or is not in the book', '02T10:00 ask reconnect cites=OLD', 'and the power may be off.'],
    [
      'says where a reconnect needs a phone call too',
      `At Lubbock: ${cut}; 02T10:00 payment`,
      'After 15:00 or out of hours, Lubbock needs a phone call as well: 866-949-5862',
    ],
    [
      'and where an emergency needs a request too',
      `At CenterPoint: ${stranded}`,
      'It needs a 650_01 as well',
    ],
    [
      'names no number for a TDSP that we do not know',
      `At Unlisted: ${stranded}`,
      'for an emergency reconnect.',
    ],
    [
      'gives the date of a move-out that was recorded',
      `${cut}; 04T10:00 movedOut; 05T10:00 payment`,
      'the move-out of 2026-03-04',
    ],
    [
      'and of one whose request the book has',
      `${cut}; 03 814_24 O1 for=04; 04T12:00 finalRead O1; 05T10:00 payment`,
      'the move-out of 2026-03-04',
    ],
    [
      'names the move-out that crossed a payment',
      `${cut}; 03 814_24 O1 for=04; 03T10:00 payment; 04T12:00 finalRead O1`,
      'move-out O1 was worked all the same',
    ],
  ]);

  it("keeps the crew's own words in a field of their own, which the feed leaves out", async () => {
    const { book, premise } = await played(
      `${cut}; ${sent('02T11:00')}; 02T12:00 R1 unexecutable code=T018 text=GATE_LOCKED`,
    );
    expect([...premise.exceptions, ...(await book.exceptions())]).toMatchObject(
      Array(2).fill({ kind: 'stranded', remarks: 'GATE LOCKED' }),
    );
    expect(JSON.stringify([premise.exceptions[0].message, await wholeFeed(book)])).not.toContain('GATE');
  });
});

describe('an id', () => {
  const idsOf = (...stories) =>
    Promise.all(stories.map(async (story) => (await played(story)).premise.exceptions[0].id));

  it.each([
    ['another failed reconnect', stranded, `${sent('03T11:00', 'R2')}; 03T12:00 R2 rejected`],
    ['another payment', `${cut}; 02T10:00 payment`, '02T11:00 payment'],
    ['the cut of a customer who has paid', `${asked}; 02T08:30 payment`, '02T09:00 D1 worked'],
  ])('is new after %s', async (_, story, news) => {
    expect(new Set(await idsOf(story, `${story}; ${news}`)).size).toBe(2);
  });
});
