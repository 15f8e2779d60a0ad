import { Hono, type Context, type Handler } from 'hono';
import { Market } from '../../market/market.js';
import { checkRole, type Access } from '../access/tokens.js';
import { streamed } from '../http/streamed.js';
import { Refusal, refusalFor } from '../refusal.js';
import type { Service } from '../service.js';
import { closeAction } from './actions/close.js';
import { newsFor } from './actions/news.js';
import { reconnectAction } from './actions/reconnect.js';
import { recordAction } from './actions/record.js';
import { Replays } from './actions/replays.js';
import { resolveAction } from './actions/resolve.js';
import { retractAction, retractElsewhere } from './actions/retract.js';
import { assets } from './assets/index.js';
import { formOf } from './form.js';
import { listPages } from './lists/lists.js';
import { explainPage, explainPaste } from './pages/explain.js';
import { homePage } from './pages/home.js';
import { orderPage } from './pages/order.js';
import { playgroundPage } from './pages/playground.js';
import { premisePage } from './pages/premise.js';
import { resolvedPage } from './pages/resolved.js';
import { runbookPage } from './pages/runbook.js';
import { scenarioPage, scenariosPage } from './pages/scenarios.js';
import { scorecardPage } from './pages/scorecard.js';
import { searchPage } from './pages/search.js';
import { storyPage } from './pages/story.js';
import { weatherAction, weatherPage } from './pages/weather.js';
import { signedInOnly } from './session.js';
import { layout, refusalPage } from './views/layout.js';
import type { Page, Reply, Visit } from './visit.js';

type Answer = (visit: Visit, form: URLSearchParams) => Reply | Promise<Reply>;

export function consoleApp(service: Service): Hono<Access> {
  const { book, isDemo = false } = service;
  const market = new Market(service.settings);
  const visitOf = (context: Context<Access>, form?: URLSearchParams): Visit => ({
    url: new URL(context.req.url),
    now: +service.now(),
    market,
    caller: context.get('caller'),
    isDemo,
    book,
    param: (name) => context.req.param(name) ?? context.req.query(name)?.trim() ?? '',
    isPost: context.req.method === 'POST',
    field: (name) => form?.get(name) ?? '',
  });
  // A fault may come before the visitor has signed in.
  const show = (context: Context<Access>, page: Page): Response | Promise<Response> =>
    context.html(layout(page, context.get('caller') ? visitOf(context) : null), page.status);
  const route =
    (answer: Answer): Handler<Access> =>
    async (context) => {
      const form = await formOf(context);
      const visit = visitOf(context, form);
      const reply = await (async () => answer(visit, form))().catch((error: unknown) =>
        refusalPage(refusalFor(error, service.onFault), form),
      );
      if ('redirect' in reply) return context.redirect(reply.redirect, 303);
      if ('body' in reply) {
        return show(context, { ...reply, news: reply.status ? null : await newsFor(visit) });
      }
      const headers = {
        'Content-Type': 'text/csv; charset=utf-8',
        'Content-Disposition': `attachment; filename="${reply.fileName}"`,
      };
      return streamed(context, headers, reply.csv, service.onFault);
    };
  const replays = new Replays();
  const action =
    (answer: Answer): Handler<Access> =>
    async (context, next) => {
      const caller = context.get('caller');
      checkRole(caller, 'operate');
      return route((visit, form) => {
        const post = [caller.name, context.req.path, form.toString()].join(' ');
        return visit.field('once')
          ? replays.once(post, async () => answer(visit, form))
          : answer(visit, form);
      })(context, next) as Promise<Response>;
    };

  const app = new Hono<Access>();
  // The sign-in page needs these too.
  for (const [path, { type, text }] of Object.entries(assets)) {
    app.get(path, (context) => context.body(text, 200, { 'Content-Type': `${type}; charset=utf-8` }));
  }
  app.use(signedInOnly(service));

  app.get('/', route(homePage));
  for (const [name, page] of Object.entries(listPages)) app.get(`/${name}`, route(page));
  app.get('/scorecard', route(scorecardPage));
  app.get('/search', route(searchPage));
  app.get('/orders/:reference', route(orderPage));
  app.get('/premises/:esiId', route(premisePage));
  app.get('/premises/:esiId/story', route(storyPage));
  app.get('/weather', route(weatherPage));
  app.get('/resolved', route(resolvedPage));
  app.get('/runbook', route(runbookPage));
  app.get('/playground', route(playgroundPage));
  app.get('/scenarios', route(scenariosPage));
  app.get('/scenarios/:name', route(scenarioPage));
  app.get('/explain', route(explainPage));
  app.post('/explain', route(explainPaste));

  app.post('/resolve', action(resolveAction));
  app.post('/weather', action(weatherAction));
  app.post('/retract', action(retractElsewhere));
  app.post('/premises/:esiId/retract', action(retractAction));
  app.on(['GET', 'POST'], '/close', action(closeAction));
  app.on(['GET', 'POST'], '/premises/:esiId/reconnect', action(reconnectAction));
  app.on(['GET', 'POST'], '/premises/:esiId/record', action(recordAction));

  app.all('*', () => Promise.reject(new Refusal(404, 'There is no such page', 'Check the address.')));
  app.onError((error, context) => show(context, refusalPage(refusalFor(error, service.onFault))));
  return app;
}
