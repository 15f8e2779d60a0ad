import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { postgresStore } from '../../src/stores/postgres/index.js';
import { esiId, fact } from '../support/book.js';
import { startPostgres } from '../support/postgres.js';
import { disconnect, now, other, paid, serverOn, tokenOf } from './support.js';

let postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

async function api() {
  const store = postgresStore(postgres.url, { schema: postgres.newSchema() });
  const { book, url } = await serverOn(paid, { store });
  onTestFinished(() => book.close());
  const ask = (path, { key, body, ...init } = {}) =>
    fetch(`${url}/api/v1${path}`, {
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
      ...init,
      headers: { Authorization: `Bearer ${tokenOf('send')}`, ...(key && { 'Idempotency-Key': key }) },
    });
  return { book, ask };
}

const times = (count, act) => Promise.all(Array.from({ length: count }, (_, index) => act(index)));

it('takes a payment after more unread exports than the pool has connections', async () => {
  const { ask } = await api();
  await times(12, () => ask('/export', { method: 'HEAD' }));
  await times(12, async () => (await ask('/export')).body.cancel());
  expect(await (await ask('/facts', { body: [fact('payment', now)] })).json()).toMatchObject([
    { outcome: 'recorded' },
  ]);
  const exported = async () => (await ask('/export')).text();
  await expect.poll(exported, { timeout: 170_000 }).toContain('"is":"end"');
});

it('queues one reconnect for eight retries at once', async () => {
  const { ask } = await api();
  const post = async () =>
    (await (await ask(`/premises/${esiId}/reconnect`, { key: 'k', body: {} })).json()).outcome;
  expect((await times(8, post)).sort()).toEqual([...Array(7).fill('duplicate'), 'queued']);
});

it('gives a key to only one of eight bodies that race for it, though they share no premise', async () => {
  const { book, ask } = await api();
  const bodyOf = (index) => [
    { ...disconnect, esiId: other.replace(/.$/, index + 1), idempotencyKey: `own ${index}` },
  ];
  const statuses = await times(
    8,
    async (index) => (await ask('/requests', { key: 'k', body: bodyOf(index) })).status,
  );
  expect(statuses.sort()).toEqual([200, ...Array(7).fill(422)]);
  expect((await book.page('outbox')).items).toHaveLength(1);
});
