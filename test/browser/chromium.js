import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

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
    expect(faults).toEqual(expected);
  });
  return page;
}
