import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { usualLimits, WeatherPoll } from '../../src/server/loop/weather.js';
import { testBook } from '../support/book.js';
import { folderWith, txset, txsetJson } from '../support/command.js';
import { alert, alerts, notice } from '../support/weather.js';

/** A weather service on loopback. `answer` gives a body, or deals with the response itself. */
async function standIn(answer) {
  const asked = [];
  const server = createServer((request, response) => {
    const body = answer(asked.push(request), response);
    if (typeof body === 'string') response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { asked, url: `http://127.0.0.1:${server.address().port}` };
}

async function polling(answer, limits = {}) {
  const [book, { asked, url }] = [testBook(), await standIn(answer)];
  const weather = await WeatherPoll.open(book, new URL(`${url}/base/`), () => {}, {
    ...usualLimits,
    ...limits,
  });
  return {
    book,
    asked,
    poll: () => weather.poll(new AbortController().signal),
    counties: async () => (await book.moratoriums()).map(({ county }) => county),
    trouble: async () =>
      (await book.status()).problems.map(({ code, message }) => `${code}: ${message}`).join(),
  };
}

const [dallas, harris] = [alert(), alert({ same: ['048201'] })];

describe('the poll', () => {
  it('names itself, pages until a page is empty, and then waits its turn', async () => {
    const pages = [[dallas], [harris], []];
    const { asked, poll, counties, trouble } = await polling((count) =>
      alerts(pages[count - 1], `/base/alerts?cursor=${count}`),
    );
    expect(await trouble()).toContain('never been read');
    await poll();
    await poll();

    expect(asked.map(({ url }) => url)).toEqual([
      '/base/alerts?area=TX&status=actual',
      '/base/alerts?cursor=1',
      '/base/alerts?cursor=2',
    ]);
    expect(asked[0].headers['user-agent']).toMatch(/^txset-orders\/\d/);
    expect([await counties(), await trouble()]).toEqual([['Dallas', 'Harris'], '']);
  });

  it('follows neither a link nor a redirect to another host', async () => {
    const other = await standIn(() => alerts([]));
    const linked = await polling((count) =>
      alerts(count === 1 ? [dallas] : [], `${other.url}/alerts?cursor=1`),
    );
    const moved = await polling((_, response) => response.writeHead(302, { location: other.url }).end());
    await Promise.all([linked.poll(), moved.poll()]);
    expect([other.asked.length, linked.asked.length]).toEqual([0, 2]);
    expect(await moved.trouble()).toContain('It answered 302');
  });

  it.each([
    ['an error', (response) => response.writeHead(503).end('{}'), 'It answered 503'],
    ['no alerts', () => '{"title":"Maintenance"}', 'no list of alerts'],
    ['a page of HTML', () => '<html>', 'no list of alerts'],
    ['too much', () => alerts(Array(50).fill(harris)), 'over 2000 bytes'],
  ])('keeps the first page, but does not know the weather, if the second is %s', async (_, second, words) => {
    const { poll, counties, trouble } = await polling(
      (count, response) => (count === 1 ? alerts([dallas], '?cursor=1') : second(response)),
      { pageBytes: 2000 },
    );
    await poll();
    expect([await counties(), await trouble()]).toEqual([
      ['Dallas'],
      expect.stringMatching(`^weatherStale: .*${words}`),
    ]);
  });

  it('gives up on an answer that never ends, and on pages that never do', async () => {
    const stalled = await polling((_, response) => response.write('{'), { timeoutMs: 200 });
    const endless = await polling((count) => alerts([dallas], `?cursor=${count}`), { pages: 3 });
    await Promise.all([stalled.poll(), endless.poll()]);
    expect([await stalled.trouble(), await endless.trouble()]).toEqual([
      expect.stringContaining('did not answer'),
      expect.stringContaining('over 3 pages'),
    ]);
  });

  it('waits as long as it is asked to, and an outage is no problem for six hours', async () => {
    const answer = (count, response) =>
      count === 1 ? alerts([dallas]) : response.writeHead(429, { 'Retry-After': '3600' }).end();
    const { book, asked, poll, counties, trouble } = await polling(answer, { everyMs: 0, firstWaitMs: 0 });
    for (let times = 0; times < 4; times++) await poll();
    expect([asked.length, await counties(), await trouble()]).toEqual([2, ['Dallas'], '']);
    book.at('2026-03-03T08:00');
    expect(await trouble()).toContain('It answered 429');
  });
});

it('polls as a service, stops while an answer is stalled, and is missed until it is retired', async () => {
  const cwd = folderWith();
  const { url, asked } = await standIn((count) => (count === 1 ? alerts([dallas], '?cursor=1') : null));
  const service = txset(cwd, `serve --port 0 --weather ${url}`);
  onTestFinished(() => service.child.kill('SIGKILL'));
  await vi.waitUntil(() => asked.length === 2, 60_000);
  service.child.kill();

  expect((await service).status).toBe(0);
  expect(await txsetJson(cwd, 'moratoriums --on 2026-03-05')).toMatchObject([
    { county: 'Dallas', to: '2026-03-05', source: 'alert' },
  ]);
  expect((await txsetJson(cwd, 'status')).problems).toMatchObject([{ code: 'weatherStale' }]);
  expect((await txsetJson(cwd, 'status --retire-loop')).healthy).toBe(true);
});

it('takes a notice from standard input, and names the line of a county that it cannot place', async () => {
  const input = notice([
    ['Haris', '3/3/2026', '3/5/2026'],
    ['Austin', '3/3/2026', '3/5/2026'],
  ]);
  expect(await txset(folderWith(), 'weather -', { input })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('in 1 county'),
    stderr: expect.stringMatching(/standard input: Line 3: "Haris" .* "Harris"/),
  });
});
