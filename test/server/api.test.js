import { readFileSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { openStoreOf } from '../../src/book/store-handle.js';
import { memoryStore, TxsetError } from '../../src/index.js';
import { routes } from '../../src/server/api/routes.js';
import { createApp } from '../../src/server/app.js';
import { bill, charge, complete, dnp, registrationMessage, toEdi } from '../../src/testing/index.js';
import { customer, esiId, fact, testBook } from '../support/book.js';
import { exportOf } from '../stores/transfer-suite.js';

const now = '2026-03-04T09:00';
const tokens = ['read', 'operate', 'send'].map((role) => ({
  name: `${role} desk`,
  role,
  token: role.repeat(5),
}));
const other = '10443720000000022';
const disconnect = { ...customer, esiId: other, purpose: 'DC001', requestedDate: '2026-03-05' };
const paid = [dnp('D1'), complete('D1'), fact('payment', '2026-03-04T08:00')];

async function apiOn(items = [], { store, ...options } = {}) {
  const book = await testBook({ now, store }).take(...items);
  const logged = [];
  const log = (...event) => logged.push(event);
  const app = createApp({
    book: async () => book,
    settings: {},
    now: () => new Date(),
    hostNames: [],
    tokens,
    onFault: log,
    log,
    ...options,
  });
  async function ask(role, line, body, headers) {
    const [method, path] = line.split(' ');
    const response = await app.request(/^\/(health|metrics)/.test(path) ? path : `/api/v1${path}`, {
      method,
      body: typeof body === 'object' && !body.getReader ? JSON.stringify(body) : body,
      duplex: 'half',
      headers: { Host: 'localhost', ...(role && { Authorization: `Bearer ${role.repeat(5)}` }), ...headers },
    });
    const text = await response.text();
    const isJson = /^application\/json\b/.test(response.headers.get('Content-Type'));
    return { status: response.status, body: isJson ? JSON.parse(text) : text };
  }
  return { book, ask, logged };
}

it('has a valid OpenAPI description, with the rules that check the input', async () => {
  const { body } = await (await apiOn()).ask(null, 'GET /openapi.json');
  expect(await new Validator().validate(body)).toEqual({ valid: true });
  const itemOf = (path) =>
    body.paths[`/api/v1${path}`].post.requestBody.content['application/json'].schema.items;
  expect(itemOf('/requests').properties).toMatchObject({
    esiId: { type: 'string' },
    priority: { enum: expect.arrayContaining(['prepaid']) },
  });
  expect(itemOf('/facts').anyOf[0].required).toEqual(['kind', 'esiId', 'at']);
});

it('answers every route as its description says', async () => {
  const { book, ask } = await apiOn([
    ...paid,
    bill('I1', [charge('BAS001', 425)]),
    registrationMessage('814_16', 'M1', { esiId: other }),
  ]);
  const [{ id }] = await book.exceptions({ kind: 'reconnectDue' });
  const answered = new Map();
  const call = async (name, line, body, using = ask) => {
    const { status, body: answer } = await using('send', line, body);
    const described = routes.find((route) => route.name === name).answer;
    expect([name, status, described === 'lines' ? undefined : described.safeParse(answer).error]).toEqual([
      name,
      200,
      undefined,
    ]);
    return (answered.set(name, answer), answer);
  };
  await call('reconnect', `POST /premises/${esiId}/reconnect`);
  for (const name of ['orders', 'registrations', 'premises', 'exceptions', 'invoices', 'outbox', 'changes']) {
    expect((await call(name, `GET /${name}`)).items.length).toBeGreaterThan(0);
  }
  expect(await call('order', 'GET /orders/D1?edi=true')).toEqual(await book.order('D1', { edi: true }));
  await call('premise', `GET /premises/${esiId}`);
  await call('story', `GET /premises/${esiId}/story?from=2026-03-01`);
  await call('orderCounts', 'GET /order-counts');
  await call('status', 'GET /status');
  expect(await call('resolve', `POST /exceptions/${id}/resolve`, { note: 'Called' })).toMatchObject({
    outcome: 'recorded',
  });
  await call('retract', `POST /facts/${id}/retract`);
  expect(
    await call('resolveAll', 'POST /exceptions/resolve', { kind: 'reconnectDue', note: 'Old', dryRun: true }),
  ).toEqual({ resolved: 1 });
  await call('recordAll', 'POST /facts', [fact('planPaid', now), { kind: 'nothing' }]);
  await call('requestAll', 'POST /requests?dryRun=true', [disconnect]);
  await call('clearance', 'POST /clearances', { ...customer, esiId: other, requestedDate: '2026-03-10' });
  const { interchanges } = await call('claimOutbox', 'POST /outbox/claim?leaseSeconds=60');
  expect(await call('confirmOutbox', `POST /outbox/${interchanges[0].id}/confirm`)).toEqual({
    confirmed: true,
  });
  expect(await call('ingest', 'POST /edi?file=in.edi', toEdi(complete('Q1')))).toMatchObject({ applied: 1 });
  await call('tick', 'POST /tick');
  await call('heartbeat', 'POST /heartbeat?duty=sending');
  await call('rebuild', 'POST /rebuild');
  await call('import', 'POST /import', await call('export', 'GET /export'), (await apiOn()).ask);
  await call('recover', 'POST /recover');
  expect([...answered.keys()].sort()).toEqual(routes.map(({ name }) => name).sort());
});

it('pages a list and the feed to their ends', async () => {
  const { book, ask } = await apiOn(['A', 'B', 'C', 'D', 'E'].map((name) => dnp(name)));
  for (const [path, whole] of [
    ['orders', await book.orders()],
    ['changes', await book.changes()],
  ]) {
    const items = [];
    for (let after = ''; after !== null;) {
      const { body } = await ask('read', `GET /${path}?limit=2${after}`);
      items.push(...body.items);
      after = body.next && `&after=${body.next}`;
    }
    expect(items).toEqual(whole);
  }
});

describe('a role', () => {
  const reconnect = { esiId, purpose: 'RC001' };

  it.each([
    ['read', 'POST /facts', [fact('payment', now)]],
    ['read', 'POST /edi', toEdi(dnp('D2'))],
    ['read', `POST /premises/${esiId}/reconnect`],
    ['read', 'POST /tick'],
    ['operate', 'POST /requests', [reconnect, disconnect]],
    ['operate', 'POST /requests', [{ ...disconnect, purpose: ' dc001' }]],
    ['operate', 'POST /requests', [{ ...reconnect, action: 'cancel', reference: 'Q1' }]],
    ['operate', `POST /premises/${esiId}/reconnect`, { action: 'cancel', reference: 'Q1' }],
    ['operate', 'POST /clearances', disconnect],
    ['operate', 'POST /outbox/claim'],
    ['operate', 'GET /export'],
    ['operate', 'POST /recover'],
  ])('of %s may not %s, and changes nothing', async (role, line, body) => {
    const { book, ask } = await apiOn(paid);
    await book.reconnect({ esiId });
    const before = await exportOf(book);
    expect(await ask(role, line, body)).toMatchObject({ status: 403, body: { code: 'forbidden' } });
    expect(await exportOf(book)).toBe(before);
  });

  it('of operate may reconnect, but not disconnect by that route', async () => {
    const { ask } = await apiOn(paid);
    expect((await ask('operate', 'POST /requests', [reconnect])).body).toMatchObject([{ outcome: 'queued' }]);
    expect(await ask('operate', `POST /premises/${other}/reconnect`, disconnect)).toMatchObject({
      status: 422,
    });
    expect((await ask('send', 'POST /requests', [disconnect])).body).toMatchObject([{ outcome: 'queued' }]);
  });

  it('is operate with no tokens, behind the guards on names and origins', async () => {
    const { ask } = await apiOn(paid, { tokens: [] });
    const post = async (body, headers) => (await ask(null, 'POST /requests', body, headers)).status;
    expect(await post([disconnect])).toBe(403);
    expect(await post([reconnect], { Origin: 'https://example.com' })).toBe(403);
    expect(await post([reconnect], { Host: 'example.com' })).toBe(403);
    expect(await post([reconnect])).toBe(200);
  });
});

it.each([
  [401, 'unauthorized', 'none', 'GET /orders'],
  [401, 'unauthorized', null, 'GET /metrics'],
  [400, 'invalidArgument', 'read', 'GET /orders?staus=pending'],
  [400, 'invalidArgument', 'read', 'GET /orders?status=pendin'],
  [400, 'invalidArgument', 'read', 'GET /premises?powerOwed=yes'],
  [400, 'invalidArgument', 'read', 'GET /orders?limit=0'],
  [400, 'invalidArgument', 'read', 'GET /changes?after=99'],
  [400, 'invalidArgument', 'send', 'POST /facts', '[{'],
  [400, 'invalidArgument', 'send', 'POST /facts', fact('payment', now)],
  [400, 'invalidArgument', 'send', 'POST /requests?dryrun=true', [disconnect]],
  [400, 'invalidArgument', 'send', 'POST /facts', Array(5001).fill({})],
  [413, 'limitExceeded', 'send', 'POST /facts', ' '.repeat(5_000_001)],
  [404, 'notFound', 'read', 'GET /orders/D9'],
  [404, 'notFound', 'read', 'GET /order'],
  [405, 'methodNotAllowed', 'send', 'DELETE /orders/D1'],
])('gives %i %s for case %#', async (status, code, role, line, body) => {
  expect(await (await apiOn(paid)).ask(role, line, body)).toEqual({
    status,
    body: { code, message: expect.any(String) },
  });
});

it('reads an upload as it comes, and stops at its limit', async () => {
  const { ask } = await apiOn();
  expect((await ask('send', 'POST /edi', new Blob([toEdi(dnp('D1'))]).stream())).body).toMatchObject({
    applied: 1,
  });
  expect(await ask('send', 'POST /edi', 'ISA', { 'Content-Length': '2000000001' })).toMatchObject({
    status: 413,
  });
});

it("keeps the token's name with what it told the book, and logs no premise", async () => {
  const { book, ask, logged } = await apiOn([dnp('D1'), complete('D1')]);
  await ask('operate', 'POST /facts', [fact('payment', now)]);
  await ask('operate', `POST /premises/${esiId}/reconnect?by=Night+shift`);
  expect((await book.story(esiId)).events.flatMap(({ by }) => by ?? []).sort()).toEqual([
    'Night shift (operate desk)',
    'operate desk',
  ]);
  expect(logged.at(-1)).toEqual([
    'info',
    'request',
    { method: 'POST', route: '/api/v1/premises/:esiId/reconnect', status: 200, caller: 'operate desk' },
  ]);
});

describe('/health and /metrics', () => {
  it('say that a reconnect is stuck, and say why only to a token', async () => {
    const { book, ask } = await apiOn(paid);
    await book.reconnect({ esiId });
    expect(await ask(null, 'GET /health')).toEqual({ status: 200, body: { healthy: true } });
    book.at('2026-03-04T09:16');
    expect(await ask(null, 'GET /health')).toEqual({ status: 503, body: { healthy: false } });
    expect((await ask('read', 'GET /health')).body.problems).toMatchObject([{ code: 'reconnectWaiting' }]);

    const { body } = await ask('read', 'GET /metrics');
    const samples = body
      .trimEnd()
      .split('\n')
      .filter((line) => !line.startsWith('#'));
    expect(samples.filter((line) => !/^txset_[a-z_]+(\{.*\})? \d+$/.test(line))).toEqual([]);
    expect(samples).toEqual(
      expect.arrayContaining([
        'txset_healthy 0',
        'txset_outbox_oldest_reconnect_age_seconds 960',
        'txset_exceptions{kind="reconnectDue",severity="warning"} 1',
      ]),
    );
    expect(body).not.toContain(esiId);
    const rules = parse(readFileSync('examples/alerts.yml', 'utf8')).groups[0].rules;
    for (const name of rules.flatMap(({ expr }) => expr.match(/txset_\w+/g))) {
      expect(body).toMatch(new RegExp(`^${name}\\b`, 'm'));
    }
  });

  it('say that the store is down, as the API does', async () => {
    const store = memoryStore();
    const { ask } = await apiOn([], { store });
    openStoreOf(store).driver.read = () => Promise.reject(new TxsetError('storeUnavailable', 'It is down.'));
    expect((await ask(null, 'GET /health')).status).toBe(503);
    expect((await ask('read', 'GET /metrics')).body).toContain('txset_store_up 0');
    expect(await ask('read', 'GET /exceptions')).toEqual({
      status: 503,
      body: { code: 'storeUnavailable', message: 'It is down.' },
    });
  });
});
