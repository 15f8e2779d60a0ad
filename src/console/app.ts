import { Hono, type Context, type Handler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { TxsetError } from '../book/errors.js';
import type { OrderBook } from '../book/order-book.js';
import { Market } from '../market/market.js';
import type { Settings } from '../rules/settings.js';
import { knownHostsOnly, ownPostsOnly, protectiveHeaders, tokenHoldersOnly } from './access.js';
import { assets } from './assets/index.js';
import { exceptionsPage, resolveException } from './pages/exceptions.js';
import { explainPage, explainPaste, largestPost, pasteTooLarge } from './pages/explain.js';
import { orderPage } from './pages/order.js';
import { playgroundPage } from './pages/playground.js';
import { premisePage } from './pages/premise.js';
import { scenarioPage, scenariosPage } from './pages/scenarios.js';
import { searchPage } from './pages/search.js';
import { layout, refusalPage } from './views/layout.js';
import { fieldOf, Refusal, type Page, type Reply, type Visit } from './visit.js';

export interface ConsoleOptions {
  /** Gives null until the database file exists. */
  book: () => Promise<OrderBook | null>;
  settings: Settings;
  now: () => Date;
  /** The names that it answers to, besides loopback's. */
  hostNames: readonly string[];
  token?: string;
  /** Hears what went wrong, in more detail than a visitor is shown. */
  onFault: (message: string) => void;
}

function refusalFor(error: Error, { onFault }: ConsoleOptions): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof TxsetError) {
    onFault(error.message);
    return new Refusal(503, 'The store cannot be used', error.message);
  }
  onFault(`The console failed in a way that it should not. Please report this:\n${error.stack}`);
  return new Refusal(500, 'This page failed', 'The terminal that runs "txset serve" has the details.');
}

export function createApp(options: ConsoleOptions): Hono {
  const { book, token } = options;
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

  const app = new Hono();
  app.use(protectiveHeaders, knownHostsOnly(options.hostNames, token !== undefined), ownPostsOnly);
  app.use(bodyLimit({ maxSize: largestPost, onError: () => Promise.reject(pasteTooLarge()) }));
  // The sign-in page needs these too.
  for (const [path, { type, text }] of Object.entries(assets)) {
    app.get(path, (context) => context.body(text, 200, { 'Content-Type': `${type}; charset=utf-8` }));
  }
  if (token !== undefined) app.use(tokenHoldersOnly(token));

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

  app.notFound((context) =>
    show(context, refusalPage(new Refusal(404, 'There is no such page', 'Check the address.'))),
  );
  app.onError((error, context) => show(context, refusalPage(refusalFor(error, options))));
  return app;
}
