import { readFileSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { openStoreOf } from '../../src/book/store-handle.js';
import { memoryStore, TxsetError } from '../../src/index.js';
import { routes } from '../../src/server/api/routes.js';
import { bill, charge, complete, dnp, registrationMessage, toEdi } from '../../src/testing/index.js';
import { customer, esiId, fact } from '../support/book.js';
import { exportOf } from '../stores/transfer-suite.js';
import { notice } from '../support/weather.js';
import { apiOn, disconnect, now, other, paid } from './support.js';

it('has a valid OpenAPI description, with the rules that check the input', async () => {
  const { body } = await (await apiOn()).ask(null, 'GET /openapi.json');
  expect(await new Validator().validate(body)).toEqual({ valid: true });
  const itemOf = (path) =>
    body.paths[`/api/v1${path}`].post.requestBody.content['application/json'].schema.items;
  expect(itemOf('/requests').properties).toMatchObject({
    esiId: { anyOf: [{ type: 'string' }, { type: 'null' }] },
    priority: { anyOf: [{ enum: expect.arrayContaining(['prepaid']) }, { type: 'null' }] },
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
    expect([name, status]).toEqual([name, 200]);
    return (answered.set(name, answer), answer);
  };
  await call('reconnect', `POST /premises/${esiId}/reconnect`);
  for (const name of [
    'orders',
    'registrations',
    'premises',
    'exceptions',
    'deadlines',
    'invoices',
    'outbox',
    'changes',
  ]) {
    expect((await call(name, `GET /${name}`)).items.length).toBeGreaterThan(0);
  }
  expect(await call('order', 'GET /orders/D1?edi=true')).toEqual(await book.order('D1', { edi: true }));
  await call('premise', `GET /premises/${esiId}`);
  await call('story', `GET /premises/${esiId}/story?from=2026-03-01`);
  expect(
    await call('recordWeather', 'POST /weather', notice([['Dallam', '3/3/2026', '3/5/2026']])),
  ).toMatchObject({ recorded: 1 });
  expect((await call('moratoriums', 'GET /moratoriums?on=2026-03-04')).items).toHaveLength(1);
  await call('orderCounts', 'GET /order-counts');
  await call('scorecard', 'GET /scorecard');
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
  const { reference } = await call('removeHold', `POST /premises/${esiId}/remove-hold`, {
    hold: 'paymentPlan',
  });
  await call('withdraw', 'POST /outbox/withdraw', { references: [reference] });
  await call('follow', 'POST /follow/crm');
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
  [400, 'invalidArgument', 'send', 'POST /outbox/first/confirm'],
  [400, 'invalidArgument', 'read', 'GET /changes?after=last'],
  [413, 'limitExceeded', 'send', 'POST /edi', JSON.stringify(' '.repeat(5_000_000))],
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

it.each([['POST /exceptions/none/resolve', { note: 'Called' }], ['POST /facts/none/retract']])(
  'answers %s with 404 and the refusal, as its description says',
  async (line, body) => {
    expect(await (await apiOn(paid)).ask('operate', line, body)).toMatchObject({
      status: 404,
      body: { outcome: 'refused', problems: [{ code: 'notFound' }] },
    });
  },
);

it('reads null as absent in every body, as generated clients send it', async () => {
  const { book, ask } = await apiOn([dnp('D1'), complete('D1')]);
  const { paths } = (await ask(null, 'GET /openapi.json')).body;
  const tried = new Set();
  /** Posts these fields, with null for every other that the description lists. */
  async function post(name, fields, part) {
    const { path } = routes.find((route) => route.name === name);
    const { content } = paths[`/api/v1${path.replace(/:(\w+)/, '{$1}')}`].post.requestBody;
    const { items, ...whole } = content['application/json'].schema;
    const { properties } = items?.anyOf?.[0] ?? items ?? whole;
    const body = { ...Object.fromEntries(Object.keys(properties).map((field) => [field, null])), ...fields };
    tried.add(name);
    return (await ask('send', `POST ${path.replace(/:\w+/, part)}`, items ? [body] : body)).body;
  }

  expect(await post('recordAll', fact('payment', now))).toMatchObject([{ outcome: 'recorded' }]);
  const [{ id }] = await book.exceptions({ kind: 'reconnectDue' });
  expect(await post('resolveAll', { kind: 'stranded', note: 'Old' })).toEqual({ resolved: 0 });
  expect(await post('resolve', { note: 'Called' }, id)).toMatchObject({ outcome: 'recorded' });
  expect(await post('reconnect', {}, esiId)).toMatchObject({ outcome: 'queued' });
  expect(await post('requestAll', disconnect)).toMatchObject([{ outcome: 'queued' }]);
  expect(await post('clearance', { ...customer, esiId: other, requestedDate: '2026-03-10' })).toMatchObject({
    disconnect: { outcome: 'queued' },
  });
  await book.record(fact('holdAdded', now, { hold: 'tampering' }));
  const { reference } = await post('removeHold', {}, esiId);
  expect(await post('withdraw', { references: [reference] })).toMatchObject([{ outcome: 'withdrawn' }]);
  expect([...tried].sort()).toEqual(routes.flatMap(({ name, body }) => (body ? [name] : [])).sort());
});

it('takes a body of null for none, and keeps the place of a null in a list', async () => {
  const { ask } = await apiOn(paid);
  expect((await ask('send', `POST /premises/${esiId}/reconnect`, 'null')).body.outcome).toBe('queued');
  expect((await ask('send', 'POST /facts', [null, fact('planPaid', now)])).body).toMatchObject([
    { outcome: 'refused' },
    { outcome: 'recorded' },
  ]);
});

describe('an upload', () => {
  it.each(['', 'Dear retailer', '{"edi":"none"}', '<html></html>', '"half a string'])(
    'of %j gets 422 with the report, since nothing in it is EDI',
    async (body) => {
      expect(await (await apiOn()).ask('send', 'POST /edi', body)).toMatchObject({
        status: 422,
        body: { applied: 0, problems: [{ code: body ? 'notEdi' : 'emptyFile' }] },
      });
    },
  );

  it('that repeats another gets 200, since it is EDI though nothing is applied', async () => {
    const { ask } = await apiOn();
    await ask('send', 'POST /edi', toEdi(dnp('D1')));
    expect(await ask('send', 'POST /edi', toEdi(dnp('D1')))).toMatchObject({
      status: 200,
      body: { duplicate: 1 },
    });
  });

  it('may be a JSON string on every route that takes one', async () => {
    const [first, second] = [await apiOn(), await apiOn()];
    const post = async ({ ask }, path, text) =>
      (await ask('send', `POST ${path}`, JSON.stringify(text))).body;
    expect(await post(first, '/edi', toEdi(dnp('D1')))).toMatchObject({ applied: 1, problems: [] });
    expect(await post(second, '/import', await exportOf(first.book))).toMatchObject({ entries: 1 });
    expect(await post(second, '/recover', toEdi(complete('D1')))).toMatchObject({ ingested: { applied: 1 } });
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
