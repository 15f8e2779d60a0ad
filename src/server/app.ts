import { Hono } from 'hono';
import { routePath } from 'hono/route';
import { isForPrograms, knownHostsOnly, ownPostsOnly, protectiveHeaders } from './access/guards.js';
import type { Access } from './access/tokens.js';
import { apiApp } from './api/app.js';
import { apiBase } from './api/route.js';
import { consoleApp } from './console/app.js';
import { layout, refusalPage } from './console/views/layout.js';
import { healthApp } from './health/app.js';
import { underSubPath } from './http/sub-path.js';
import { refusalFor } from './refusal.js';
import type { Service } from './service.js';

/** The console, the API and the health checks, behind the same guards. */
export function createApp(service: Service): Hono<Access> {
  const { log, tokens, hostNames, onFault } = service;
  const app = new Hono<Access>();
  app.use(async (context, next) => {
    await next();
    const [{ method }, { status }] = [context.req, context.res];
    // The route's pattern, since the path itself may name a premise.
    const details = { method, route: routePath(context), status, caller: context.get('caller')?.name };
    if (!['GET', 'HEAD'].includes(method) || [401, 403].includes(status)) {
      log?.(status < 400 ? 'info' : 'warning', 'request', details);
    }
  });
  app.use(protectiveHeaders, underSubPath, knownHostsOnly(hostNames, tokens.length > 0), ownPostsOnly);
  app.route('/', healthApp(service));
  app.route(apiBase, apiApp(service));
  app.route('/', consoleApp(service));
  app.onError((error, context) => {
    const refusal = refusalFor(error, onFault);
    const { status, code, message } = refusal;
    return isForPrograms(context)
      ? context.json({ code, message }, status)
      : context.html(layout(refusalPage(refusal), null), status);
  });
  return app;
}
