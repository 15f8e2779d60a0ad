import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { folderWith, txset } from '../../support/command.js';
import { consoleWith, encodeForm, now, serve, stranding } from './support.js';
import { toEdi } from '../../../src/testing/builders.js';

const [day, night] = ['day', 'night'].map((name) => ({
  name,
  role: 'operate',
  token: `the-token-of-the-${name}-desk`,
}));
const signIn = async ({ post }) => ({
  Cookie: (await post('/sign-in', { token: day.token })).headers['set-cookie'].split(';')[0],
});

it('gives each sign-in a session of its own, which every server honours until it is signed out', async () => {
  const one = await consoleWith(stranding, { tokens: [day] });
  const other = await consoleWith([], { tokens: [day], book: async () => one.book });
  const [first, second] = [await signIn(one), await signIn(one)];
  const statuses = async () => [(await other.get('/', first)).status, (await other.get('/', second)).status];

  expect(await statuses()).toEqual([200, 200]);
  await one.post('/sign-out', {}, first);
  expect(await statuses()).toEqual([401, 200]);
});

it('ends a session after twelve hours', async () => {
  let hours = 0;
  const site = await consoleWith(stranding, {
    tokens: [day],
    now: () => new Date(Date.parse(`${now}-06:00`) + hours * 3_600_000),
  });
  const cookie = await signIn(site);
  const statusAfter = async (later) => ((hours = later), (await site.get('/', cookie)).status);
  expect([await statusAfter(11.9), await statusAfter(12)]).toEqual([200, 401]);
});

it('signs in with no book, and creates none', async () => {
  const site = await consoleWith([], {
    tokens: [day],
    book: async (access) => (expect(access).toBeUndefined(), null),
  });
  expect((await site.get('/', await signIn(site))).status).toBe(200);
});

it('ends a token that is taken out of its file, with its sessions, and opens to no one when none is left', async () => {
  const folder = folderWith({ 'day.edi': toEdi(stranding), 'tokens.json': JSON.stringify([day, night]) });
  await txset(folder, 'ingest day.edi');
  const { url } = await serve(folder, ['--tokens', 'tokens.json']);
  const signedIn = await fetch(`${url}/sign-in`, {
    method: 'POST',
    body: encodeForm({ token: day.token }),
    redirect: 'manual',
  });
  const askers = [
    { Cookie: signedIn.headers.get('set-cookie').split(';')[0] },
    ...[day, night].map(({ token }) => ({ Authorization: `Bearer ${token}` })),
    {},
  ];
  const statuses = async () =>
    String(await Promise.all(askers.map(async (headers) => (await fetch(url, { headers })).status)));

  expect(await statuses()).toBe('200,200,200,401');
  for (const [tokens, expected] of [
    [[night], '401,401,200,401'],
    [[], '401,401,401,401'],
  ]) {
    writeFileSync(join(folder, 'tokens.json'), JSON.stringify(tokens));
    await vi.waitUntil(async () => (await statuses()) === expected, { timeout: 60_000, interval: 200 });
  }
});
