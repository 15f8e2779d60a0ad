import { describe, expect, it } from 'vitest';
import { bookRetailer } from '../../src/simulator/index.js';
import { esiIds, play, sends, verdict } from './stories.js';

const county = 'Dallam County';
const unheardOf = (at, more) => ({ at, moratorium: { county, recorded: false, ...more } });
const meets = (at, kind, more) => ({ at, obstacle: { kind, ...more } });
const disconnect = sends('2026-03-02T09:00', 'DC001', 'D1');
const reconnect = sends('2026-03-03T09:00', 'RC001', 'R1');

describe('a non-pay disconnect in a moratorium', () => {
  const days = { from: '2026-03-03', to: '2026-03-04' };
  const order = sends('2026-03-02T09:00', 'DC001', 'D1', { requestedDate: '2026-03-03' });

  it.each([
    ['Lubbock', 'reject WTM', 'reject WTM'],
    ['CenterPoint', 'reject WTM', 'unexecutable V001'],
    ['Oncor', 'unexecutable V001', 'unexecutable V001'],
    ['AEP Central', 'unexecutable V001', 'unexecutable V001'],
    ['TNMP', 'unexecutable V001', 'unexecutable V001'],
    ['Nueces', 'unexecutable V001', 'unexecutable V001'],
  ])('at %s gets %s if that was declared first, and %s if later', async (tdsp, first, later) => {
    const declaredFirst = await play([unheardOf('2026-03-02T06:00', days), order], { tdsp, county });
    const declaredLater = await play([order, unheardOf('2026-03-03T06:00', days)], { tdsp, county });

    expect([declaredFirst.answers.D1, declaredLater.answers.D1].map(verdict)).toEqual([first, later]);
  });

  it('is not held until it is over, even where crews are behind', async () => {
    const steps = [unheardOf('2026-03-02T06:00', days), order];
    const { answers } = await play(steps, { county, meter: 'crew', backlogDays: 5 });

    expect(answers.D1).toMatchObject({ answer: 'unexecutable', date: '2026-03-02' });
  });

  it('is worked in another county', async () => {
    const { answers } = await play([unheardOf('2026-03-02T06:00', days), order], { county: 'Travis' });

    expect(verdict(answers.D1)).toBe('complete');
  });

  it.each([
    ['heat', '2026-07-15', 'unexecutable V001'],
    ['heat', '2026-07-16', 'complete'],
    [undefined, '2026-07-14', 'complete'],
  ])('with cause %s on 13 July, asked for on %s, is %s', async (cause, date, expected) => {
    const advisory = unheardOf('2026-07-13T06:00', { from: '2026-07-13', to: '2026-07-13', cause });
    const { answers } = await play([advisory, sends(`${date}T09:00`, 'DC001', 'D1')], { county });

    expect(verdict(answers.D1)).toBe(expected);
  });

  it('is declined by a retailer that has recorded a heat advisory two days before', async () => {
    const moratorium = { county, from: '2026-07-13', to: '2026-07-13', cause: 'heat' };
    const steps = [{ at: '2026-07-13T06:00', moratorium }, sends('2026-07-15T09:00', 'DC001', 'D1')];

    expect((await play(steps, { county })).run).toMatchObject({ declined: 1, orders: 0 });
  });
});

describe('a storm', () => {
  it.each(['Oncor', 'CenterPoint', 'AEP Central', 'TNMP'])(
    'keeps a reconnect pending at %s',
    async (tdsp) => {
      const before = await play([disconnect, meets('2026-03-03T08:00', 'storm'), reconnect], { tdsp });
      const after = await play([disconnect, reconnect, meets('2026-03-03T09:05', 'storm')], { tdsp });

      for (const { answers } of [before, after]) {
        expect(answers.R1).toMatchObject({ answer: 'complete', completedDate: '2026-03-06' });
      }
    },
  );

  it.each(['Lubbock', 'Nueces'])('ends a reconnect at %s', async (tdsp) => {
    const { answers } = await play([disconnect, meets('2026-03-03T08:00', 'storm'), reconnect], { tdsp });

    expect(verdict(answers.R1)).toBe('reject FME');
  });
});

describe('a competing move-in', () => {
  const order = sends('2026-03-02T09:00', 'DC001', 'D1', { requestedDate: '2026-03-04' });

  it.each([
    [undefined, 'unexecutable T024'],
    ['2026-03-03', 'unexecutable T024'],
    ['2026-03-04', 'unexecutable T024'],
    ['2026-03-05', 'complete'],
  ])('scheduled for %s leaves a disconnect for 4 March %s, whichever came first', async (on, expected) => {
    const first = await play([meets('2026-03-02T08:00', 'moveIn', { on }), order]);
    const later = await play([order, meets('2026-03-02T12:00', 'moveIn', { on })]);

    expect([first.answers.D1, later.answers.D1].map(verdict)).toEqual([expected, expected]);
  });

  it('does not stop a disconnect that is sent after its day', async () => {
    const { answers } = await play([meets('2026-02-23T08:00', 'moveIn', { on: '2026-02-24' }), order]);

    expect(verdict(answers.D1)).toBe('complete');
  });

  it('is the only obstacle that takes a date', async () => {
    const steps = [meets('2026-03-02T08:00', 'storm', { on: '2026-03-03' })];

    await expect(play(steps)).rejects.toThrow(/obstacle.on: applies to a moveIn only/);
  });
});

describe('tampering', () => {
  it.each([
    ['tampering', 'D1', 'complete', [true]],
    ['tampering', 'R1', 'complete', [true]],
    ['unsafeTampering', 'D1', 'unexecutable T019', []],
    ['unsafeTampering', 'R1', 'unexecutable T019', []],
  ])('of kind %s leaves %s %s, with holds %j', async (kind, reference, expected, holds) => {
    const { answers, messages } = await play(
      reference === 'D1'
        ? [meets('2026-03-02T08:00', kind), disconnect]
        : [disconnect, meets('2026-03-03T08:00', kind), reconnect],
    );

    expect(verdict(answers[reference])).toBe(expected);
    expect(messages.filter(({ type }) => type === '814_20').map((one) => one.switchHold)).toEqual(holds);
  });
});

describe('Nueces', () => {
  it.each([
    ['2026-03-06T08:00', '2026-03-09'],
    ['2026-03-02T05:00', '2026-03-02'],
    ['2026-03-02T15:29', '2026-03-03'],
  ])(
    'works a disconnect sent at %s on %s, from 08:00 to 16:00, though Friday is authorized',
    async (at, date) => {
      for (const seed of [1, 2, 3, 4, 5]) {
        const steps = [sends(at, 'DC001', 'D1', { fridayAuthorized: true })];
        const { completedDate, completedTime } = (await play(steps, { tdsp: 'Nueces' }, { seed })).answers.D1;

        expect(completedDate).toBe(date);
        expect(completedTime >= '08:00' && completedTime < '16:00').toBe(true);
      }
    },
  );
});

it.each([
  [['terminate'], true],
  [['terminate', 'reactivate'], false],
  [['suspend'], false],
])('agrees with the book on the power after the notices %j', async (actions, disconnected) => {
  const system = bookRetailer();
  await play(
    actions.map((action, index) => ({ at: `2026-03-0${index + 2}T09:00`, notice: { action } })),
    {},
    { system },
  );

  expect(await system.book.premise(esiIds.Oncor)).toMatchObject({ disconnected });
});
