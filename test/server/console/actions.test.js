import { describe, expect, it } from 'vitest';
import { complete, defaults, dnp, reject, request, rnp, toEdi } from '../../../src/testing/builders.js';
import { consoleWith, formOn, now, stranding } from './support.js';

const { esiId } = defaults;
const premise = `/premises/${esiId}`;
const cutOff = [dnp('D1'), complete('D1', '2026-03-03T09:19')];
const send = { step: 'send' };
const queued = async ({ book }) => (await book.page('outbox')).items;
const formAt = async (site, path, action = path.split('?')[0]) => formOn(await site.get(path), action);

describe('a reconnect', () => {
  const path = `${premise}/reconnect`;

  it('shows what it will cite and its priority, and queues nothing yet', async () => {
    const site = await consoleWith(cutOff);
    await site.book.record({ kind: 'payment', esiId, at: now, prepaid: true });

    expect((await site.get(path)).words).toMatch(
      /RC001.* It cites Disconnect D1 To Oncor For Fri 2026-03-06 Priority Prepaid/,
    );
    expect(await queued(site)).toEqual([]);
  });

  it('shows its warnings first', async () => {
    expect((await (await consoleWith([...cutOff, rnp('R1', 'D1')])).get(path)).words).toContain(
      'R1 is already pending',
    );
  });

  it('is queued once for a double click, and the page says that nothing is sending', async () => {
    const site = await consoleWith(stranding);
    const form = await formAt(site, path);

    const pages = await Promise.all([site.submit(form, send), site.submit(form, send)]);

    const [{ reference }, ...others] = await queued(site);
    expect(others).toEqual([]);
    for (const { words } of pages) {
      expect(words).toMatch(new RegExp(`Reconnect ${reference} is queued.* Nothing is sending the outbox`));
    }
  });

  it('gives no warning while a loop is sending', async () => {
    const site = await consoleWith(stranding);
    await site.book.heartbeat('sending');

    expect((await site.submit(await formAt(site, path), send)).words).not.toContain('Nothing is sending');
  });

  it('is queued once for two operators at the same moment', async () => {
    const site = await consoleWith(stranding);
    const forms = [await formAt(site, path), await formAt(site, path)];

    await Promise.all(forms.map((form) => site.submit(form, send)));

    expect(await queued(site)).toHaveLength(1);
  });

  it('is not sent from a page that has gone stale', async () => {
    const site = await consoleWith(stranding);
    const form = await formAt(site, path);
    await site.book.record({ kind: 'energized', esiId, at: now });

    const { status, words } = await site.submit(form, send);

    expect([status, await queued(site)]).toEqual([409, []]);
    expect(words).toMatch(/Nothing was sent.* Power is on/);
  });

  it('goes at the first press with the priority that was chosen', async () => {
    const site = await consoleWith(stranding);

    await site.submit(await formAt(site, path), { ...send, priority: 'sameDay' });

    expect((await site.book.drainOutbox(() => {})).interchanges[0].edi).toContain('REF*PH*02');
  });

  it("asks for a new customer's details", async () => {
    const site = await consoleWith(cutOff);
    await site.book.record({ kind: 'switchedIn', esiId, at: '2026-03-05' });

    const { words } = await site.get(path);

    expect(words).toMatch(/Customer: .* It cannot be sent as it is/);
    expect(words).not.toContain('Send the reconnect');
  });

  it.each(['DC001', 'dc001', 'SH001'])('cannot be turned into a %s', async (purpose) => {
    const site = await consoleWith(stranding);
    const first = await site.submit(await formAt(site, path), { ...send, purpose });
    await site.submit(formOn(first, path), { ...send, purpose, action: 'cancel' });

    expect(await queued(site)).toEqual([]);
  });
});

describe('a fact', () => {
  const path = `${premise}/record`;
  const facts = async ({ book }) => (await book.premise(esiId)).history.map(({ summary }) => summary);

  it('is recorded once for a double click, and the page says what comes next', async () => {
    const site = await consoleWith(cutOff);
    const form = await formAt(site, path);

    await site.submit(form, { note: 'Visa' });
    const { words } = await site.submit(form, { note: 'Visa' });

    expect(await facts(site)).toEqual(['Payment received: Visa']);
    expect(words).toMatch(/Recorded: Payment received: Visa. Next: .* Send a reconnect by 2026-03-06 14:00/);
  });

  it.each([
    ['payment', { prepaid: 'on' }, 'Payment received (prepaid)'],
    ['energized', {}, 'Power restored with no 650'],
    ['movedOut', { at: '2026-03-05T10:00' }, 'Moved out'],
    ['specialNeedsAdded', {}, 'Special needs added'],
    [
      'protected',
      { reason: 'pledge', until: '2026-04-01' },
      expect.stringContaining('pledge, until 2026-04-01'),
    ],
  ])('can be %s', async (kind, fields, summary) => {
    const site = await consoleWith(cutOff);

    await site.submit(await formAt(site, `${path}?kind=${kind}`), fields);

    expect(await facts(site)).toEqual([summary]);
  });

  it.each([
    ['energized', { at: '2026-03-07T10:00' }, 'has not come yet'],
    ['energized', { at: 'soon' }, 'must be a date and time'],
    ['protected', { reason: 'pledge', until: '2026-01-01' }, 'before the first protected day'],
    ['energized', { seen: 'another' }, 'The premise has changed'],
  ])('refuses %s with %j, and keeps what was typed', async (kind, fields, cause) => {
    const site = await consoleWith(cutOff);

    const { words, html } = await site.submit(await formAt(site, `${path}?kind=${kind}`), {
      ...fields,
      note: 'Typed',
    });

    expect([words, html, await facts(site)]).toEqual([
      expect.stringContaining(cause),
      expect.stringContaining('value="Typed"'),
      [],
    ]);
  });

  it('is retracted from the timeline, and not twice', async () => {
    const site = await consoleWith(cutOff);
    await site.book.record({ kind: 'payment', esiId, at: now });
    const [form, stale] = [await formAt(site, premise, '/retract'), await formAt(site, premise, '/retract')];

    const { words } = await site.submit(form);

    expect(words).toContain('It is retracted. Nothing here needs anyone now.');
    expect(words).not.toContain('Yes, retract it');
    expect((await site.submit(stale)).status).toBe(409);
  });

  it("is not retracted from another premise's page", async () => {
    const site = await consoleWith(cutOff);
    await site.book.record({ kind: 'payment', esiId, at: now });
    const { id } = await site.book.record({ kind: 'payment', esiId: '10443720000000002', at: now });

    expect((await site.submit(await formAt(site, premise, '/retract'), { id })).status).toBe(409);
  });
});

describe('resolving', () => {
  it.each([
    ['', 'comes back in 24 hours', { power: 'off', powerOwed: true }],
    ['powerOn', 'shows the power as on', { power: 'on', powerOwed: false }],
    ['notOwed', 'no longer owed', { power: 'off', powerOwed: false }],
  ])('with the outcome "%s" says what follows', async (outcome, news, state) => {
    const site = await consoleWith(stranding);
    const form = await formAt(site, '/', '/resolve');

    await site.submit(form, { outcome, note: 'Called' });
    const { words } = await site.submit(form, { outcome, note: 'Called' });

    expect(words).toContain(news);
    expect(await site.book.premise(esiId)).toMatchObject(state);
  });

  it("does not overrule a colleague's finding from a stale page", async () => {
    const site = await consoleWith(stranding);
    const form = await formAt(site, '/', '/resolve');
    await site.book.resolve(form.fields.id, 'Bounced', { outcome: 'notOwed' });

    expect((await site.submit(form, { outcome: 'powerOn', note: 'Checked' })).status).toBe(409);
    expect((await site.book.premise(esiId)).power).toBe('off');
  });

  it('can be retracted', async () => {
    const site = await consoleWith(stranding);
    await site.submit(await formAt(site, '/', '/resolve'), { outcome: 'powerOn', note: 'Wrong premise' });

    await site.submit(await formAt(site, premise, '/retract'));

    expect(await site.book.exceptions()).toMatchObject([{ kind: 'stranded' }]);
  });
});

describe('closing many', () => {
  const old = (reference, date) => request('RD002', reference, { date });
  const path = '/close?kind=responseMissing&before=2026-02-01';
  const choice = { kind: 'responseMissing', before: '2026-02-01', note: 'History' };
  const messages = [old('F1', '2026-01-05'), old('F2', '2026-01-06'), old('F3', '2026-02-10'), ...stranding];

  it('lists them first, and closes only those', async () => {
    const site = await consoleWith(messages);
    expect((await site.get(path)).words).toContain('Close 2 exceptions');

    const { words } = await site.submit(await formAt(site, path), choice);

    expect(words).toContain('Closed 2');
    expect((await site.book.exceptions()).map(({ reference }) => reference)).toEqual(['D1', 'F3']);
  });

  it('leaves one that came after the list was shown', async () => {
    const site = await consoleWith(messages);
    const form = await formAt(site, path);
    await site.book.ingest(toEdi(old('F4', '2026-01-07')));

    await site.submit(form, choice);

    expect((await site.book.exceptions()).map(({ reference }) => reference).sort()).toEqual([
      'D1',
      'F3',
      'F4',
    ]);
  });

  it('warns before closing a kind that may mean no power', async () => {
    expect(
      (await (await consoleWith(stranding)).get('/close?kind=stranded&before=2026-04-01')).words,
    ).toContain('a customer with no power');
  });
});

describe('roles', () => {
  const tokens = ['read', 'operate'].map((role) => ({
    name: `${role} desk`,
    role,
    token: `${role}-token-for-this-test`,
  }));
  const [reader, operator] = tokens.map(({ token }) => ({ Authorization: `Bearer ${token}` }));
  const actions = [
    ['/', '/resolve'],
    [premise, '/retract'],
    [`${premise}/reconnect`, '/reconnect'],
    [`${premise}/record`, '/record'],
    ['/close?kind=stranded&before=2026-04-01', '/close', { kind: 'stranded', before: '2026-04-01' }],
  ];

  it.each(actions)(
    'at %s, %s is refused to a reader, and records who did it',
    async (path, action, chosen) => {
      const site = await consoleWith(
        [...cutOff, rnp('R1', 'D1', { date: '2026-03-04' }), reject('R1', 'A13', { date: '2026-03-04' })],
        { tokens },
      );
      await site.book.record({ kind: 'specialNeedsAdded', esiId, at: '2026-03-01' });
      const form = formOn(await site.get(path, operator), action);
      const authors = async () => (await site.book.story(esiId)).events.flatMap(({ by }) => by ?? []);

      expect((await site.get(path, reader)).html).not.toContain('name="seen"');
      expect([(await site.submit(form, { ...send, note: 'x' }, reader)).status, await authors()]).toEqual([
        403,
        [],
      ]);
      await site.submit(form, { ...send, ...chosen, note: 'x' }, operator);

      expect(await authors()).toEqual(['operate desk']);
    },
  );
});

it('brings back a moratorium that was retracted, if asked to', async () => {
  const site = await consoleWith(cutOff);
  const notice =
    'County,Effective Date of DNP Moratorium,Last Date of DNP Moratorium\nDallas,3/6/2026,3/8/2026';
  await site.book.recordWeather(notice);
  await site.book.retract((await site.book.moratoriums())[0].id);

  const shown = await site.submit(await formAt(site, '/weather'), { notice, step: 'check' });
  expect([shown.words, await site.book.moratoriums()]).toEqual([
    expect.stringContaining('bring back what was retracted'),
    [],
  ]);
  await site.submit(formOn(shown, '/weather'), { notice, step: 'again' });

  expect(await site.book.moratoriums()).toMatchObject([
    { county: 'Dallas', from: '2026-03-06', to: '2026-03-08' },
  ]);
});

it.each([
  ['2026-03-06', 'It should be back by the end of Fri 2026-03-06.'],
  ['2026-03-04', 'The reconnect is late. It was due by the end of Wed 2026-03-04.'],
])('tells a caller the truth of a reconnect sent on the morning of %s', async (date, words) => {
  const site = await consoleWith([...cutOff, rnp('R1', 'D1', { date, time: '07:30:00' })]);
  expect((await site.get(premise)).words).toContain(words);
});
