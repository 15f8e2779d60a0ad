import { describe, expect, it } from 'vitest';
import { always } from '../../src/rules/exceptions/exception.js';
import { ordinaryPremise, premiseKind, rankOfPremise } from '../../src/rules/premise/premise-record.js';
import { played, tell, tellWords } from '../support/story.js';

const asked = '02T08:00 DC001 D1';
const cut = `${asked}; 02T09:00 D1 worked`;
const held = '02T08:00 SH001 H1; 02T09:00 H1 done; 02T10:00 814_20 on';

describe('a payment by a customer who is protected too', () => {
  tell('outcome', [
    [
      'stays critical if the cut broke the protection',
      `01T08:00 protected reason=medical; ${cut}; 02T10:00 payment`,
      'off, owed; reconnectDue! D1',
    ],
    [
      'has its usual time if the cut was lawful',
      `${cut}; 02T09:30 protected reason=pledge; 02T10:00 payment`,
      'off, owed; reconnectDue D1',
    ],
    [
      'and if nothing is cut yet',
      `01T08:00 protected reason=pledge; ${asked}; 02T10:00 payment`,
      'on, owed; reconnectDue D1',
    ],
    [
      'and if the protection was over before the cut',
      `01T08:00 protected reason=pledge until=02; ${asked}; 03T09:00 D1 worked; 03T10:00 payment`,
      'off, owed; reconnectDue D1',
    ],
    [
      'leaves the protection in sight when it is retracted',
      `01T08:00 protected reason=medical; ${cut}; 02T10:00 payment; 02T11:00 retract payment`,
      'off, owed; disconnectBarred! D1',
    ],
  ]);
  tellWords([
    [
      'names the protection, for whoever would waive the payment',
      `01T08:00 specialNeedsAdded; ${cut}; 02T10:00 payment`,
      'The customer has special needs, too',
    ],
  ]);
});

describe('things that have one date and no time', () => {
  tell('outcome', [
    [
      'a disconnect comes before a new customer',
      '02 DC001 D1; 02 switchedIn',
      'mayBeOff, owed; disconnectStillLive! D1',
    ],
    [
      'a customer who switches away comes before one who switches in',
      `${cut}; 03 switchedIn; 03 switchedAway`,
      'off, owed; stranded! D1',
    ],
    [
      'and so does one who moves out',
      `${asked}; 03 switchedIn; 03 movedOut`,
      'mayBeOff, owed; disconnectStillLive! D1',
    ],
    [
      'special needs that end and begin are in force',
      `${cut}; 03 specialNeedsAdded; 03 specialNeedsRemoved`,
      'off; protectedWhileOff! D1',
    ],
  ]);
  tell('hold', [
    ["a payoff is the new customer's", `${held}; 04 planPaid; 04 switchedIn`, 'held; holdRemovalDue'],
  ]);
});

describe('news of the customer that is no move', () => {
  tell('hold', [
    [
      'a request for a hold does not bring back a customer who has left',
      `02T07:00 movedOut; 03T08:00 SH001 H1; 03T09:00 H1 done; 03T10:00 814_20 on`,
      'held',
    ],
    [
      'a fact that names one hold leaves the other alone',
      `${held}; 03T10:00 holdRemoved hold=tampering`,
      'held',
    ],
    ['and ends the one that it names', `${held}; 03T10:00 holdRemoved hold=paymentPlan`, 'not held'],
  ]);
});

describe('a move that a fact and a meter read both tell of', () => {
  const moveIn = (on) => `01T08:00 814_16 I1 for=${on}; 01T09:00 814_05 I1 on=${on}`;
  const switchIn = (on) => `01T08:00 814_01 I1 for=${on}; 01T09:00 814_05 I1 on=${on}`;
  tell('outcome', [
    [
      'is a move-in if the fact says so, and that turns the power on',
      `At CenterPoint: ${switchIn('05')}; ${cut}; 05T10:00 movedIn; 06T08:00 initialRead I1 on=05`,
      'on',
    ],
    [
      'and if the read says so',
      `At CenterPoint: ${moveIn('05')}; ${cut}; 05T10:00 switchedIn; 06T08:00 initialRead I1 on=05`,
      'on',
    ],
    [
      'is a switch if both say so, which at CenterPoint does not',
      `At CenterPoint: ${switchIn('05')}; ${cut}; 05T10:00 switchedIn; 06T08:00 initialRead I1 on=05`,
      'off, owed; stranded! D1',
    ],
  ]);
  tell('since', [
    [
      'takes its time from the fact of that date',
      `${moveIn('05')}; ${cut}; 05T10:00 movedIn; 06T08:00 initialRead I1 on=05`,
      'on since 05T10:00, owed since null',
    ],
    [
      'and from the nearer of two facts',
      `${moveIn('05')}; ${cut}; 06T11:00 movedIn; 05T10:00 movedIn; 07T08:00 initialRead I1 on=05`,
      'on since 05T10:00, owed since null',
    ],
    [
      'even where the farther came first',
      `${moveIn('05')}; 04T11:00 movedIn; 04T12:00 DC001 D1; 04T13:00 D1 worked; 05T10:00 movedIn; 07T08:00 initialRead I1 on=05`,
      'on since 05T10:00, owed since null',
    ],
    [
      'but its date from the read',
      `${moveIn('05')}; ${cut}; 06T10:00 movedIn; 07T08:00 initialRead I1 on=05`,
      'on since 05T00:00, owed since null',
    ],
  ]);
  tell('outcome', [
    [
      'has the special needs that its registration told of, before the read has come',
      `01T08:00 814_16 I1 for=05 +needs; 01T09:00 814_05 I1 on=05; 05T10:00 movedIn; 20T08:00 DC001 D1`,
      'on; disconnectBarred D1',
    ],
    [
      'but a later customer has not, once that registration has had its read',
      `01T08:00 814_16 I1 for=05 +needs; 01T09:00 814_05 I1 on=05; 05T10:00 movedIn; 05T12:00 initialRead I1 on=05; 06T10:00 movedIn; 20T08:00 DC001 D1`,
      'on',
    ],
    [
      'and a departure on that date does not take them',
      `01T08:00 814_16 I1 for=05 +needs; 01T09:00 814_05 I1 on=05; 05T09:00 movedOut; 06T10:00 movedIn; 20T08:00 DC001 D1`,
      'on; disconnectBarred D1',
    ],
  ]);
});

describe("another retailer's orders and moves", () => {
  tell('outcome', [
    [
      'a move-in turns the power on, whoever sent it',
      `${cut}; 04T08:00 814_16 I1 for=05 +theirs; 06T08:00 initialRead I1 on=05 +theirs`,
      'on',
    ],
  ]);
});

describe('a notice of the TDSP', () => {
  tell('outcome', [
    ['that suspends for tampering turns the power off', '02T08:00 650_04 suspend reason=TM001', 'off'],
    [
      'and one that reactivates turns it on',
      '02T08:00 650_04 suspend reason=TM001; 03T08:00 650_04 reactivate',
      'on',
    ],
  ]);
});

describe('a reconnect that cites nothing', () => {
  tell('pairs', [
    [
      'is for a disconnect of the same minute',
      '02T08:00 DC001 D1; 02T08:00 RC001 R1',
      'D1 R1 threatened.stopping',
    ],
    [
      'is for one that came back unexecutable on its day, since it may be what stopped it',
      `${asked}; 03T09:00 D1 unexecutable; 03T10:00 RC001 R1`,
      'D1 R1 averted',
    ],
    ['but not the day before', `${asked}; 02T09:00 D1 unexecutable; 03T10:00 RC001 R1`, 'D1 unworked'],
    ['nor for one that was rejected', `${asked}; 03T09:00 D1 rejected; 03T10:00 RC001 R1`, 'D1 unworked'],
    [
      'is for a cut whose earlier reconnect failed',
      `${cut}; 02T10:00 RC001 R1 cites=D1; 02T11:00 R1 rejected; 03T10:00 RC001 R2`,
      'D1 R1 R2 disconnected.reconnecting',
    ],
  ]);
});

describe('the feed', () => {
  it('tells of a switch hold when it comes on, and again when it goes', async () => {
    const { book } = await played(`${held}; 03T10:00 814_20 off`);
    const items = await book.changes();
    expect(items.filter(({ type }) => type === 'switchHold').map(({ switchHold }) => switchHold)).toEqual([
      true,
      false,
    ]);
  });
});

describe('the list of premises that are owed power', () => {
  it.each([
    ['has one whose customer has paid', `${cut}; 02T10:00 payment`, 1],
    ['and none that is rightly off', cut, 0],
  ])('%s', async (_, story, count) => {
    const { book } = await played(story);
    expect(await book.premises({ powerOwed: true })).toHaveLength(count);
  });
});

describe('the words of an exception', () => {
  const removal = `${held}; 04T08:00 planPaid; 04T09:00 SH002 L1`;
  tellWords([
    ['name the removal that failed', `${removal}; 04T10:00 L1 rejected`, 'removal L1 was rejected'],
    ['say that a request has only gone out', `${removal}; 20 look`, 'SH002 L1 went to Oncor'],
    ['or that it was acknowledged', `${removal}; 04T10:00 L1 done; 20 look`, 'Oncor acknowledged SH002 L1'],
    [
      'name the bar that lasts longest',
      `01T08:00 protected reason=pledge until=05; 01T09:00 protected reason=medical until=20; ${asked}`,
      'until 2026-03-20',
    ],
    [
      'whichever came first',
      `01T08:00 protected reason=medical until=20; 01T09:00 protected reason=pledge until=05; ${asked}`,
      'until 2026-03-20',
    ],
    [
      'tell a reconnect that failed from one that was for another disconnect',
      `${asked}; 02T09:00 DC001 D2; 02T10:00 RC001 R1 cites=D2; 02T11:00 D2 rejected; 02T12:00 R1 rejected`,
      'reconnect R1 was rejected',
    ],
    [
      'name the last reconnect where the book lacks the disconnect',
      '02T10:00 RC001 R1 cites=D1; 02T11:00 R1 rejected; 02T12:00 RC001 R2 cites=D1; 02T13:00 R2 rejected; 02T14:00 RC001 R3 cites=D1; 02T15:00 R3 rejected',
      'Reconnect R3',
    ],
    [
      'give the time of a payment after a move-out',
      `${cut}; 05T10:00 movedOut; 06T10:00 payment`,
      'Paid 2026-03-06',
    ],
  ]);

  tell('outcome', [
    [
      'a protection that was over before the cut does not show beside a later one',
      `01T08:00 protected reason=pledge until=02; ${asked}; 03T09:00 D1 worked; 04T10:00 protected reason=medical`,
      'off; protectedWhileOff! D1',
    ],
  ]);

  tell('hold', [
    [
      'a second payoff brings back a removal that was waived',
      `${held}; 04T08:00 planPaid; 04T09:00 resolve notOwed; 05T08:00 planPaid`,
      'held; holdRemovalDue',
    ],
    [
      'and without one it stays away',
      `${held}; 04T08:00 planPaid; 04T09:00 resolve notOwed; 20 look`,
      'held',
    ],
  ]);

  tell('outcome', [
    [
      'a second payment after a move-out brings back what was waived',
      `${cut}; 05T10:00 movedOut; 06T10:00 payment; 06T11:00 resolve notOwed; 07T10:00 payment`,
      'off; paidAfterMoveOut',
    ],
    [
      'a stranding that someone is working on stays away when they queue a reconnect',
      `${cut}; 02T10:00 RC001 R1 cites=D1; 02T11:00 R1 rejected; 02T12:00 resolve; 02T12:30 ask reconnect`,
      'off, owed',
    ],
  ]);

  it('keep their id whatever the order in which two payments were recorded', async () => {
    const idAfter = async (payments) =>
      (await played(`${cut}; ${payments}; 02T11:30 look`)).premise.exceptions[0].id;
    expect(await idAfter('02T11:00 payment; 02T10:00 payment')).toBe(
      await idAfter('02T10:00 payment; 02T11:00 payment'),
    );
  });
});

describe('our own move-outs', () => {
  const two = `${cut}; 04T08:00 814_24 O1 for=12; 04T09:00 814_24 O2 for=13; 05T08:00 payment; 05T08:10 RC001 R1 cites=D1`;
  tellWords([
    [
      'of two, the one that is still pending is named when the first is rejected',
      `${two}; 05T09:00 814_25 O1 answer=reject code=A13`,
      'move-out O2 will cut',
    ],
    ['and when the second is', `${two}; 05T09:00 814_25 O2 answer=reject code=A13`, 'move-out O1 will cut'],
  ]);
});

describe('only a termination asks for a move-out', () => {
  tell('outcome', [
    [
      'a suspension before it does not',
      '02T08:00 650_04 suspend; 02T09:00 650_04 terminate',
      'off; moveOutDue M2',
    ],
    [
      'nor a termination that was taken back',
      '02T08:00 650_04 terminate; 02T09:00 650_04 reactivate; 02T10:00 650_04 terminate',
      'off; moveOutDue M3',
    ],
    ['nor a suspension after it', '02T08:00 650_04 terminate; 02T09:00 650_04 suspend', 'off; moveOutDue M1'],
  ]);
});

describe('on one date, a bar comes before a cut with no time', () => {
  tell('outcome', [
    [
      'a protection',
      `${asked}; 03 D1 worked; 03 protected reason=pledge; 03T12:00 look`,
      'off, owed; disconnectBarred! D1',
    ],
    [
      'and it is not the protection of a customer who came that day before it',
      `${cut}; 03 movedIn; 03 protected reason=pledge; 20T08:00 DC001 D2`,
      'on; disconnectBarred D2',
    ],
  ]);
});

describe('a premise that nothing has happened to', () => {
  it('is not told of on the feed as one whose power has changed', async () => {
    const { book } = await played(cut);
    const changes = (await book.changes()).filter(({ type }) => type === 'power');
    expect(changes.map(({ disconnected }) => disconnected)).toEqual([true]);
  });

  it('is not among those that are owed power, nor is one whose reconnect is booked for later', async () => {
    const { book } = await played('02T08:00 DC002 D1; 02T08:05 RC002 R1 cites=D1 for=20; 02T09:00 D1 worked');
    expect(await book.premises({ powerOwed: true })).toEqual([]);
    book.at('2026-03-20T09:00');
    expect(await book.premises({ powerOwed: true })).toHaveLength(1);
  });
});

describe('a hold that goes off and comes on again, with no times of day', () => {
  const story = (second) =>
    `02T08:00 SH001 A1; ${second}02T09:00 planPaid; 02T09:10 SH002 L1; 02 A1 done; 02 814_20 on; 02 L1 done; 02 814_20 off`;
  tell('hold', [
    [
      "is the second SH001's, so its removal is due",
      `${story('02T08:10 SH001 A2; ')}; 02 A2 done; 02 814_20 on`,
      'held; holdRemovalDue',
    ],
    ['but with only one SH001 it is none of ours', `${story('')}; 02 814_20 on`, 'held'],
  ]);
});

describe('a reconnect that names a disconnect which the book lacks', () => {
  const lacking = '03T10:00 RC001 R1 cites=X1; 03T11:00 R1 rejected';
  tell('outcome', [
    [
      'may be for a cut of its own, though a clearance holds the power off',
      `02T08:00 DC002 D1; 02T09:00 D1 worked; ${lacking}`,
      'off, owed; reconnectFailed! R1',
    ],
    [
      'but one that names none breaks the guide, and is for the pending disconnect',
      '02T08:00 DC001 D1; 02T08:10 DC001 D2; 03T10:00 RC001 R1; 03T11:00 R1 rejected',
      'mayBeOff, owed; disconnectStillLive! D2; ruleViolation R1',
    ],
  ]);
});

describe('a disconnect with no answer', () => {
  tell('outcome', [
    [
      'is not ended by a reconnect that was cancelled, nor named as its failure',
      `${asked}; 02T09:00 RC001 R1 cites=D1; 02T09:10 cancel C1 R1; 02T09:20 C1 accepted; 02T10:00 switchedIn`,
      'mayBeOff, owed; disconnectStillLive! D1',
    ],
  ]);
  tellWords([
    [
      'says so of a new customer, and not of a reconnect that was cancelled',
      `${asked}; 02T08:30 switchedIn; 02T09:00 RC001 R1 cites=D1; 02T09:10 cancel C1 R1; 02T09:20 C1 accepted`,
      'before the present customer came',
    ],
  ]);
});

describe('a stranding that was waived', () => {
  const waived = `${cut}; 02T10:00 RC001 R1 cites=D1; 02T11:00 R1 rejected; 02T12:00 resolve notOwed`;
  tell('outcome', [
    [
      'comes back while a new reconnect waits in the outbox',
      `${waived}; 02T12:30 ask reconnect`,
      'off, owed; stranded! D1',
    ],
  ]);
});

describe('a payment by a customer who is not ours', () => {
  tell('times', [
    [
      'does not start the clock of one who pays once we have a customer again',
      `${cut}; 03T08:00 movedOut; 03T09:00 payment; 05T08:00 usage from=04; 06T10:00 payment`,
      // Friday's payment before noon must be followed by a reconnect by 14:00.
      'reconnectDue since 06T10:00 due 06T14:00',
    ],
  ]);
});

describe('a switch to us on the day of a move-out', () => {
  tell('outcome', [
    [
      'comes after it, so the new customer is in the dark',
      `${cut}; 05 movedOut; 05 switchedIn`,
      'off, owed; stranded! D1',
    ],
  ]);
});

describe('a new customer', () => {
  tellWords([
    [
      'who switches to us after the cut needs an RC003',
      `At CenterPoint: ${asked}; 03T09:00 D1 worked; 03T09:01 switchedIn`,
      '(RC003)',
    ],
  ]);
});

describe('a stored premise', () => {
  it('is indexed as owed power only if it is', () => {
    const marks = [null, 2].map(
      (owedSince) => premiseKind.index({ ...ordinaryPremise('E'), owedSince }).owedFrom,
    );
    expect(marks).toEqual([undefined, always]);
  });

  it('begins with its power on and nothing booked', () => {
    expect(ordinaryPremise('E')).toMatchObject({ power: 'on', owedSince: null, isBooked: false });
  });

  it('that has been off for longer comes first, whatever its ESI ID', () => {
    const offSince = (esiId, since) => rankOfPremise({ ...ordinaryPremise(esiId), power: 'off', since });
    expect(offSince('Z', Date.UTC(2026, 2, 2)) < offSince('A', Date.UTC(2026, 2, 3))).toBe(true);
  });
});
