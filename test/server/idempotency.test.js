import { describe, expect, it } from 'vitest';
import { customer, esiId } from '../support/book.js';
import { exportOf } from '../stores/transfer-suite.js';
import { apiOn, other, paid } from './support.js';

const reconnect = `/premises/${esiId}/reconnect`;
const work = { ...customer, esiId: other, requestedDate: '2026-03-10' };
/** Nothing but a key stops a second re-read. */
const reread = (comments) => ({ ...work, purpose: 'RD002', meter: 'M1', comments });
const [a, b] = [reread('A'), reread('B')];

async function poster(items = paid) {
  const { book, ask } = await apiOn(items);
  return {
    book,
    post: (key, path, body) => ask('send', `POST ${path}`, body, { 'Idempotency-Key': key }),
    queued: async () => (await book.page('outbox')).items.length,
  };
}

describe('a post with an Idempotency-Key', () => {
  it.each([
    [reconnect, undefined, 1],
    ['/requests', [a, a], 2],
    ['/clearances', work, 2],
  ])('to %s queues its requests once, though it is sent eight times at once', async (path, body, count) => {
    const { post, queued } = await poster();
    const answers = await Promise.all(Array.from({ length: 8 }, () => post('pay-1', path, body)));
    expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(200));
    expect(JSON.stringify(answers).match(/"duplicate"/g)).toHaveLength(7 * count);
    expect(await queued()).toBe(count);
  });

  it.each([
    ['quoted', '"pay-1"', { comments: 'Paid', priority: 'standard' }],
    ['in another order', 'pay-1', { priority: 'standard', comments: 'Paid' }],
    ['with nulls', 'pay-1', { comments: 'Paid', priority: 'standard', idempotencyKey: null }],
  ])('is the same post when it comes again %s', async (_, key, body) => {
    const { post } = await poster();
    await post('pay-1', reconnect, { comments: 'Paid', priority: 'standard' });
    expect(await post(key, reconnect, body)).toEqual({
      status: 200,
      body: { outcome: 'duplicate', reference: 'Q1', status: 'pending', problems: [] },
    });
  });

  it.each([
    ['other details', reconnect, {}, reconnect, { priority: 'sameDay' }],
    ['another premise', reconnect, {}, `/premises/${other}/reconnect`, {}],
    ['another route', reconnect, {}, '/requests', [a]],
    ['a longer list', '/requests', [a], '/requests', [a, b]],
    ['a shorter list', '/requests', [a, b], '/requests', [a]],
    ['a list in another order', '/requests', [a, b], '/requests', [b, a]],
    ['another date', '/clearances', work, '/clearances', { ...work, reconnectDate: '2026-03-11' }],
  ])('gets 422 and changes nothing if the key comes again with %s', async (_, path, body, ...again) => {
    const { book, post } = await poster();
    await post('pay-1', path, body);
    const before = await exportOf(book);
    const answer = await post('pay-1', ...again);
    expect([answer.status, JSON.stringify(answer.body)]).toEqual([422, expect.stringContaining('keyReused')]);
    expect(await exportOf(book)).toBe(before);
  });

  it('does not use up its key by a refusal or a dry run, so that the mended reconnect goes', async () => {
    const { post } = await poster();
    expect((await post('pay-1', reconnect, { phone: '12' })).status).toBe(422);
    expect((await post('pay-1', `${reconnect}?dryRun=true`, { comments: 'Try' })).status).toBe(200);
    expect((await post('pay-1', reconnect)).body.outcome).toBe('queued');
  });

  it("leaves a request's own key standing, since some clients make a new header for each try", async () => {
    const { post } = await poster();
    await post('try-1', reconnect, { idempotencyKey: 'pay-1' });
    expect((await post('try-2', reconnect, { idempotencyKey: 'pay-1' })).body.outcome).toBe('duplicate');
  });

  it('is still known in a copy of the book', async () => {
    const [first, copy] = [await poster(), await poster([])];
    await first.post('pay-1', '/requests', [a]);
    await copy.book.import(await exportOf(first.book));
    expect((await copy.post('pay-1', '/requests', [a])).body).toMatchObject([{ outcome: 'duplicate' }]);
    expect((await copy.post('pay-1', '/requests', [a, b])).status).toBe(422);
  });

  it.each(['', '""', '"open', '"one", "two"', 'k'.repeat(181)])(
    'of %j gets 400, since its sender would think a retry safe',
    async (key) => {
      const { post, queued } = await poster();
      expect([(await post(key, reconnect)).status, await queued()]).toEqual([400, 0]);
    },
  );

  it('may have 180 characters on every route', async () => {
    const { post, queued } = await poster();
    await post('k'.repeat(180), '/clearances', work);
    await post('j'.repeat(180), '/requests', [a]);
    expect(await queued()).toBe(3);
  });
});
