import { Hono, type Context, type Handler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { Market } from '../../market/market.js';
import type { Access } from '../access/tokens.js';
import { Refusal, refusalFor } from '../refusal.js';
import type { Service } from '../service.js';
import { assets } from './assets/index.js';
import { exceptionsPage, resolveException } from './pages/exceptions.js';
import { explainPage, explainPaste, largestPost, pasteTooLarge } from './pages/explain.js';
import { orderPage } from './pages/order.js';
import { playgroundPage } from './pages/playground.js';
import { premisePage } from './pages/premise.js';
import { scenarioPage, scenariosPage } from './pages/scenarios.js';
import { searchPage } from './pages/search.js';
import { signedInOnly } from './session.js';
import { layout, refusalPage } from './views/layout.js';
import { fieldOf, type Page, type Reply, type Visit } from './visit.js';

export function consoleApp(options: Service): Hono<Access> {
  const { book, tokens } = options;
  const market = new Market(options.settings);
  const show = (context: Context, page: Page): Response | Promise<Response> =>
    context.html(layout(page, { url: new URL(context.req.url), now: +options.now() }), page.status);
  const route =
    (reply: (visit: Visit) => Reply | Promise<Reply>): Handler =>
    async (context) => {
      const answer = await reply({
        url: new URL(context.req.url),
        now: +options.now(),
        market,
        book,
        param: (name) => context.req.param(name) ?? context.req.query(name)?.trim() ?? '',
        field: (name) => fieldOf(context, name),
      });
      return 'redirect' in answer ? context.redirect(answer.redirect, 303) : show(context, answer);
    };

  const app = new Hono<Access>();
  app.use(bodyLimit({ maxSize: largestPost, onError: () => Promise.reject(pasteTooLarge()) }));
  // The sign-in page needs these too.
  for (const [path, { type, text }] of Object.entries(assets)) {
    app.get(path, (context) => context.body(text, 200, { 'Content-Type': `${type}; charset=utf-8` }));
  }
  app.use(signedInOnly(tokens));

  app.get('/', route(exceptionsPage));
  app.post('/resolve', route(resolveException));
  app.get('/search', route(searchPage));
  app.get('/orders/:reference', route(orderPage));
  app.get('/premises/:esiId', route(premisePage));
  app.get('/playground', route(playgroundPage));
  app.get('/scenarios', route(scenariosPage));
  app.get('/scenarios/:name', route(scenarioPage));
  app.get('/explain', route(explainPage));
  app.post('/explain', route(explainPaste));

  app.all('*', () => Promise.reject(new Refusal(404, 'There is no such page', 'Check the address.')));
  app.onError((error, context) => show(context, refusalPage(refusalFor(error, options.onFault))));
  return app;
}
