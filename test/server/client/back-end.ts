// A retailer's back end. The test generates `api.ts` from the server's description, and compiles the two.
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

const [baseUrl, token, esiId = '', edi = ''] = process.argv.slice(2);
const api = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${token}` } });

function done<Data>({ data, error }: { data?: Data; error?: unknown }): Data {
  if (data === undefined) throw new Error(JSON.stringify(error));
  return data;
}

const { applied } = done(await api.POST('/api/v1/edi', { body: edi }));

const [payment] = done(
  await api.POST('/api/v1/facts', {
    body: [{ kind: 'payment', esiId, at: '2026-03-04T08:00', prepaid: null, note: null }],
  }),
);

const reconnects: string[] = [];
while (reconnects.length < 2) {
  const params = { path: { esiId }, header: { 'Idempotency-Key': 'payment-1' } };
  const answer = await api.POST('/api/v1/premises/{esiId}/reconnect', { params, body: { priority: null } });
  reconnects.push(done(answer).outcome);
}

const confirmed: boolean[] = [];
for (const { id } of done(await api.POST('/api/v1/outbox/claim')).interchanges) {
  confirmed.push(done(await api.POST('/api/v1/outbox/{id}/confirm', { params: { path: { id } } })).confirmed);
}

const feed = async (after?: string | number) =>
  done(await api.GET('/api/v1/changes', { params: { query: { after, limit: 2 } } }));
let page = await feed();
const changes = page.items;
while (page.next !== null) {
  page = await feed(page.next);
  changes.push(...page.items);
}
const cursors = changes.map(({ cursor }) => cursor);
const raised = changes.filter(({ event }) => event === 'raised').map(({ exception }) => exception?.kind);
const later = (await feed(cursors.at(-1))).items;

const { error } = await api.POST('/api/v1/facts/{id}/retract', { params: { path: { id: 'none' } } });
const refusal = error && ('problems' in error ? error.problems[0]?.code : error.code);

console.log(
  JSON.stringify({
    applied,
    payment: payment?.outcome,
    reconnects,
    confirmed,
    cursors,
    raised,
    later,
    refusal,
  }),
);
