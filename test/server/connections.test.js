import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { TxsetError } from '../../src/index.js';
import { testBook } from '../support/book.js';
import { paid, serverOn, tokenOf } from './support.js';

const headers = { Authorization: `Bearer ${tokenOf('send')}` };
const never = 3_600_000;
const until = (check) => vi.waitFor(check, { timeout: 170_000, interval: 5 });
const downloads = ['/api/v1/export', '/orders?format=csv'];

/** A client that sends this much, and then neither sends nor reads. */
async function stall(url, line, rest = '\r\n') {
  const socket = connect(new URL(url).port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  socket.write(`${line} HTTP/1.1\r\nHost: localhost\r\nAuthorization: ${headers.Authorization}\r\n${rest}`);
  return socket;
}

/** A book whose export and list of orders never end, so that no socket's buffer can hold them. */
async function endlessBook() {
  const book = await testBook().take(...paid.slice(0, 2));
  const order = { ...(await book.orders())[0], reference: 'R'.repeat(100_000) };
  const seen = { begun: 0, open: 0, pages: 0, gate: null, fault: null };
  const step = async () => {
    await (seen.gate ?? nextTurn());
    if (seen.fault && seen.pages >= seen.fault.after) throw new TxsetError('storeUnavailable', 'It is down.');
    seen.pages++;
  };
  const endless = {
    ...book,
    page: () => step().then(() => ({ items: [order], next: 'more' })),
    async export(write) {
      seen.begun++;
      seen.open++;
      try {
        for (;;) await step().then(() => write(order.reference));
      } finally {
        seen.open--;
      }
    },
  };
  return { seen, book: async () => endless };
}

it('keeps an idle connection for longer than the ten minutes of the most patient proxy', async () => {
  const { url } = await serverOn();
  const answer = await fetch(`${url}/health`);
  expect(Number(/timeout=(\d+)/.exec(answer.headers.get('Keep-Alive'))[1])).toBeGreaterThan(600);
});

describe('a download', () => {
  it.each(downloads)('of %s is not begun for HEAD, whose body nobody reads', async (path) => {
    const { seen, book } = await endlessBook();
    const { url } = await serverOn([], { book });
    expect((await fetch(url + path, { method: 'HEAD', headers })).status).toBe(200);
    expect(seen).toMatchObject({ begun: 0, pages: 0 });
  });

  it('lets go of the store if it is given up before its first byte, and ten hold only four connections meanwhile', async () => {
    const { seen, book } = await endlessBook();
    let [asked, open] = [0];
    seen.gate = new Promise((resolve) => (open = resolve));
    const { url } = await serverOn([], { book: () => (asked++, book()), waits: { silenceMs: never } });
    const sockets = await Promise.all(Array.from({ length: 10 }, () => stall(url, 'GET /api/v1/export')));
    await until(() => expect(asked).toBe(10));
    expect((await fetch(url + downloads[0], { headers })).status).toBe(503);
    await Promise.all(sockets.map((socket) => once(socket.end().resume(), 'close')));
    seen.gate = null;
    open();
    await until(() => expect(seen).toMatchObject({ begun: 4, open: 0 }));
    expect((await fetch(url + downloads[0], { headers })).status).toBe(200);
  });

  it.each([
    ['is given up midway', never, async (socket) => (await once(socket, 'data'), socket.destroy())],
    ['stalls', 20, () => {}],
  ])('lets go of the store if it %s, which is no fault', async (_, silenceMs, act) => {
    const { seen, book } = await endlessBook();
    const { url, logged } = await serverOn([], { book, waits: { silenceMs } });
    await act(await stall(url, 'GET /api/v1/export'));
    await until(() => expect(seen).toMatchObject({ begun: 1, open: 0 }));
    expect(logged).toEqual([]);
  });

  it.each(downloads)('of %s gets the status of a fault that comes first', async (path) => {
    const { seen, book } = await endlessBook();
    seen.fault = { after: 0 };
    expect((await fetch((await serverOn([], { book })).url + path, { headers })).status).toBe(503);
  });

  it.each(downloads)(
    'of %s is broken off by a later fault, so that no part passes for the whole',
    async (path) => {
      const { seen, book } = await endlessBook();
      seen.fault = { after: 1 };
      const { url, logged } = await serverOn([], { book });
      await expect(fetch(url + path, { headers }).then((answer) => answer.text())).rejects.toThrow();
      expect(logged).toEqual([['It is down.']]);
    },
  );
});

const halfABody = 'Content-Length: 1000\r\n\r\nISA';

it.each(['/api/v1/edi', '/api/v1/import', '/api/v1/facts', '/explain', '/sign-in'])(
  'drops a post to %s that stalls, which is no fault',
  async (path) => {
    const { url, logged } = await serverOn([], { waits: { silenceMs: 20 } });
    await once((await stall(url, `POST ${path}`, halfABody)).resume(), 'close');
    await until(() => expect(logged).toMatchObject([['warning', 'request', { status: 400 }]]));
  },
);

it('waits for a slow book, since that silence is not the client’s', async () => {
  const book = () => sleep(200).then(() => testBook());
  const { url } = await serverOn([], { book, waits: { silenceMs: 5 } });
  expect((await fetch(`${url}/api/v1/orders`, { headers })).status).toBe(200);
});

describe('closing', () => {
  it('drops stalled clients of every kind, with no wait for its last resort', async () => {
    const { seen, book } = await endlessBook();
    let asked = 0;
    const waits = { silenceMs: never, drainMs: never, closingSilenceMs: 20 };
    const { url, close } = await serverOn([], { book: () => (asked++, book()), waits });
    await stall(url, 'GET /health', 'Half-A-Header: ');
    await stall(url, 'POST /api/v1/edi', halfABody);
    await stall(url, 'GET /api/v1/export', '\r\nGET /health HTTP/1.1\r\nHost: localhost\r\n\r\n');
    await stall(url, 'GET /orders?format=csv');
    await until(() => expect(asked).toBeGreaterThanOrEqual(4));
    await close();
    await until(() => expect(seen).toMatchObject({ begun: 1, open: 0 }));
  });

  it('cuts off in the end a client that goes on reading', async () => {
    const { seen, book } = await endlessBook();
    const { url, close } = await serverOn([], { book, waits: { closingSilenceMs: never, drainMs: 20 } });
    await once((await stall(url, 'GET /api/v1/export')).resume(), 'data');
    await close();
    await until(() => expect(seen.open).toBe(0));
  });

  it('answers a request that is under way, and tells its client not to send another', async () => {
    let release;
    const book = () => new Promise((resolve) => (release = () => resolve(testBook())));
    const { url, close } = await serverOn([], { book, waits: { drainMs: never } });
    const answer = fetch(`${url}/api/v1/orders`, { headers });
    await until(() => expect(release).toBeDefined());
    const closed = close();
    release();
    expect([(await answer).status, (await answer).headers.get('Connection')]).toEqual([200, 'close']);
    await closed;
  });
});
