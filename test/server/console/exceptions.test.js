import { expect, it } from 'vitest';
import { complete, defaults, dnp, request } from '../../../src/testing/builders.js';
import { consoleWith, stranding } from './support.js';

const overdue = dnp('D2', { esiId: '10443720000000002' });

it('lists the stranded customer first, with what to do', async () => {
  const { words } = await (await consoleWith([overdue, ...stranding])).get('/');

  expect(words).toMatch(
    /Critical Stranded D1 .* ask Oncor for an emergency reconnect.* Disconnect overdue D2/,
  );
});

it('shows the time left and the time over', async () => {
  const site = await consoleWith([overdue, dnp('D1'), complete('D1', '2026-03-03T09:19')]);
  await site.book.record({ kind: 'payment', esiId: defaults.esiId, at: '2026-03-06T07:30' });

  const { words } = await site.get('/');

  expect(words).toContain('8 h over due Fri 2026-03-06 00:00');
  expect(words).toContain('6 h left due Fri 2026-03-06 14:00');
});

it('counts exceptions and charts orders by outcome', async () => {
  const { words } = await (await consoleWith([overdue, ...stranding])).get('/');

  expect(words).toContain('1 ✕ Stranded 1 ✕ Critical in all 1 ▲ Warnings 1 Open of 3 orders');
  expect(words).toContain('Done 1 Open 1 Failed 1 Cancelled 0');
});

it.each(['severity=warning', 'kind=disconnectOverdue', `esiId=${overdue.esiId}`])(
  'filters by %s',
  async (query) => {
    const { words } = await (await consoleWith([overdue, ...stranding])).get(`/?${query}`);

    expect(words).toContain('Disconnect overdue D2');
    expect(words).not.toContain('Stranded D1');
  },
);

it('refuses a misspelt filter, which would read as all being well', async () => {
  expect((await (await consoleWith(stranding)).get('/?kind=strandid')).status).toBe(400);
});

it('pages the list, and keeps the filter', async () => {
  const site = await consoleWith(
    Array.from({ length: 60 }, (_, n) => dnp(`D${n}`, { esiId: `1044372${n}` })),
  );

  const second = await site.get('/?severity=warning&page=2');

  expect(second.html.match(/action="\/resolve"/g)).toHaveLength(25);
  expect(second.html).toContain('href="/?severity=warning&amp;page=3"');
  expect((await site.get('/?page=999')).words).toContain('51–60 of 60');
  expect((await site.get('/?page=x')).words).toContain('1–25 of 60');
});

it('says what to do when there is nothing to list', async () => {
  const quiet = await consoleWith([request('RD002', 'F1'), complete('F1')]);

  expect((await (await consoleWith()).get('/')).words).toContain('Run txset ingest');
  expect((await quiet.get('/')).words).toContain('Nothing needs anyone');
  expect((await (await consoleWith(stranding)).get('/?kind=conflict')).words).toContain('Clear the filters');
});

it('resolves with a note, and returns to the page that had the form', async () => {
  const site = await consoleWith(stranding);
  const [{ id }] = await site.book.exceptions();

  const { status, headers } = await site.post('/resolve', { id, note: 'Called Oncor', back: '/orders/D1' });

  expect([status, headers.location]).toEqual([303, '/orders/D1']);
  expect(await site.book.exceptions()).toEqual([]);
  expect((await site.get(`/premises/${defaults.esiId}`)).words).toContain('Taken in hand: Called Oncor');
});

it('says so when a note was not kept', async () => {
  const site = await consoleWith(stranding);
  const [{ id }] = await site.book.exceptions();
  const resolve = async (fields) => (await site.post('/resolve', fields)).status;

  expect(await resolve({ id, note: ' ' })).toBe(400);
  expect(await resolve({ id: 'stranded-0', note: 'Done' })).toBe(404);
  expect(await resolve({ id, note: 'First' })).toBe(303);
  expect(await resolve({ id, note: 'Second' })).toBe(409);
});

it('answers who is owed power, what falls due next, and whether the book is kept up', async () => {
  const site = await consoleWith([dnp('D1'), complete('D1', '2026-03-03T09:19')]);
  expect((await site.get('/')).words).toMatch(
    /owed power\? ✓ Nobody .*due next\? ✓ Nothing .*kept up\? ✓ Yes/,
  );

  await site.book.record({ kind: 'payment', esiId: defaults.esiId, at: '2026-03-06T07:30' });

  expect((await site.get('/')).words).toContain(
    `✕ 1 premise ${defaults.esiId} Reconnect due 30 min See them all What falls due next? ▲ Fri 2026-03-06 14:00`,
  );
});

it('keeps a premise in sight while someone works on its exception', async () => {
  const site = await consoleWith(stranding);
  await site.book.resolve((await site.book.exceptions())[0].id, 'Calling');

  expect((await site.get('/')).words).toContain(`✕ 1 premise ${defaults.esiId} In hand`);
});

it('says why the book is not being kept up', async () => {
  const site = await consoleWith(stranding);
  const status = await site.book.status();
  site.book.status = async () => ({
    ...status,
    healthy: false,
    problems: [{ message: 'The loop has stopped.' }],
  });

  expect((await site.get('/')).words).toContain('kept up? ✕ No The loop has stopped.');
});

it('links the number to call, and the runbook', async () => {
  const site = await consoleWith(stranding);

  expect((await site.get('/')).html).toMatch(/href="tel:\+1-888-313-6934".*href="\/runbook#stranded"/s);
  expect((await site.get('/runbook')).html).toContain('id="stranded"');
});
