import { expect, it } from 'vitest';
import { esiId } from '../../support/book.js';
import { paid, serverOn, tokenOf } from '../support.js';
import { consoleWith, proxyFor } from './support.js';

const token = tokenOf('operate');
const headers = { Authorization: `Bearer ${token}` };
const subPath = '/tools/txset';

const addressesOn = (html, url) =>
  [...html.matchAll(/\s(?:href|src|action)="(?!tel:)([^"]*)"/g)].map(
    ([, address]) => new URL(address.replaceAll('&amp;', '&'), url),
  );

it.each([
  ['says nothing of it', `${subPath}/`, {}],
  ['names it, and is asked with no last slash', subPath, { 'X-Forwarded-Prefix': subPath }],
])('keeps every address under the sub-path of a proxy that %s', async (_, start, added) => {
  const origin = await proxyFor((await serverOn(paid)).url, subPath, added);
  const seen = new Map([start, `${subPath}/no/such/page`].map((path) => [path, origin + path]));
  for (const url of seen.values()) {
    const answer = await fetch(url, { headers });
    for (const { pathname, href } of addressesOn(await answer.text(), answer.url)) {
      expect(href.startsWith(origin + subPath), `${href} on ${url}`).toBe(true);
      if (!seen.has(pathname) && !pathname.includes('/scenarios/')) seen.set(pathname, href);
    }
  }
  const deepest = [`/premises/${esiId}/reconnect`, '/orders/D1', '/assets/console.css', '/sign-out'];
  expect([...seen.keys()]).toEqual(expect.arrayContaining(deepest.map((path) => subPath + path)));
});

it('redirects under the sub-path, and leaves the path of the cookie to the browser, which knows it', async () => {
  const root = (await proxyFor((await serverOn(paid)).url, subPath)) + subPath;
  const body = `token=${token}&back=/orders/D1`;
  const answer = await fetch(`${root}/sign-in`, { method: 'POST', body, redirect: 'manual' });
  expect(new URL(answer.headers.get('Location'), answer.url).href).toBe(`${root}/orders/D1`);
  expect(answer.headers.get('Set-Cookie')).toMatch(/^txset=[\w-]+; HttpOnly; SameSite=Lax$/);
});

it.each(['//example.com', 'https://example.com', '/a"b', '/$&'])(
  'passes over the prefix %s, which is no plain path',
  async (prefix) => {
    const { html } = await (await consoleWith()).get('/runbook', { 'X-Forwarded-Prefix': prefix });
    expect(html).toContain('href="/assets/console.css"');
  },
);

it.each([
  [{ 'X-Forwarded-Proto': 'https, https' }, true],
  [{ 'X-Forwarded-Proto': 'HTTPS,http' }, true],
  [{ Forwarded: 'for=192.0.2.1;proto=https, for=192.0.2.2;proto=http' }, true],
  [{ 'X-Forwarded-Proto': 'http, https' }, false],
  [{}, false],
])("makes the cookie Secure by the browser's own hop: %j", async (forwarded, isSecure) => {
  const site = await consoleWith([], { tokens: [{ name: 'desk', role: 'operate', token }] });
  const answer = await site.post('/sign-in', { token }, forwarded);
  expect(answer.headers['set-cookie'].includes('; Secure')).toBe(isSecure);
});
