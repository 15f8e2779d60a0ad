import { expect, it } from 'vitest';
import { complete, defaults, dnp, rnp } from '../../../src/testing/builders.js';
import { consoleWith } from './support.js';

const off = [dnp('D1'), complete('D1', '2026-03-03T09:00')];
const other = { esiId: '10443720000000002' };

it("shows a TDSP's deadline on the home page and the premise's, before it is missed", async () => {
  const site = await consoleWith([
    ...off,
    rnp('R1', 'D1', { date: '2026-03-06', time: '07:30:00', priority: '05' }),
  ]);
  expect((await site.get('/')).words).toMatch(
    /What falls due next\? . Fri 2026-03-06 08:30 \d+ Oncor: Work the reconnect 30 min left/,
  );
  expect((await site.get(`/premises/${defaults.esiId}`)).words).toMatch(
    /should be back by Fri 2026-03-06 08:30\..*Why Disconnected for non-payment/,
  );
});

it('leads from a figure of the scorecard to its rows, and has the same figures in its CSV', async () => {
  const site = await consoleWith([...off, dnp('D2', other)]);
  const { html, words } = await site.get('/scorecard');
  expect(words).toContain('Oncor 1 1 0 0 0 0 1 d 1 h 1 d 1 h');
  const [link] = html.match(/\/deadlines\?[^"]*outcome=missed/);
  expect((await site.get(link.replaceAll('&amp;', '&'))).words.match(/\bD\d\b/g)).toEqual(['D2']);
  expect((await site.get('/scorecard?format=csv')).html).toContain(
    'workDisconnect,tdsp,Oncor,1,1,0,1500,1500,0,0,0,0,2026-02-05,2026-03-06',
  );
});

it.each([
  '/orders?staus=pending',
  '/?knd=stranded',
  '/scorecard?tdsp=Encor',
  '/scorecard?to=soon',
  '/deadlines?outcome=late',
])('refuses %s, since the page would look filtered', async (path) =>
  expect((await (await consoleWith(off)).get(path)).status).toBe(400),
);
