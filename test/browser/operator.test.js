import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { complete, defaults, dnp, reject, rnp, toEdi } from '../../src/testing/builders.js';
import { now } from '../server/console/support.js';
import { txset, txsetJson } from '../support/command.js';
import { click, consoleOpener, loading, textOf } from './chromium.js';

const openConsole = consoleOpener();
const premise = `/premises/${defaults.esiId}`;

async function tabTo(page, text) {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press('Tab');
    if ((await page.locator(':focus').allInnerTexts()).includes(text)) return;
  }
  throw new Error(`The keyboard cannot reach "${text}".`);
}

async function ingest(folder, messages) {
  writeFileSync(join(folder, 'more.edi'), toEdi(messages, { controlNumber: 100 }));
  await txset(folder, `ingest more.edi --now ${now}`);
}

it('clears a stranding from start to finish with the keyboard alone', async () => {
  const { page, folder } = await openConsole();
  const enter = () => loading(page, () => page.keyboard.press('Enter'));

  await tabTo(page, 'Send a reconnect…');
  await enter();
  expect(await textOf(page.getByRole('main'))).toMatch(/It cites Disconnect D1 .* Priority Standard/);
  await tabTo(page, 'Send the reconnect');
  await enter();
  expect(await textOf(page.getByRole('status'))).toContain('is queued');
  expect(await textOf(page.getByRole('alert'))).toContain('Nothing is sending the outbox');

  await txset(folder, `outbox --out out --now ${now}`);
  expect(readdirSync(join(folder, 'out'))).toHaveLength(1);
  await tabTo(page, 'The power is on…');
  await enter();
  await tabTo(page, 'Record it');
  await enter();
  expect(await textOf(page.getByRole('status'))).toContain('Nothing here needs anyone now');

  await tabTo(page, 'Today');
  await enter();
  expect(await textOf(page.getByRole('main'))).toMatch(/Nobody .* Nothing needs anyone/);
});

it('queues one reconnect for a double click', async () => {
  const { page, folder } = await openConsole({ path: `${premise}/reconnect` });

  await page.getByRole('button', { name: 'Send the reconnect' }).dblclick();
  await page.getByRole('status').waitFor();

  expect(await txsetJson(folder, 'orders --status pending')).toHaveLength(1);
});

it('lets a read token change nothing', async () => {
  const token = 'a-token-that-only-reads';
  const { page, folder } = await openConsole({
    files: { 'tokens.json': JSON.stringify([{ name: 'auditor', role: 'read', token }]) },
    args: ['--tokens', 'tokens.json'],
    expected: ['401', '403'].map((status) => expect.stringContaining(status)),
  });
  await page.getByLabel('Token').fill(token);
  await click(page, 'button', 'Sign in');
  const before = await txsetJson(folder, 'changes');

  for (const path of ['/', premise, '/orders/D1']) {
    await page.goto(path);
    expect(
      await page.locator('main form[method=post], main a[href$="/reconnect"], main a[href*=record]').count(),
    ).toBe(0);
  }
  const [{ id }] = await txsetJson(folder, `exceptions --now ${now}`);
  const post = (path) =>
    page.evaluate(
      async ([to, body]) => (await fetch(to, { method: 'POST', body })).status,
      [path, `id=${id}&note=x&step=send`],
    );

  expect([
    await post('/resolve'),
    await post(`${premise}/reconnect`),
    await post(`${premise}/record`),
  ]).toEqual([403, 403, 403]);
  expect(await txsetJson(folder, 'changes')).toEqual(before);
});

it('keeps the home page current, without losing what is being typed', async () => {
  const { page, folder } = await openConsole();
  await page.getByText('Resolve', { exact: true }).click();
  await page.getByLabel('What was done?').pressSequentially('Called Onc');
  const other = { esiId: '10443720000000002' };
  await ingest(folder, [
    dnp('A1', other),
    rnp('A2', 'A1', other),
    reject('A2', 'RWD'),
    complete('A1', '2026-03-03T10:00'),
  ]);

  await page.clock.fastForward(15_000);
  await page.getByText('2 premises').waitFor();
  await page.keyboard.type('or');

  expect(await page.locator('.exceptions h3').allInnerTexts()).toEqual([
    expect.stringContaining('A1'),
    expect.stringContaining('D1'),
  ]);
  await loading(page, () => page.keyboard.press('Enter'));
  expect((await txset(folder, `story ${defaults.esiId}`)).stdout).toContain('Called Oncor');
});

it('says so when the home page can no longer be kept current', async () => {
  const { page, server } = await openConsole({
    expected: [expect.stringContaining('ERR_CONNECTION_REFUSED')],
  });
  server.child.kill();
  await server;

  await page.clock.fastForward(15_000);

  expect(await textOf(page.getByRole('alert'))).toContain('This page is out of date');
});

it("signs in, reconnects and signs out under a proxy's sub-path, and never asks for anything outside it", async () => {
  const token = 'a-token-of-the-night-desk';
  const refused = 'Failed to load resource: the server responded with a status of 401 (Unauthorized)';
  const { page } = await openConsole({
    args: ['--token', token],
    subPath: '/txset',
    path: `/txset${premise}`,
    expected: [refused],
  });

  await page.getByLabel('Token').fill(token);
  await click(page, 'button', 'Sign in');
  expect(await page.context().cookies()).toMatchObject([{ path: '/txset' }]);
  await click(page, 'link', 'Send a reconnect…');
  await click(page, 'button', 'Send the reconnect');
  expect(await textOf(page.getByRole('status'))).toContain('is queued');

  await click(page, 'link', 'Today');
  await Promise.all([page.waitForResponse('/txset/'), page.clock.fastForward(15_000)]);
  await click(page, 'button', 'Sign out');
  expect([new URL(page.url()).pathname, await page.context().cookies()]).toEqual(['/txset/', []]);
});
