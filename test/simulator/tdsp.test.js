import { describe, expect, it } from 'vitest';
import { cancel, change, dnp, request, rnp } from '../../src/testing/index.js';
import { answersTo, esiIds, interchange, play, sends, verdict } from './stories.js';

describe('the gateway', () => {
  it('answers a file that comes twice only once, and a request sent again in a new envelope too', async () => {
    const file = interchange([dnp('D1')]);
    const { acknowledgements, responses } = await answersTo(
      file,
      file,
      interchange([dnp('D1')], undefined, 2),
    );

    expect(acknowledgements.map(({ group }) => group)).toEqual(['1', '2']);
    expect(responses.map(verdict)).toEqual(['complete']);
  });

  it('gives a set that fails syntax a rejecting 997 and no 650_02', async () => {
    const damaged = interchange([dnp('D1'), request('MT001', 'M1')]).replace(/SE\*\d+\*0001/, 'SE*99*0001');
    const { acknowledgements, responses, report } = await answersTo(damaged);

    expect(acknowledgements[0].sets).toMatchObject([{ rejected: true, errors: ['4'] }, { rejected: false }]);
    expect(responses.map(({ cites }) => cites)).toEqual(['M1']);
    expect(report.problems).toMatchObject([{ severity: 'error', file: '0.edi' }]);
  });

  it('reports a reference that is used for a second request, and keeps the first', async () => {
    const { responses, report } = await answersTo(interchange([dnp('D1'), request('MT001', 'D1')]));

    expect(responses).toMatchObject([{ purpose: 'DC001' }]);
    expect(report.problems).toMatchObject([{ code: 'referenceReused' }]);
  });

  const { customer } = dnp('D1');
  it.each([
    ['a lower-case state', dnp('X', { customer: { ...customer, state: 'tx' } }), /LOWER CASE/],
    ['a name that is one punctuation mark', dnp('X', { customer: { ...customer, name: '.' } }), /NAME/],
    ['a backdated disconnect', dnp('X', { requestedDate: '2026-02-27' }), /BACKDATED/],
    ['no Friday flag', dnp('X', { fridayAuthorized: null }), /FRIDAY/],
    ['a reconnect that cites nothing', rnp('X', null), /BGN06/],
    ["another TDSP's premise", dnp('X', { esiId: esiIds.TNMP }), /TERRITORY/],
    ['no ESI ID', dnp('X', { esiId: null }), /ESI ID/],
    ['a change to an unknown order', change('X', request('MT001', 'M1')), /UNKNOWN/],
  ])('rejects %s, and says why', async (_, message, why) => {
    const { responses } = await answersTo(interchange([message]));

    expect(responses).toMatchObject([
      { cites: 'X', answer: 'reject', reasons: [{ code: 'A13', text: expect.stringMatching(why) }] },
    ]);
  });

  it('rejects a cancel of a non-pay disconnect, and works the disconnect', async () => {
    const { responses } = await answersTo(interchange([dnp('D1'), cancel('C1', dnp('D1'))]));

    expect(responses.map(verdict)).toEqual(['reject A13', 'complete']);
  });
});

describe('a reconnect that overtakes its disconnect', () => {
  it.each([
    ['Oncor', 0.75, true],
    ['Oncor', 1.5, false],
    ['Lubbock', 1.5, true],
    ['Lubbock', 3, false],
    ['CenterPoint', 23, true],
    ['CenterPoint', 25, false],
    ['AEP Central', 0.25, false],
    ['TNMP', 0.25, false],
  ])('at %s by %s hours is held long enough: %s', async (tdsp, delayHours, isHeld) => {
    const at = '2026-03-02T09:00';
    const { answers, run } = await play(
      [{ ...sends(at, 'DC001', 'D1'), delayHours }, sends(at, 'RC001', 'R1')],
      { tdsp },
    );

    expect([answers.D1, answers.R1].map(verdict)).toEqual(
      isHeld ? ['unexecutable V005', 'unexecutable V005'] : ['complete', 'reject RWD'],
    );
    expect(run.tdsps[0].stranded).toBe(isHeld ? 0 : 1);
  });
});

describe('a non-pay disconnect', () => {
  it.each([
    ['Oncor', '2026-03-06T08:00', false, '2026-03-09'],
    ['Oncor', '2026-03-06T08:00', true, '2026-03-06'],
    ['CenterPoint', '2026-03-06T08:00', false, '2026-03-06'],
    ['Oncor', '2026-03-02T16:45', true, '2026-03-03'],
    ['Oncor', '2026-03-07T10:00', true, '2026-03-09'],
    ['Oncor', '2026-11-25T08:00', true, '2026-11-30'],
  ])(
    'sent to %s at %s with Friday authorized %s is worked on %s',
    async (tdsp, at, fridayAuthorized, date) => {
      const { answers } = await play([sends(at, 'DC001', 'D1', { fridayAuthorized })], { tdsp });

      expect(answers.D1.completedDate).toBe(date);
      expect(answers.D1.completedTime >= '07:00' && answers.D1.completedTime < '17:00').toBe(true);
    },
  );

  it('is worked, and then undone, if its reconnect comes while the crew is there', async () => {
    const disconnect = sends('2026-03-02T07:00', 'DC001', 'D1');
    const { run } = await play([disconnect], { meter: 'crew' });
    const { at } = run.timeline.find(({ summary }) => summary.includes('starts on D1'));
    const { answers } = await play([disconnect, sends(at, 'RC001', 'R1')], { meter: 'crew' });

    expect([answers.D1, answers.R1].map(verdict)).toEqual(['complete', 'complete']);
  });
});

describe('a reconnect', () => {
  const hoursToPower = async (meter, priority) => {
    const at = '2026-03-06T18:00';
    const steps = [
      sends('2026-03-02T07:00', 'DC001', 'D1'),
      { at, record: { kind: 'payment' } },
      sends(at, 'RC001', 'R1', { priority }),
    ];
    return (await play(steps, { meter })).run.tdsps[0].hoursToPower.longest;
  };

  it.each([
    ['remote', 'standard', 0, 2],
    ['crew', 'prepaid', 0, 1],
    ['crew', 'weekend', 1, 4],
    ['crew', 'standard', 24, 48],
  ])(
    'on Friday night at a %s meter with %s priority takes %s to %s hours',
    async (meter, priority, least, most) => {
      const hours = await hoursToPower(meter, priority);

      expect(hours).toBeGreaterThan(least);
      expect(hours).toBeLessThan(most);
    },
  );

  it('is rejected as a duplicate while another is pending', async () => {
    const again = (reference) => sends('2026-03-03T09:00', 'RC001', reference);
    const { answers } = await play([sends('2026-03-02T09:00', 'DC001', 'D1'), again('R1'), again('R2')]);

    expect([answers.R1, answers.R2].map(verdict)).toEqual(['complete', 'reject A13']);
  });
});

describe('field work', () => {
  const order = sends('2026-03-02T09:00', 'ME009', 'M1', { requestedDate: '2026-03-04' });

  it('cannot be cancelled once it is done', async () => {
    const late = {
      at: '2026-03-03T09:00',
      request: { action: 'cancel', reference: 'M1', newReference: 'C1' },
    };
    const { answers } = await play([order, { ...late, delayHours: 48 }]);

    expect([answers.M1, answers.C1].map(verdict)).toEqual(['complete', 'reject WIP']);
  });

  it.each([
    ['permit', 'permitRequired', 'permitRequired'],
    ['tampering', 'unexecutable T019', 'unexecutable T019'],
    ['noAccess', 'unexecutable T018', 'unexecutable T018'],
    ['storm', 'reject FME', 'unexecutable T022'],
    ['moveIn', 'reject TCC', 'unexecutable T024'],
  ])('meets %s before it arrives (%s) or after (%s)', async (kind, before, after) => {
    const first = await play([{ at: '2026-03-01T09:00', obstacle: { kind } }, order]);
    const later = await play([order, { at: '2026-03-03T09:00', obstacle: { kind } }]);

    expect([first.answers.M1, later.answers.M1].map(verdict)).toEqual([before, after]);
  });
});

it.each([
  ['2026-03-06T12:30', '2026-03-06'],
  ['2026-03-06T13:30', '2026-03-09'],
])('reports a switch hold asked for at %s on %s', async (at, date) => {
  const { messages } = await play([sends(at, 'SH001', 'H1')]);

  expect(messages.filter(({ type }) => type === '814_20')).toMatchObject([{ date, switchHold: true }]);
});

it("follows the retailer's corrections to a TDSP's profile", async () => {
  const settings = { tdsps: { '007929441': { earlyReconnectHoldHours: 5 } }, layout: { completion: '198' } };
  const at = '2026-03-02T09:00';
  const steps = [
    { ...sends(at, 'DC001', 'D1'), delayHours: 4 },
    sends(at, 'RC001', 'R1'),
    sends(at, 'MT001', 'M1'),
  ];

  expect(verdict((await play(steps, { tdsp: 'TNMP' }, { settings })).answers.D1)).toBe('unexecutable V005');
});
