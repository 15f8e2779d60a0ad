import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { defaults, toEdi } from '../../src/testing/builders.js';
import { proxyFor, serve, stranding } from '../server/console/support.js';
import { folderWith, txset } from '../support/command.js';

function executablePath() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  const found = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!found) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its full path.');
  return found;
}

export const launch = () =>
  chromium.launch({
    executablePath: executablePath(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-gpu',
      '--disable-quic',
      '--disable-sync',
      '--no-first-run',
    ],
  });

/** A page whose test fails on any error in its console, and on any request that is not for `url`. */
export async function watchedPage(browser, url, { expected = [], ...options } = {}) {
  const context = await browser.newContext({ baseURL: url, ...options });
  const faults = [];
  await context.route(
    ({ origin }) => origin !== url,
    (route) => {
      faults.push(`Request for ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()),
  );
  page.on('pageerror', (error) => faults.push(error.message));
  onTestFinished(async () => {
    await context.close();
    expect([...new Set(faults)]).toEqual(expected);
  });
  return page;
}

/** Gives a function that opens the console on a book with a stranded customer. */
export function consoleOpener() {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());
  return async ({ args, files, subPath, path = '/', ...options } = {}) => {
    const folder = folderWith({
      'day.edi': toEdi(stranding),
      'txset.config.json': JSON.stringify({ retailer: defaults.retailer }),
      ...files,
    });
    await txset(folder, 'ingest day.edi');
    const { url: direct, ended } = await serve(folder, args);
    const url = subPath ? await proxyFor(direct, subPath) : direct;
    const page = await watchedPage(browser, url, options);
    await page.clock.install();
    await page.goto(path);
    return { page, folder, server: ended };
  };
}

/** Does something that loads a page, and waits for that page. */
export const loading = (page, action) => Promise.all([page.waitForEvent('load'), action()]);
export const click = (page, role, name) =>
  loading(page, () => page.getByRole(role, { name, exact: true }).first().click());
export const textOf = async (locator) => (await locator.innerText()).replace(/\s+/g, ' ');
