import { expect, it } from 'vitest';
import * as build from '../../../src/testing/builders.js';
import { registrationMessage } from '../../../src/testing/registration-builders.js';
import { consoleWith, stranding } from './support.js';

const [owed, off, on] = ['1', '2', '3'].map((digit) => `1044372000000000${digit}`);

async function busyConsole() {
  const site = await consoleWith([
    ...stranding,
    build.dnp('D2', { esiId: off }),
    build.complete('D2', '2026-03-03T10:00'),
    build.request('RD002', 'F3', { esiId: on }),
    registrationMessage('814_16', 'MOVEIN3', { esiId: on, requestedDate: '2026-04-01' }),
    registrationMessage('814_24', 'MOVEOUT2', { esiId: off, requestedDate: '2026-04-01' }),
    { ...build.bill('WRONG', [build.charge('BAS001', 200)], { date: '2026-03-05' }), totalCents: 900 },
  ]);
  await site.book.reconnect({ esiId: owed, newReference: 'QUEUED', account: '=A 1' });
  return site;
}

it.each([
  ['/premises', [owed, off], [on]],
  ['/premises?show=owed', [owed], [off, on]],
  ['/premises?show=all&endsWith=0 003', [on], [owed, off]],
  ['/orders?status=completed&purpose=dc001', ['D1', 'D2'], ['F3', 'R1']],
  ['/orders?account==a1', ['QUEUED'], ['D2']],
  ['/orders?tdsp=Oncor&answeredFrom=2026-03-03', ['D1', 'D2'], ['F3', 'R1']],
  ['/deadlines?kind=workDisconnect&outcome=met', ['D1', 'D2'], ['R1']],
  ['/registrations?kind=moveIn', ['MOVEIN3'], ['MOVEOUT2']],
  [`/invoices?show=rejectable&esiId=${owed}`, ['WRONG'], []],
  [`/invoices?esiId=${off}`, [], ['WRONG']],
  ['/outbox?stage=queued', ['QUEUED'], ['R1']],
  ['/?kind=stranded', ['D1'], ['D2']],
])('%s lists the same on the page and in its CSV', async (path, wanted, unwanted) => {
  const site = await busyConsole();
  const csv = await site.get(`${path}${path.includes('?') ? '&' : '?'}format=csv`);

  expect(csv.headers['content-disposition']).toMatch(/^attachment; filename="\w+\.csv"$/);
  for (const text of [(await site.get(path)).words, csv.html]) {
    expect([...wanted, ...unwanted].filter((one) => new RegExp(`\\b${one}\\b`).test(text))).toEqual(wanted);
  }
});

it('keeps text as text in a CSV', async () => {
  expect((await (await busyConsole()).get('/orders?format=csv')).html).toMatch(
    new RegExp(`QUEUED,RC001,'${owed},.*,'=A 1,`),
  );
});

it('pages a list, keeps its filter, and puts all of it in the CSV', async () => {
  const site = await consoleWith(
    Array.from({ length: 2010 }, (_, n) => build.request('SL001', `L${1000 + n}`)),
  );

  const [, next] = /rel="next" href="([^"]*)"/.exec((await site.get('/orders?status=pending')).html);
  const { words } = await site.get(next.replaceAll('&amp;', '&'));

  expect(next).toContain('status=pending');
  expect(words.match(/L\d{4}/g)).toEqual(Array.from({ length: 50 }, (_, n) => `L${1050 + n}`));
  expect((await site.get('/orders?format=csv')).html.match(/^L\d+/gm)).toHaveLength(2010);
});

it.each(['/orders?status=done', '/premises?show=of', '/outbox?after=x', '/orders?status=done&format=csv'])(
  'refuses %s',
  async (path) => {
    expect((await (await busyConsole()).get(path)).status).toBe(400);
  },
);

it('says on the outbox that nothing is sending it', async () => {
  expect((await (await busyConsole()).get('/outbox')).words).toContain('Nothing is sending the outbox');
});
