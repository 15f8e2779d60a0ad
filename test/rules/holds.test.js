import { describe, expect, it } from 'vitest';
import { holdUpdate, toEdi } from '../../src/testing/index.js';
import { esiId, testBook } from '../support/book.js';
import { played, tell, tellWords } from '../support/story.js';

const asked = '02T08:00 SH001 A1';
const held = `${asked}; 02T09:00 A1 done; 02T10:00 814_20 on`;
const paid = `${held}; 03T10:00 planPaid`;
const lifted = (day) => `${day}T11:00 SH002 L1; ${day}T12:00 L1 done; ${day}T13:00 814_20 off`;

describe('a hold that has lost its reason', () => {
  tell('hold', [
    ['is due to be removed once the plan is paid off', paid, 'held; holdRemovalDue'],
    [
      'is due again if its SH001 is worked after its SH002',
      `${asked}; 02T10:00 planPaid; ${lifted('02')}; 02T14:00 A1 done; 02T15:00 814_20 on`,
      'held; holdRemovalDue',
    ],
    [
      'or a doubled SH001 is',
      `${asked}; 02T08:30 SH001 A2; 02T09:00 814_20 on; 02T10:00 planPaid; ${lifted('02')}; 02T14:00 A2 done; 02T15:00 814_20 on`,
      'held; holdRemovalDue',
    ],
    [
      "is due if the last tenant's SH001 is worked after a new one has come",
      `${asked}; 03 movedOut; 03T10:00 movedIn; 04T10:00 814_20 on`,
      'held; holdRemovalDue',
    ],
    [
      'even if no move-out was recorded',
      `${asked}; 03T10:00 switchedIn; 04T10:00 814_20 on`,
      'held; holdRemovalDue',
    ],
    ['is not ours to remove while nobody is there', `${asked}; 03 movedOut; 04T10:00 814_20 on`, 'held'],
    [
      'and is as soon as someone comes',
      `${asked}; 03 movedOut; 04T10:00 814_20 on; 05T10:00 movedIn`,
      'held; holdRemovalDue',
    ],
    [
      'is not ended by a final read that we cannot place',
      `${paid}; 03T11:00 finalRead X; 03T11:30 usage from=03`,
      'held; holdRemovalDue',
    ],
    ["is another retailer's concern after a switch away", `${paid}; 03T11:00 switchedAway`, 'held'],
    ['has a reason again with a new plan', `${paid}; 20T10:00 SH001 A2`, 'held'],
    [
      'is rightful if the TDSP adds one unasked later',
      `${paid}; ${lifted('03')}; 20T10:00 814_20 on`,
      'held',
    ],
    [
      'never was, if the SH001 was rejected',
      `${asked}; 02T09:00 A1 rejected; 03T10:00 planPaid; 09 look`,
      'unknown',
    ],
    ['or cancelled', `${asked}; 02T08:30 cancel C1 A1; 02T09:00 C1 accepted; 03T10:00 planPaid`, 'unknown'],
    [
      'even if that answer came after the payoff',
      `${asked}; 02T09:00 planPaid; 02T10:00 A1 rejected`,
      'unknown',
    ],
    [
      'may be there if only a second SH001 was',
      `${asked}; 02T09:00 A1 done; 20T08:00 SH001 A2; 20T09:00 A2 rejected; 20T10:00 planPaid; 20T11:00 resolve notOwed kind=holdUnconfirmed`,
      'unknown; holdRemovalDue',
    ],
    [
      'is not asked for by a request in the outbox',
      `${paid}; 03T11:00 ask SH002 for=03`,
      'held; holdRemovalDue',
    ],
    [
      'is due again when its removal fails',
      `${paid}; 03T11:00 SH002 L1; 03T12:00 L1 rejected`,
      'held; holdRemovalDue L1',
    ],
    [
      'or is cancelled',
      `${paid}; 03T11:00 SH002 L1; 03T11:30 cancel C1 L1; 03T12:00 C1 accepted`,
      'held; holdRemovalDue',
    ],
    [
      'but not while another is on its way',
      `${paid}; 03T11:00 SH002 L1; 03T11:30 SH002 L2; 03T12:00 L2 rejected`,
      'held',
    ],
    [
      'unless that one is overdue',
      `${paid}; 03T11:00 SH002 L1; 06T00:00 SH002 L2; 06T12:00 L2 rejected`,
      'held; holdRemovalDue! L2',
    ],
    [
      'or is a request to add it',
      `02T07:00 SH001 A0; 02T08:00 planPaid; 02T09:00 SH002 L1; 02T10:00 L1 rejected`,
      'unknown; holdRemovalDue L1',
    ],
    [
      'is served by a removal that went shortly before the payoff',
      `${held}; 03T09:00 SH002 L1; 05T23:59 planPaid`,
      'held',
    ],
    [
      'and not by an overdue one',
      `${held}; 03T09:00 SH002 L1; 06T00:00 planPaid`,
      'held; holdUnconfirmed L1; holdRemovalDue',
    ],
    [
      'but by the newer of two',
      `${held}; 03T09:00 SH002 L1; 09T09:00 SH002 L2; 09T10:00 planPaid`,
      'held; holdUnconfirmed L1',
    ],
    [
      'names no removal that failed before the plan began',
      `02-02 SH002 L0; 02-02 L0 rejected; ${asked}; 02T09:00 planPaid`,
      'unknown; holdRemovalDue',
    ],
    [
      'nor one that failed before the hold was shown',
      '02-02 SH002 L0; 02-02 L0 rejected; 02T08:00 814_20 on; 02T09:00 planPaid',
      'held; holdRemovalDue',
    ],
    [
      'names one that failed just before the payoff was recorded',
      `${held}; 03T09:00 SH002 L1; 03T09:30 L1 rejected; 04T10:00 planPaid`,
      'held; holdRemovalDue L1',
    ],
    [
      'and one of the same day, whatever was shown since',
      `${paid}; 03T11:00 SH002 L1; 03T12:00 L1 rejected; 03T13:00 814_20 on`,
      'held; holdRemovalDue L1',
    ],
  ]);

  tell('times', [
    [
      'is due by noon on the business day after the first payoff',
      `${paid}; 04T10:00 planPaid`,
      'holdRemovalDue since 03T10:00 due 04T12:00',
    ],
    [
      'whatever is shown meanwhile',
      `${paid}; 04T10:00 814_20 on`,
      'holdRemovalDue since 03T10:00 due 04T12:00',
    ],
    [
      'or after the day on which it came on',
      `${asked}; 03 movedOut; 03T10:00 movedIn; 05T10:00 814_20 on`,
      'holdRemovalDue since 05T10:00 due 06T12:00',
    ],
  ]);

  tellWords([
    [
      'says that the plan was paid off',
      paid,
      'The payment plan was paid off 2026-03-03 10:00, and no request',
    ],
    [
      'or that the hold is left over',
      `${asked}; 03T10:00 movedIn; 04T10:00 814_20 on`,
      'for an earlier customer',
    ],
  ]);

  it("gives the TDSP's words for a removal that failed", async () => {
    const { premise } = await played(
      `${paid}; 03T11:00 SH002 L1; 03T12:00 L1 unexecutable text=NO_SUCH_HOLD`,
    );
    expect(premise.exceptions).toMatchObject([{ remarks: 'NO SUCH HOLD' }]);
  });
});

describe('a hold that nobody explained', () =>
  tell('hold', [
    [
      'ends with the first removal that is confirmed',
      '02T08:00 814_20 on; 03T08:00 SH003 L1; 03T10:00 814_20 off',
      'not held',
    ],
    ['may be for a plan', '02T08:00 814_20 on; 03T08:00 planPaid', 'held; holdRemovalDue'],
    [
      'is not ended by the other hold being added',
      '02T08:00 814_20 on; 03T08:00 holdAdded hold=tampering; 04T08:00 SH002 L1; 04T09:00 planPaid',
      'held',
    ],
    [
      'unlike one that we asked for, which an SH003 leaves',
      `${held}; 03T08:00 SH003 L1; 03T10:00 814_20 off`,
      'held',
    ],
    [
      'is not chased for an SH001, since the TDSP has nothing new to show',
      '02T08:00 814_20 on; 03T08:00 SH001 A1; 03T09:00 A1 done; 09 look',
      'held',
    ],
  ]));

describe('a request for a hold', () =>
  tell('hold', [
    [
      'is chased two business days after it was acknowledged',
      `${asked}; 02T09:00 A1 done; 05T00:00 look`,
      'unknown; holdUnconfirmed A1',
    ],
    ['and no sooner', `${asked}; 02T09:00 A1 done; 04T23:59 look`, 'unknown'],
    [
      'is not once its customer has moved out',
      `${asked}; 02T09:00 A1 done; 03 movedOut; 09 look`,
      'not held',
    ],
  ]));

describe('resolving one', () => {
  tell('hold', [
    ['with no outcome puts it off', `${paid}; 05T10:00 resolve; 06T09:59 look`, 'held'],
    ['for a day', `${paid}; 05T10:00 resolve; 06T10:00 look`, 'held; holdRemovalDue!'],
    [
      'as it does an unconfirmed request',
      `${paid}; 03T11:00 SH002 L1; 09T10:00 resolve; 10T10:00 look`,
      'held; holdUnconfirmed L1',
    ],
    ['as not owed closes it', `${paid}; 05T10:00 resolve notOwed; 30 look`, 'held'],
    [
      'until another plan is paid off',
      `${paid}; 05T10:00 resolve notOwed; 30T10:00 planPaid`,
      'held; holdRemovalDue!',
    ],
    [
      'or the hold comes on again',
      `${asked}; 02T09:00 planPaid; 02T10:00 resolve notOwed; ${lifted('02')}; 02T15:00 814_20 on`,
      'held; holdRemovalDue',
    ],
  ]);
  tell('result', [
    [
      'with the power on is refused',
      `${paid}; 05T10:00 resolve powerOn`,
      'holdRemovalDue refused invalidField',
    ],
  ]);
});

it.each([
  [[false, true], true],
  [[true, false], false],
])(
  'two reports with one time keep the order of their file, whatever their references (%j)',
  async (shown, switchHold) => {
    const [first, second] = [holdUpdate('U9', shown[0]), holdUpdate('U1', shown[1])];
    const [inOneFile, laterFileFirst] = [testBook(), testBook()];
    await inOneFile.ingest(toEdi([first, second]));
    await laterFileFirst.ingest(toEdi(second, { controlNumber: 2 }));
    await laterFileFirst.ingest(toEdi(first, { controlNumber: 1 }));
    for (const book of [inOneFile, laterFileFirst]) {
      expect(await book.premise(esiId)).toMatchObject({ switchHold });
    }
  },
);
