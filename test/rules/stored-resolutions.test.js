import { expect, it } from 'vitest';
import { entryOfFact } from '../../src/rules/journal/entry.js';
import { Desk } from '../judge/desk.js';

const cut = '02T08:00 DC001 D1; 02T09:00 D1 worked';
const failed = '02T11:00 RC001 R1 cites=D1; 02T12:00 R1 rejected';

/**
 * Format 2 gave a resolution no version. It named no bar, no arrival from before a request and no disconnect
 * that it took to be over, and of a hold it named no causes at all.
 */
function asInFormat2({ steps, entries }, over) {
  const isNamed = (cause) =>
    !/^(protected|needs|movedIn)/.test(cause) && !over.some((one) => cause.startsWith(one));
  const convert = ({ id, content: { rules, covers, ...rest } }) =>
    Object.assign(
      entryOfFact({ ...rest, covers: rest.id.startsWith('hold') ? undefined : covers.filter(isNamed) }),
      { id },
    );
  return new Desk(
    steps,
    entries.map((entry) => (entry.type === 'resolution' ? convert(entry) : entry)),
  );
}

it.each([
  ['a hold stays closed for good', '02T08:00 planPaid; 02T09:00 resolve', [], '20 look', []],
  [
    'even after a payment',
    `02T07:00 planPaid; 02T07:30 resolve; ${cut}`,
    [],
    '03T10:00 payment',
    ['reconnectDue'],
  ],
  [
    'a bar stays closed',
    `02T07:00 protected reason=pledge; ${cut}; 02T10:00 resolve notOwed`,
    [],
    '20 look',
    [],
  ],
  [
    'but a later one is news',
    `${cut}; 02T10:00 payment; 02T11:00 resolve notOwed`,
    [],
    '03T10:00 protected reason=medical',
    ['protectedWhileOff'],
  ],
  [
    'a stranding stays closed, though the customer was new',
    `01T10:00 movedIn; ${cut}; ${failed}; 02T13:00 resolve notOwed`,
    [],
    '20 look',
    [],
  ],
  [
    'but a later customer is news',
    `${cut}; ${failed}; 02T13:00 resolve notOwed`,
    [],
    '02T12:30 switchedIn',
    ['stranded'],
  ],
  [
    'a payment stays closed against a disconnect that was taken to be over',
    `02T07:00 DC001 D0; ${cut}; 02T10:00 payment; 02T11:00 resolve notOwed`,
    ['D0'],
    '03 look',
    [],
  ],
  [
    'but not against a later one',
    `${cut}; 02T10:00 payment; 02T11:00 resolve notOwed`,
    [],
    '03T10:00 DC001 D2',
    ['reconnectDue'],
  ],
  [
    'word that the power is on keeps closed what it closed',
    '02T08:00 DC001 D1; 02T10:00 payment; 02T11:00 resolve powerOn',
    [],
    '03 look',
    [],
  ],
  [
    'until the crew comes',
    '02T08:00 DC001 D1; 02T10:00 payment; 02T11:00 resolve powerOn',
    [],
    '03T09:00 D1 worked',
    ['reconnectDue'],
  ],
  [
    'even under a bar',
    '02T08:00 DC001 D1; 02T10:00 protected reason=medical; 02T11:00 resolve powerOn',
    [],
    '03T09:00 D1 worked',
    ['disconnectBarred'],
  ],
  [
    'what was put off stays away for its day',
    `02T07:00 DC001 D0; 02T07:10 RC001 R0 cites=D0; 02T07:20 R0 stopped; ${cut}; ${failed}; 02T13:00 resolve`,
    ['D0', 'R0'],
    '03T12:00 look',
    [],
  ],
  [
    'a failure that is learnt of late is news',
    `${cut}; 02T10:00 payment; 02T13:00 resolve notOwed`,
    [],
    `${failed}; 02T14:00 look`,
    ['stranded'],
  ],
  [
    'a finding about a clearance waives no cut for non-payment',
    `${cut}; 02T10:00 DC002 D2; 02T10:10 D2 worked; 02T10:20 RC002 R2 cites=D2; 02T10:30 R2 rejected; 02T11:00 resolve notOwed`,
    [],
    '02T09:30 protected reason=medical; 02T12:00 look',
    ['protectedWhileOff'],
  ],
])('of what format 2 resolved, %s', (_, story, over, news, kinds) => {
  const steps = `${story}; ${news}`.split('; ');
  const desk = asInFormat2(new Desk().after(story.split('; ')), over).after(steps);
  expect(desk.exceptionsAt(steps.at(-1).split(' ')[0]).map(({ kind }) => kind)).toEqual(kinds);
});
