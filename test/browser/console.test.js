import { expect, it } from 'vitest';
import { defaults, toEdi } from '../../src/testing/builders.js';
import { now, stranding } from '../server/console/support.js';
import { txsetJson } from '../support/command.js';
import { click, consoleOpener, loading, textOf } from './chromium.js';

const openConsole = consoleOpener();
const presentState = (page) => page.locator('[data-mark=present] text').first().textContent();

it('finds a stranded customer, opens the order and takes the exception in hand', async () => {
  const { page, folder } = await openConsole();

  await page.keyboard.press('/');
  await page.keyboard.type(defaults.esiId);
  await loading(page, () => page.keyboard.press('Enter'));
  const power = page.getByRole('region', { name: 'Power' });
  expect(await textOf(power)).toMatch(/Power is off .* R1 ✕ Rejected RWD/);

  await loading(page, () => power.getByRole('link', { name: 'D1' }).click());
  expect(await presentState(page)).toBe('Done');

  await page.getByText('Resolve', { exact: true }).press('Enter');
  await page.getByLabel('What was done?').fill('Oncor is sending a crew');
  await click(page, 'button', 'Resolve with this note');
  expect(await textOf(page.getByRole('status'))).toContain('The exception is in hand');

  await click(page, 'link', 'Today');
  expect(await textOf(page.getByRole('main'))).toMatch(/In hand .*Oncor is sending a crew/);
  expect(await txsetJson(folder, `exceptions --now ${now}`)).toEqual([]);
});

it('plays a Friday disconnect through, and leaves the book alone', async () => {
  const { page, folder } = await openConsole();
  const nextDay = () => loading(page, () => page.keyboard.press('Enter'));

  await click(page, 'link', 'Playground');
  await page.getByLabel('Purpose').selectOption('DC001');
  await page.getByLabel('Friday work').selectOption('N');
  await click(page, 'button', 'Start');
  expect(await presentState(page)).toBe('On time');

  // The keyboard stays on the move that was made.
  await click(page, 'link', '+1 day');
  for (let day = 0; day < 3; day++) await nextDay();
  expect(await presentState(page)).toBe('Overdue, not on a Friday');
  expect(await textOf(page.getByRole('main'))).toMatch(
    /Fri 2026-03-06 .* may be worked Mon 2026-03-09 .* Disconnect overdue/,
  );

  for (let day = 0; day < 3; day++) await nextDay();
  await click(page, 'link', 'Complete (51)');
  expect(await presentState(page)).toBe('Done');
  expect(await textOf(page.getByRole('main'))).toMatch(/Power is off .* DTM\*243\*20260309\*0801/);
  expect(await txsetJson(folder, 'orders')).toHaveLength(2);
});

it('steps through a scenario until its customer is stranded', async () => {
  const { page } = await openConsole();

  await page.goto('/scenarios/reconnect-overtakes-disconnect');
  while ((await page.getByRole('heading', { name: 'Stranded', exact: true }).count()) === 0) {
    await click(page, 'link', 'Next');
  }

  expect(await textOf(page.getByRole('region', { name: 'Power' }))).toContain('Power is off');
});

it('explains a paste', async () => {
  const { page } = await openConsole();

  await click(page, 'link', 'Explain EDI');
  await page.getByLabel('EDI, with or without').fill(toEdi(stranding));
  await click(page, 'button', 'Explain and check');

  expect(await page.getByText('No problems').count()).toBe(stranding.length);
});

it('asks for the token once', async () => {
  const token = 'a-token-for-this-test';
  const { page } = await openConsole({
    args: ['--token', token],
    expected: [expect.stringContaining('401')],
  });

  await page.getByLabel('Token').fill(token);
  await click(page, 'button', 'Sign in');
  await click(page, 'link', 'D1');

  expect(await page.title()).toBe('Order D1 · txset');
});
