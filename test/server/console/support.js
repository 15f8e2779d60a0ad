import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { createApp } from '../../../src/server/app.js';
import { createOrderBook, memoryStore } from '../../../src/index.js';
import { complete, defaults, dnp, reject, rnp, toEdi } from '../../../src/testing/builders.js';
import { txset } from '../../support/command.js';

/** The Friday of the week in which built messages are sent. */
export const now = '2026-03-06T08:00';

/** A reconnect that overtook its disconnect. */
export const stranding = [
  dnp('D1'),
  rnp('R1', 'D1'),
  reject(rnp('R1', 'D1'), 'RWD'),
  complete(dnp('D1'), '2026-03-03T09:19', { serviceOrderNumber: 'SO1' }),
];

export const encodeForm = (fields) =>
  Object.entries(fields)
    .flatMap(([name, values]) =>
      [values].flat().map((value) => [name, value].map(encodeURIComponent).join('=')),
    )
    .join('&');

/** What a reader sees of a page. Entities stay, so that a test can tell text from markup. */
export const wordsOf = (html) =>
  html
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ')
    .replace(/ ([.,])/g, '$1');

/** The address and the hidden fields of the first form on a page that posts to a path like this. */
export function formOn({ html }, path) {
  const unescaped = (text) => text.replaceAll('&amp;', '&');
  const [, action, inside] = [
    ...html.matchAll(/<form[^>]* method="post"\s+action="([^"]*)"[^>]*>(.*?)<\/form>/gs),
  ].find(([, one]) => one.includes(path));
  const fields = [...inside.matchAll(/type="hidden"\s+name="(\w+)"\s+value="([^"]*)"/g)].map(
    ([, name, value]) => [name, unescaped(value)],
  );
  const item = fields.filter(([name]) => name === 'item').map(([, value]) => value);
  return { action: unescaped(action), fields: { ...Object.fromEntries(fields), item } };
}

/** A console on a memory book with these messages. It answers in this process, with no socket. */
export async function consoleWith(messages = [], options = {}) {
  const clock = () => new Date(`${now}-06:00`);
  const book = createOrderBook({ store: memoryStore(), clock, retailer: defaults.retailer });
  if (messages.length > 0) await book.ingest(toEdi(messages));
  const faults = [];
  const app = createApp({
    book: async () => book,
    settings: {},
    now: clock,
    hostNames: [],
    tokens: [],
    onFault: (message) => faults.push(message),
    ...options,
  });
  const ask = async (path, { headers, ...init }) => {
    const response = await app.request(path, { ...init, headers: { Host: 'localhost:6500', ...headers } });
    // As a browser does, so that a test can name a page by its path.
    const resolved = (address) =>
      new URL(address, `http://localhost${path}`).href.slice('http://localhost'.length);
    const html = (await response.text()).replace(/(?<=\s(?:href|src|action)=")\.[^"?#]*/g, resolved);
    const location = response.headers.get('Location');
    return {
      status: response.status,
      headers: { ...Object.fromEntries(response.headers), ...(location && { location: resolved(location) }) },
      html,
      words: wordsOf(html),
    };
  };
  return {
    book,
    faults,
    get: (path, headers) => ask(path, { headers }),
    post: (path, fields, headers) => ask(path, { method: 'POST', body: encodeForm(fields), headers }),
    /** Posts a form with these fields added, and follows where it leads. */
    async submit({ action, fields }, more = {}, headers = {}) {
      const answer = await ask(action, { method: 'POST', body: encodeForm({ ...fields, ...more }), headers });
      return answer.status === 303 ? ask(answer.headers.location, { headers }) : answer;
    },
  };
}

/** Runs `txset serve` on a free port for the length of the test. */
export async function serve(folder, args = [], options = {}) {
  const ended = txset(folder, ['serve', '--port', '0', '--json', '--now', now, ...args], options);
  onTestFinished(async () => {
    ended.child.kill();
    await ended;
  });
  const [first] = await Promise.race([once(ended.child.stdout, 'data'), ended.then(() => [])]);
  if (first === undefined) throw new Error((await ended).stderr);
  return { url: JSON.parse(first).url, ended };
}

/** A proxy that serves `url` under a sub-path, and nothing outside it. It gives its own URL. */
export async function proxyFor(url, subPath, added = {}) {
  const proxy = createServer((asked, answer) => {
    if (!asked.url.startsWith(subPath)) return answer.writeHead(404).end();
    const path = asked.url.slice(subPath.length) || '/';
    const passed = request(url, {
      path,
      method: asked.method,
      headers: { ...asked.headers, ...added },
      agent: false,
    });
    passed.on('response', (got) => got.pipe(answer.writeHead(got.statusCode, got.headers)));
    asked.pipe(passed.on('error', () => answer.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close().closeAllConnections());
  return `http://127.0.0.1:${proxy.address().port}`;
}

/** Unlike `fetch`, this can give any Host. */
export async function call(url, { body, ...options } = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(body), 'response');
  return { status: response.statusCode, words: wordsOf(await text(response)) };
}
