import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { folderWith, txset } from '../support/command.js';
import { launch, watchedPage } from './chromium.js';

const premise = '/premises/10443729000000001';
const paths = [
  ...[
    '/',
    '/premises',
    '/orders',
    '/deadlines',
    '/scorecard',
    '/registrations',
    '/invoices',
    '/outbox',
    '/runbook',
    '/close',
    '/close?kind=stranded&before=2026-04-01',
    '/weather',
    '/resolved',
    '/premises/10443729000000009',
    '/search?q=0001',
  ],
  ...[
    premise,
    `${premise}/reconnect`,
    `${premise}/record?kind=protected`,
    `${premise}/story`,
    '/orders/DEMO1R',
  ],
  ...['/playground', '/scenarios', '/scenarios/moratorium?step=99', '/explain?example=1'],
];

let browser, demo, url;
const folder = folderWith({}, afterAll);
beforeAll(async () => {
  demo = txset(folder, 'demo --port 0 --json');
  const [[first]] = await Promise.all([
    once(demo.child.stdout, 'data'),
    launch().then((one) => (browser = one)),
  ]);
  ({ url } = JSON.parse(first));
});
afterAll(async () => {
  demo?.child.kill();
  await Promise.all([demo, browser?.close()]);
});

it('runs the demo with no file of its own', () => {
  expect(readdirSync(folder)).toEqual([]);
});

it.each(['light', 'dark'])('passes axe on every page, in %s', async (colorScheme) => {
  const page = await watchedPage(browser, url, { colorScheme });
  const found = [];

  for (const path of paths) {
    await page.goto(path);
    await page.locator('details').evaluateAll((all) => all.slice(0, 3).forEach((one) => (one.open = true)));
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run({ preload: false })');
    found.push(...violations.map(({ id, nodes }) => `${path}: ${id} at ${nodes[0].target}`));
  }

  expect(found).toEqual([]);
});

it('fits every page on a phone', async () => {
  const page = await watchedPage(browser, url, { viewport: { width: 360, height: 740 } });

  for (const path of paths) {
    await page.goto(path);

    expect(await page.locator('html').evaluate((root) => root.scrollWidth), path).toBe(360);
  }
});

it('prints the story with no controls, and nothing cut off', async () => {
  const page = await watchedPage(browser, url, {
    viewport: { width: 720, height: 960 },
    colorScheme: 'dark',
  });
  await page.emulateMedia({ media: 'print' });

  await page.goto(`${premise}/story?customer=all`);

  expect(await page.locator('nav:visible, form:visible').count()).toBe(0);
  expect(await page.locator('pre:visible').count()).toBe(8);
  expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(720);
});

it('keeps the labels of every statechart apart, and large enough to read on a laptop', async () => {
  const page = await watchedPage(browser, url);
  const plays = ['DC001', 'RC001', 'RD002', 'SH001'].map((purpose) => `/playground?purpose=${purpose}`);
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 && Math.abs(a.y - b.y) < a.height / 2;
  const faults = [];

  for (const path of [...plays, `${premise}?page=1`].flatMap((one) => [one, `${one}&names=code`])) {
    await page.goto(path);
    const labels = await page
      .locator('.statechart text')
      .evaluateAll((all) =>
        all.map((text) => ({ text: text.textContent, ...text.getBoundingClientRect().toJSON() })),
      );
    const bad = labels.filter((a) => a.height < 10 || labels.some((b) => a !== b && overlap(a, b)));
    faults.push(...bad.map(({ text, height }) => `${path}: "${text}", ${height} high`));
    expect(labels.length).toBeGreaterThan(2);
  }

  expect(faults).toEqual([]);
});
