import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook as Verifier } from 'standardwebhooks';
import { describe, expect, it, onTestFinished } from 'vitest';
import { webhookTarget } from '../../src/server/loop/webhook-message.js';
import { usualLimits, Webhook } from '../../src/server/loop/webhook.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { bookWith, codesOf, esiId, fact, testBook, wholeFeed } from '../support/book.js';
import { txset } from '../support/command.js';
import { eventually, gateway, service } from '../support/service.js';

const [secret, nextSecret] = ['a', 'b'].map((letter) => `whsec_${btoa(letter.repeat(32))}`);
const cut = [dnp('D1'), complete('D1', '2026-03-02T09:00')];
const { signal } = new AbortController();

/** Each of `answers` is a status and headers, or null to stall. After them it answers 204. */
async function receiver(...answers) {
  const posts = [];
  const server = createServer(async (request, response) => {
    posts.push({ path: request.url, headers: request.headers, body: await text(request) });
    const answer = answers.length > 0 ? answers.shift() : [204];
    if (answer) response.writeHead(...answer).end();
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => void server.close().closeAllConnections());
  const verified = (key = secret) =>
    posts.map(({ body, headers }) => new Verifier(key).verify(body, headers));
  return {
    url: `http://127.0.0.1:${server.address().port}/hook`,
    posts,
    verified,
    ids: () => posts.map(({ headers }) => headers['webhook-id']),
  };
}

const open = (book, { url }, limits, secrets = secret) =>
  Webhook.open(book, webhookTarget(url, secrets), () => {}, {
    ...usualLimits,
    firstWaitMs: 0,
    graceMs: 0,
    ...limits,
  });

it('posts what is new in order, signed with each secret, and no backfill', async () => {
  const [book, end] = [await bookWith(dnp('D1')), await receiver()];
  const before = (await wholeFeed(book)).length;
  const webhook = await open(book, end, {}, `${secret} ${nextSecret}`);
  await book.ingest(toEdi(dnp('OLD', { esiId: '10443720000000002' })), { backfill: true });
  await book.take(cut[1], fact('payment', '2026-03-02T11:00'));
  await webhook.post(signal);

  expect(end.verified().map(({ data }) => data)).toEqual((await wholeFeed(book)).slice(before + 1));
  expect(end.verified(nextSecret).map(({ type }) => type)).toEqual([
    'status.changed',
    'power.changed',
    'exception.raised',
  ]);
  expect(() => end.verified(`whsec_${btoa('c'.repeat(32))}`)).toThrow('No matching signature');
});

describe('a receiver that', () => {
  async function failingWith(answer, limits) {
    const [book, end] = [testBook(), await receiver(answer)];
    const webhook = await open(book, end, limits);
    await book.take(cut[0]);
    await webhook.post(signal);
    expect(codesOf(await book.status())).toEqual(['webhookBehind']);
    return { book, end, webhook };
  }

  it.each([
    ['fails', [500]],
    ['redirects', [307, { location: '/elsewhere' }]],
  ])('%s gets the same message again, at the same address', async (_, answer) => {
    const { book, end, webhook } = await failingWith(answer);
    await webhook.post(signal);
    expect([end.posts.map(({ path }) => path), new Set(end.ids()).size]).toEqual([['/hook', '/hook'], 1]);
    expect(codesOf(await book.status())).toEqual([]);
  });

  it('stalls is given up on', async () => {
    const { book } = await failingWith(null, { timeoutMs: 50 });
    expect((await book.status()).problems[0].message).toContain('did not answer');
  });

  it.each([
    ['asks for an hour', [429, { 'retry-after': '3600' }]],
    ['is gone', [410]],
  ])('%s is left alone', async (_, answer) => {
    const { end, webhook } = await failingWith(answer);
    await webhook.post(signal);
    expect(end.posts).toHaveLength(1);
  });
});

it('is posted to by one server at a time, which goes on where the last one stopped', async () => {
  const [book, end] = [testBook(), await receiver()];
  const servers = [await open(book, end, { leaseMs: 600_000 }), await open(book, end, { leaseMs: 600_000 })];
  await book.take(...cut);
  await Promise.all(servers.map((one) => one.post(signal)));
  await (await open(book, end)).post(signal);
  expect(end.verified().map(({ data }) => data)).toEqual(await wholeFeed(book));
});

it('gives the same change of two books different ids', async () => {
  const end = await receiver();
  for (const book of [testBook(), testBook()]) {
    const webhook = await open(book, end);
    await book.take(cut[0]);
    await webhook.post(signal);
  }
  expect([new Set(end.posts.map(({ body }) => body)).size, new Set(end.ids()).size]).toEqual([1, 2]);
});

it('sends a reconnect while the receiver stalls', async () => {
  const [{ folder, leave, namesIn }, end] = [gateway(), await receiver(...Array(50).fill(null))];
  const { ask } = await service(folder, `--webhook ${end.url}`, { env: { TXSET_WEBHOOK_SECRET: secret } });
  leave('cut.edi', toEdi(cut));
  await eventually(() => end.posts.length > 0);
  await ask(`/premises/${esiId}/reconnect`, {});
  await eventually(() => namesIn('out').length === 1);
  expect(new Set(end.ids()).size).toBe(1);
});

it.each([
  ['http://127.0.0.1:9/hook', 'whsec_c2hvcnQ=', 'at least 24 bytes'],
  ['ftp://127.0.0.1/hook', secret, 'takes a URL'],
])('will not start with %s and %s', async (url, TXSET_WEBHOOK_SECRET, words) => {
  expect(
    await txset(gateway().folder, `serve --port 0 --webhook ${url}`, { env: { TXSET_WEBHOOK_SECRET } }),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(words),
  });
});
