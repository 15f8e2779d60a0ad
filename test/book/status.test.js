import { expect, it } from 'vitest';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { bookWith, customer, esiId, fact, tdsps, testBook } from '../support/book.js';

const problemsAt = async (book, time) => (await book.at(time).status()).problems.map(({ code }) => code);

async function beat(book, time) {
  await book.at(time).tick();
  await book.heartbeat('sending');
  await book.heartbeat('receiving');
  return book;
}

it('is healthy with no loop, with open exceptions and with a disconnect that waits overnight', async () => {
  const book = await bookWith(dnp('D1'), complete('D1'), fact('payment', '2026-03-02T11:00'));
  await book.disconnect({ ...customer, esiId: '10443720000000022', requestedDate: '2026-03-04' });
  const status = await book.at('2026-06-01').status();
  expect(status).toMatchObject({
    healthy: true,
    lastTickAt: null,
    outbox: { waiting: 1, oldestAt: '2026-03-02T12:00:00-06:00', oldestReconnectAt: null },
    exceptions: { reconnectDue: { critical: 1, warning: 0 }, responseMissing: { critical: 0, warning: 1 } },
  });
  expect(status.tdsps.filter(({ lastFileAt }) => lastFileAt)).toMatchObject([
    { name: 'Oncor', lastFileAt: '2026-03-02T12:00:00-06:00' },
  ]);
});

it('is unhealthy once a reconnect has waited 15 minutes, claimed or not, until it leaves', async () => {
  const book = await bookWith(dnp('D1'), complete('D1'));
  await book.reconnect({ esiId });
  expect(await problemsAt(book, '2026-03-02T12:15')).toEqual([]);
  expect(await problemsAt(book, '2026-03-02T12:16')).toEqual(['reconnectWaiting']);
  await book.claimOutbox();
  expect(await problemsAt(book, '2026-03-02T12:17')).toEqual(['reconnectWaiting']);
  await book.send();
  expect(await problemsAt(book, '2026-03-02T12:18')).toEqual([]);
});

it('misses a loop, or a part of one, until it is retired', async () => {
  const book = await beat(testBook(), '2026-03-02T12:00');
  expect(await problemsAt(book, '2026-03-02T12:05')).toEqual([]);
  expect(await problemsAt(book, '2026-03-02T12:06')).toEqual(['loopStopped', 'loopStopped']);
  await book.heartbeat('sending');
  expect(await problemsAt(book, '2026-03-02T12:06')).toEqual(['loopStopped', 'tickStopped']);
  for (const duty of ['sending', 'receiving']) await book.heartbeat(duty, { retired: true });
  expect(await problemsAt(book, '2026-03-09')).toEqual([]);
});

it('sits out a weekend with no files, but not two business days, and counts no history as a file', async () => {
  const book = await testBook({ now: '2026-03-06T16:00' }).take(complete('D1'));
  expect(await problemsAt(await beat(book, '2026-03-10T23:00'), '2026-03-10T23:00')).toEqual([]);
  await book.ingest(toEdi(complete('D2')), { backfill: true });
  await book.take(dnp('D3'));
  expect(await problemsAt(await beat(book, '2026-03-11T00:00'), '2026-03-11T00:00')).toEqual(['inboxSilent']);
});

it('takes its limits from the settings, which are no reason to rebuild', async () => {
  const book = await testBook({ health: { outboxMinutes: 60, tdspBusinessDays: 1 } }).take(
    complete(dnp('D1', tdsps.TNMP)),
  );
  await book.request({ ...customer, esiId, purpose: 'RD002', requestedDate: '2026-03-09' });
  expect(await problemsAt(book, '2026-03-02T13:01')).toEqual(['outboxWaiting']);
  expect((await book.at('2026-03-04').status()).problems.at(-1).message).toContain('TNMP');
  await book.rebuild({ by: 'Night shift' });
  expect([await book.settingsDiffer(), (await book.status()).maintenance]).toMatchObject([
    false,
    { what: 'rebuild', by: 'Night shift' },
  ]);
});

it('says since when each thing has been wrong, by the oldest in the outbox and the newest file', async () => {
  const book = await testBook({ health: { outboxMinutes: 1, tdspBusinessDays: 5 } }).take(
    dnp('D1'),
    complete('D1'),
  );
  await book.reconnect({ esiId });
  await book.at('2026-03-03T12:00').take(complete(dnp('D2', tdsps.TNMP)));
  await (await beat(book, '2026-03-03T13:00')).reconnect({ esiId });
  await book.at('2026-03-10T09:00').heartbeat('sending');
  const { problems, ...status } = await book.status();
  expect(
    problems.map(({ code, message }) => `${code} ${/since 2026-(\S+ [\d:]+)/.exec(message)[1]}`),
  ).toEqual([
    'reconnectWaiting 03-02 12:00',
    'outboxWaiting 03-02 12:00',
    'loopStopped 03-03 13:00',
    'tickStopped 03-03 13:00',
    'inboxSilent 03-03 12:00',
    'tdspSilent 03-02 12:00',
  ]);
  expect(status).toMatchObject({
    healthy: false,
    rebuilding: false,
    loop: { sending: '2026-03-10T09:00:00-05:00', receiving: '2026-03-03T13:00:00-06:00' },
  });
});
