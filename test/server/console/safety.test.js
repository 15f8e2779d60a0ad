import { describe, expect, it } from 'vitest';
import * as build from '../../../src/testing/builders.js';
import { consoleWith, stranding } from './support.js';

it.each(['/', '/orders/D1', '/nothing', '/playground'])(
  'sends %s with a strict policy, uncached',
  async (path) => {
    const { headers, html } = await (await consoleWith(stranding)).get(path);

    expect(headers['content-security-policy']).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
    expect(headers['content-security-policy']).not.toContain('unsafe');
    expect(headers['cache-control']).toBe('no-store');
    expect(html).not.toMatch(/ style=|<style|(src|href)="(?![/#]|tel:)/);
  },
);

it.each([
  ['localhost', 200],
  ['127.0.0.1:6500', 200],
  ['[::1]:6500', 200],
  ['other.test:6500', 403],
  ['localhost.other.test', 403],
  ['127.0.0.1.other.test', 403],
  ['192.0.2.1', 403],
])('answers Host %s with %i', async (Host, status) => {
  expect((await (await consoleWith()).get('/', { Host })).status).toBe(status);
});

describe('a post', () => {
  async function resolve(headers, back = '/') {
    const site = await consoleWith(stranding);
    const [{ id }] = await site.book.exceptions();
    const page = await site.post('/resolve', { id, note: 'Done', back }, headers);
    return { ...page, open: (await site.book.exceptions()).length };
  }

  it.each([
    { Origin: 'http://other.test' },
    { Origin: 'http://localhost:6501' },
    { Origin: 'null' },
    { 'Sec-Fetch-Site': 'cross-site' },
    { 'Sec-Fetch-Site': 'same-site' },
  ])('with %o changes nothing', async (headers) => {
    expect(await resolve(headers)).toMatchObject({ status: 403, open: 1 });
  });

  it('from the console itself is taken', async () => {
    expect(await resolve({ Origin: 'http://localhost:6500' })).toMatchObject({ status: 303, open: 0 });
  });

  it.each(['//other.test', '/\\other.test', '/\t/other.test', 'http://other.test'])(
    'never returns to %j',
    async (back) => {
      expect((await resolve({}, back)).headers.location).toBe('/');
    },
  );
});

describe('with a token', () => {
  const token = 'a-token-for-this-test';
  const guarded = () =>
    consoleWith(stranding, {
      tokens: [{ name: 'desk', role: 'operate', token }],
      hostNames: ['Orders.test'],
    });

  it.each([{}, { Authorization: 'Bearer wrong' }, { Cookie: 'txset=wrong' }])(
    'shows nothing to %o',
    async (headers) => {
      const site = await guarded();
      const [{ id }] = await site.book.exceptions();

      const page = await site.get('/orders/D1', headers);

      expect(page.status).toBe(401);
      expect(page.words).not.toContain('SAMPLE CUSTOMER');
      expect((await site.post('/resolve', { id, note: 'Done' }, headers)).status).toBe(401);
    },
  );

  it('gives a cookie that scripts cannot read, and that is not the token', async () => {
    const site = await guarded();

    const { headers } = await site.post('/sign-in', { token, back: '/orders/D1' });

    expect(headers.location).toBe('/orders/D1');
    expect(headers['set-cookie']).toMatch(/HttpOnly; SameSite=Lax/);
    expect(headers['set-cookie']).not.toContain(token);
    expect((await site.get('/orders/D1', { Cookie: headers['set-cookie'].split(';')[0] })).status).toBe(200);
  });

  it('gives no cookie for a wrong one', async () => {
    const { status, headers } = await (await guarded()).post('/sign-in', { token: 'wrong' });

    expect([status, headers['set-cookie']]).toEqual([401, undefined]);
  });

  it.each([
    ['orders.test', 200],
    ['192.0.2.1:6500', 200],
    ['other.test', 403],
  ])('answers a bearer at %s with %i', async (Host, status) => {
    expect((await (await guarded()).get('/', { Host, Authorization: `Bearer ${token}` })).status).toBe(
      status,
    );
  });
});

it('keeps text from a file, a note or a query as text', async () => {
  const hostile = `"'><xss a=/?#%&\u202e`;
  const encoded = encodeURIComponent(hostile);
  const order = build.dnp(hostile, { comments: hostile });
  order.customer.name = hostile;
  const messages = [
    order,
    build.rnp('R1', hostile),
    build.reject('R1', hostile, { reasons: [{ code: hostile, text: hostile }] }),
    build.complete(order, undefined, { reference: 'A1', serviceOrderNumber: hostile }),
    build.bill(hostile, [build.charge(hostile, 100, { description: hostile, serviceOrderNumber: hostile })]),
  ];
  // The usual component separator is one of the characters under test.
  const edi = build.toEdi(messages, { delimiters: { element: '*', component: '^', segment: '~' } });
  const site = await consoleWith();
  await site.book.ingest(edi);
  await site.book.record({ kind: 'payment', esiId: order.esiId, at: '2026-03-02T09:00', note: hostile });
  const pages = [await site.get('/'), await site.post('/explain', { edi: `${edi}</textarea><xss>` })];
  await site.post('/resolve', { id: (await site.book.exceptions())[0].id, note: hostile });
  const found = [`/orders/${encoded}`, '/orders/R1', `/premises/${order.esiId}`, `/search?q=${encoded}`];
  for (const path of [...found, `/?esiId=${encoded}`]) pages.push(await site.get(path));
  const refusals = [await site.get(`/premises/${encoded}`), await site.get(`/playground?moves=${encoded}`)];

  expect(pages.filter(({ status }) => status !== 200)).toEqual([]);
  for (const { html } of [...pages, ...refusals]) {
    expect(html).toContain('&quot;&#39;&gt;&lt;xss');
    expect(html).not.toMatch(/<xss|\u202e/);
  }
});
