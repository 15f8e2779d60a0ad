import { describe, expect, it } from 'vitest';
import { sentBy, wholeFeed } from '../support/book.js';
import { played, tell, tellWords } from '../support/story.js';

const asked = '02T08:00 DC001 D1';
const cut = `${asked}; 02T09:00 D1 worked`;
const ours = '02T08:00 ask DC001 for=03 county=Dallas; 02T08:01 send';

describe('a protection that begins after a lawful cut', () => {
  tell('outcome', [
    [
      "is critical for a physician's statement",
      `${cut}; 03T10:00 protected reason=medical; 08 look`,
      'off; protectedWhileOff! D1',
    ],
    ['and for special needs', `${cut}; 03T10:00 specialNeedsAdded; 08 look`, 'off; protectedWhileOff! D1'],
    [
      'is a warning for a pledge',
      `${cut}; 03T10:00 protected reason=pledge; 08 look`,
      'off; protectedWhileOff D1',
    ],
    [
      'does not make a cut of that morning unlawful',
      `${cut}; 02T11:00 protected reason=arrangement`,
      'off; protectedWhileOff D1',
    ],
    [
      'but one with no time of day may have come before it',
      `${cut}; 02 protected reason=arrangement; 02T12:00 look`,
      'off, owed; disconnectBarred! D1',
    ],
    ['shows nothing before it begins', `${cut}; 05 protected reason=pledge; 04T23:59 look`, 'off'],
    ['nor after its last day', `${cut}; 03 protected reason=pledge until=05; 06T00:00 look`, 'off'],
    [
      'nor once special needs have ended',
      `${cut}; 03T10:00 specialNeedsAdded; 04T10:00 specialNeedsRemoved`,
      'off',
    ],
    [
      'shows once however often special needs are reported',
      `${cut}; 03T10:00 specialNeedsAdded; 04T10:00 814_20 +needs`,
      'off; protectedWhileOff! D1',
    ],
    [
      'shows special needs at once, though their report has only a date',
      `${cut}; 03 814_20 +needs; 03T10:00 look`,
      'off; protectedWhileOff! D1',
    ],
    [
      'is not about one that ended before the cut',
      `02T07:00 protected reason=medical until=02; ${asked}; 03T09:00 D1 worked; 04T10:00 protected reason=pledge`,
      'off; protectedWhileOff D1',
    ],
    [
      'gives way to a payment',
      `${cut}; 03T10:00 protected reason=pledge; 03T11:00 payment`,
      'off, owed; reconnectDue D1',
    ],
    [
      'makes power owed once a person asks for a reconnect',
      `${cut}; 03T10:00 protected reason=pledge until=03; 03T11:00 ask reconnect; 04T10:00 look`,
      'off, owed; protectedWhileOff D1',
    ],
    [
      'does not put off a reconnect in the outbox by beginning later',
      `${cut}; 03T11:00 ask reconnect; 05 protected reason=pledge; 03T12:00 look`,
      'off, owed; protectedWhileOff D1',
    ],
    [
      'does not hide one that is asked for after it has ended',
      `${cut}; 03 protected reason=pledge until=03; 04T00:00 ask reconnect`,
      'off, owed; reconnectDue D1',
    ],
    [
      'clears when that has left',
      `${cut}; 03T10:00 protected reason=pledge; 03T11:00 ask reconnect; 03T11:01 send`,
      'off, owed',
    ],
    [
      'stays closed if the power should stay off',
      `${cut}; 03T10:00 protected reason=pledge; 03T11:00 resolve notOwed; 20 look`,
      'off',
    ],
    [
      'until there is another, even one that is dated earlier',
      `${cut}; 03T10:00 protected reason=pledge until=03; 03T11:00 resolve notOwed; 03T09:00 protected reason=medical; 04 look`,
      'off; protectedWhileOff! D1',
    ],
    [
      'is no matter for a clearance',
      '02T08:00 DC002 D1; 02T09:00 D1 worked; 03T10:00 protected reason=medical',
      'off',
    ],
    [
      'is no matter if it is the weather',
      `${ours}; 03T09:00 Q1 worked; 04 moratorium county=Dallas to=05`,
      'off',
    ],
  ]);

  tell('times', [
    [
      'dates from the protection',
      `${cut}; 02T11:00 protected reason=arrangement`,
      'protectedWhileOff since 02T11:00',
    ],
  ]);

  tellWords([
    [
      'leaves the decision to a person',
      `${cut}; 03T10:00 protected reason=pledge`,
      'Decide whether to reconnect.',
    ],
    [
      'and gives the emergency number where health is at stake',
      `${cut}; 03T10:00 specialNeedsAdded`,
      '888-313-6934',
    ],
  ]);

  it('is on the feed at once, and its story says that nothing was owed', async () => {
    const { book, esiId } = await played(`${cut}; 02T11:00 protected reason=arrangement`);
    expect((await wholeFeed(book)).at(-1)).toMatchObject({
      event: 'raised',
      exception: { kind: 'protectedWhileOff' },
    });
    expect((await book.story(esiId)).events.map(({ summary }) => summary)).not.toContain('Power is owed');
  });

  it('has an id for each protection', async () => {
    const { premise } = await played(
      `${cut}; 03T10:00 protected reason=pledge; 03T11:00 protected reason=dispute`,
    );
    expect(new Set(premise.exceptions.map(({ id }) => id)).size).toBe(2);
  });
});

describe('a bar on a pending disconnect', () => {
  tell('outcome', [
    [
      'may be special needs that it did not confirm',
      `${asked}; 02T10:00 specialNeedsAdded`,
      'on; disconnectBarred D1',
    ],
    ['however old they are', `01-05 specialNeedsAdded; ${asked}`, 'on; disconnectBarred D1'],
    ['but not those that have ended', `01-05 specialNeedsAdded; 02-05 specialNeedsRemoved; ${asked}`, 'on'],
    [
      'unless they have come again',
      `01-05 specialNeedsAdded; 02-05 specialNeedsRemoved; 02-06 specialNeedsAdded; ${asked}`,
      'on; disconnectBarred D1',
    ],
    [
      'nor those that its request states',
      `01-05 specialNeedsAdded; ${asked} +needs; 02T09:00 D1 worked; 03 814_20 +needs`,
      'off',
    ],
    [
      'which excuses no other bar',
      `01-05 protected reason=medical; ${asked} +needs`,
      'on; disconnectBarred D1',
    ],
    [
      'is not ended by the end of special needs',
      `${asked}; 02T09:00 protected reason=pledge; 02T10:00 specialNeedsRemoved`,
      'on; disconnectBarred D1',
    ],
    [
      'does not matter if it ends before the day of the work',
      '02T07:00 protected reason=pledge until=04; 02T08:00 DC001 D1 for=05',
      'on',
    ],
    [
      'matters now if it begins before the answer is due',
      `${asked}; 09 protected reason=pledge; 02T12:00 look`,
      'on; disconnectBarred D1',
    ],
    [
      'and otherwise only if there is still no answer by then',
      `${asked}; 10 protected reason=pledge; 09T23:59 look`,
      'on',
    ],
    ['as here', `${asked}; 10 protected reason=pledge`, 'on; disconnectBarred D1'],
    [
      'makes the cut unlawful, even after it has ended',
      `${asked}; 03 protected reason=pledge until=03; 03T09:00 D1 worked; 20 look`,
      'off, owed; disconnectBarred! D1',
    ],
    ['unless it ended first', `${asked}; 03 protected reason=pledge until=03; 04T00:00 D1 worked`, 'off'],
    [
      'lasts while any of several does',
      `${asked}; 02T10:00 protected reason=pledge until=09; 02T11:00 protected reason=dispute until=03; 05T09:00 D1 worked`,
      'off, owed; disconnectBarred! D1',
    ],
    [
      'is named by the disconnect that was worked, of two',
      `${asked}; 02T08:30 DC001 D2; 02T08:40 protected reason=pledge; 02T09:00 D1 worked`,
      'off, owed; disconnectBarred! D1',
    ],
    [
      'or by the one that is barred for longer',
      `${asked}; 02T08:30 DC001 D2 +needs; 02T08:40 protected reason=pledge until=02; 03T10:00 look`,
      'on; disconnectBarred D1',
    ],
    [
      'may be a moratorium that began before the request',
      `${ours}; 01 moratorium county=Dallas to=04; 02T12:00 look`,
      'on; disconnectBarred Q1',
    ],
    [
      "is no moratorium of another disconnect's county",
      `${ours}; 02T08:30 DC001 D2 zip=77002; 02T09:00 Q1 rejected; 03 moratorium county=Dallas to=04; 03T09:00 DC001 D3 zip=77002`,
      'on',
    ],
    [
      'comes back after a finding that nothing is owed, if it is new',
      `${asked}; 02T09:00 payment; 02T10:00 resolve notOwed; 02T11:00 protected reason=medical`,
      'on; disconnectBarred D1',
    ],
  ]);

  tell('times', [
    ['dates from the request', `${asked}; 04 protected reason=pledge`, 'disconnectBarred since 02T08:00'],
    [
      'or from its own start, if that is after the answer was due',
      `${asked}; 10 protected reason=pledge`,
      'disconnectBarred since 10T00:00',
    ],
    [
      'or from the cut',
      `${asked}; 03 protected reason=pledge; 03T09:00 D1 worked`,
      'disconnectBarred since 03T09:00',
    ],
  ]);

  tellWords([
    [
      'names the bar that the cut broke',
      `${asked}; 02T10:00 protected reason=dispute until=02; 04 protected reason=pledge; 04T09:00 D1 worked`,
      'pledge, but disconnect D1 was worked',
    ],
  ]);
});

describe('the guard of a protection', () =>
  tell('result', [
    [
      'ends with the plan that an arrangement was for',
      '02-02 protected reason=arrangement; 02-16 planPaid; 02T09:00 ask DC001 for=03',
      'queued Q1',
    ],
    [
      'but not with tampering charges',
      '02-02 protected reason=arrangement; 02-16 tamperingPaid; 02T09:00 ask DC001 for=03',
      'refused protected',
    ],
    [
      'nor for a pledge',
      '02-02 protected reason=pledge; 02-16 planPaid; 02T09:00 ask DC001 for=03',
      'refused protected',
    ],
    [
      'nor for an arrangement of the same moment, which may be a new one',
      '02-16 protected reason=arrangement; 02-16 planPaid; 02T09:00 ask DC001 for=03',
      'refused protected',
    ],
    [
      'bars a disconnect if it begins before the answer is due',
      '10 protected reason=pledge; 02T09:00 ask DC001 for=03',
      'refused protected',
    ],
    ['and not if it begins later', '11 protected reason=pledge; 02T09:00 ask DC001 for=03', 'queued Q1'],
    [
      'is not lifted by a sign of a customer while nobody has left',
      '02-02 protected reason=pledge; 02-20 usage from=02-10; 02T09:00 ask DC001 for=03',
      'refused protected',
    ],
    [
      'is lifted by one after a departure',
      '02-02 protected reason=pledge; 02-05 movedOut; 02-20 usage from=02-10; 02T09:00 ask DC001 for=03',
      'queued Q1',
    ],
    [
      'unless it was recorded since that',
      '02-05 movedOut; 02-05 protected reason=pledge; 02-20 usage from=02-10; 02T09:00 ask DC001 for=03',
      'refused protected',
    ],
  ]));

describe('a new customer', () =>
  tell('result', [
    ['cannot have had notice', '01T10:00 movedIn; 02T09:00 ask DC001 for=03', 'refused newCustomer'],
    [
      'even while the read of their move-in has yet to come',
      '02-25 814_16 I1 for=02; 02-25 814_05 I1 on=02; 03T09:00 ask DC001 for=04',
      'refused newCustomer',
    ],
    [
      'or they are due by the day of the work',
      '02-25 814_16 I1 for=04; 02-25 814_05 I1 on=04; 03T09:00 ask DC001 for=04',
      'refused newCustomer',
    ],
    [
      'is no matter if they are due after it',
      '02-25 814_16 I1 for=05; 02-25 814_05 I1 on=05; 03T09:00 ask DC001 for=04',
      'queued Q1',
    ],
    [
      'can be confirmed',
      '01T10:00 movedIn; 02T09:00 ask DC001 for=03 confirmed=newCustomer',
      'queued Q1 newCustomer',
    ],
    [
      'is exempt on prepaid service',
      '01T10:00 movedIn; 02T09:00 ask DC001 for=03 priority=prepaid',
      'queued Q1',
    ],
    [
      'withdraws a disconnect that was queued before their move-in was known',
      '02T09:00 ask DC001 for=03; 02T10:00 814_16 I1 for=02; 02T11:00 send',
      'sent not Q1',
    ],
  ]));

describe('prepaid service', () => {
  const prepaidCut = '02T08:00 DC001 D1 priority=05; 02T08:30 D1 worked';
  tell('times', [
    [
      "is known from a disconnect's priority",
      `${prepaidCut}; 02T22:00 payment`,
      'reconnectDue since 02T22:00 due 02T23:00',
    ],
    [
      'or from an earlier payment',
      `02-02 payment +prepaid; ${cut}; 02T22:00 payment`,
      'reconnectDue since 02T22:00 due 02T23:00',
    ],
    [
      'or from our own request, where the TDSP has no code for it',
      'At Nueces: 02T08:00 ask DC001 for=02 priority=prepaid; 02T08:01 send; 02T22:00 payment',
      'reconnectDue since 02T22:00 due 02T23:00',
    ],
    [
      'ends with a payment that says so',
      `${prepaidCut}; 02T22:00 payment +postpaid`,
      'reconnectDue since 02T22:00 due 03T14:00',
    ],
    [
      'or with a new customer',
      `02-02 payment +prepaid; 02-03 movedIn; ${cut}; 02T22:00 payment`,
      'reconnectDue since 02T22:00 due 03T14:00',
    ],
    [
      'counts a top-up with only a date, since doubt goes their way',
      `${prepaidCut}; 02 payment; 02T12:00 look`,
      'reconnectDue since 02T00:00 due 02T01:00',
    ],
    [
      'or one at the very time of the request',
      `${prepaidCut}; 02T08:00 payment; 02T12:00 look`,
      'reconnectDue since 02T08:00 due 02T09:00',
    ],
    ['but none from before it', `02T07:59 payment; ${prepaidCut}`, ''],
    ['nor one with the date of the day before', `01 payment; ${prepaidCut}`, ''],
  ]);

  tell('result', [
    [
      "runs out, so last night's top-up refuses nothing",
      '02T23:00 payment +prepaid; 03T09:00 ask DC001 for=03',
      'queued Q1',
    ],
    [
      'but one of the same day does',
      '03T01:00 payment +prepaid; 03T09:00 ask DC001 for=03',
      'refused recentPayment',
    ],
  ]);

  it('gives its reconnect the prepaid priority', async () => {
    const { book } = await played(`${prepaidCut}; 02T22:00 payment; 02T22:05 ask reconnect`);
    expect(await sentBy(book)).toMatchObject([{ priority: '05' }]);
  });

  const putOff = `${prepaidCut}; 02T22:00 payment; 02T22:10 resolve`;
  tell('outcome', [
    ['is put off only until its deadline', `${putOff}; 02T23:00 look`, 'off, owed'],
    ['and is back when that passes', `${putOff}; 02T23:01 look`, 'off, owed; reconnectDue! D1'],
    ['and can then be put off for a day', `${putOff}; 02T23:01 resolve; 03T23:00 look`, 'off, owed'],
  ]);
});
