import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { checkOptions } from '../../book/arguments.js';
import { createOrderBook } from '../../book/create-order-book.js';
import { TxsetError } from '../../book/errors.js';
import { packageVersion } from '../../files/package.js';
import { memoryStore } from '../../stores/memory.js';
import { authorOf, callerOf, checkRole, type Access } from '../access/tokens.js';
import { streamed, type Producer } from '../http/streamed.js';
import { Refusal } from '../refusal.js';
import type { Service } from '../service.js';
import { jsonOf, uploadOf } from './bodies.js';
import { exportLimiter } from './exports.js';
import { keyedCallOf } from './idempotency.js';
import { describeApi } from './openapi.js';
import { apiBase, typedQuery, type Call, type Route } from './route.js';
import { routes } from './routes.js';

export function apiApp(service: Service): Hono<Access> {
  const app = new Hono<Access>();
  let description: unknown;
  const limited = exportLimiter();
  // It holds nothing of the book, and a code generator has no token.
  app.get('/openapi.json', (context) => context.json((description ??= describeApi(packageVersion()))));
  app.use(async (context, next) => (context.set('caller', callerOf(context, service.tokens)), next()));

  async function answer(one: Route, context: Context<Access>): Promise<Response> {
    const caller = context.get('caller');
    checkRole(caller, one.role);
    const schema = one.query ?? z.strictObject({});
    const given = typedQuery(schema, new URL(context.req.url).searchParams);
    checkOptions(given, schema, 'query');
    const params = context.req.param();
    if (one.params) checkOptions(typedQuery(one.params, new URLSearchParams(params)), one.params, 'path');
    const body = one.body && (await jsonOf(context));
    if (one.body) checkOptions(body, one.envelope ?? one.body, 'body');
    const key = one.takesKey ? keyedCallOf(context, [one.name, params, body]) : undefined;

    const found = await service.book(one.method === 'post' ? 'create' : undefined);
    // A book that has yet to be written is empty, but it is neither healthy nor fit to export.
    if (!found && ['status', 'export'].includes(one.name)) {
      throw new TxsetError('storeMissing', 'The book does not exist. Check --db.');
    }
    const book = found ?? createOrderBook({ store: memoryStore() });
    const { by, ...query } = given;
    const call = {
      book,
      caller,
      params,
      query,
      body,
      key,
      by: authorOf(caller, by as string | undefined),
      upload: uploadOf(context, one.uploadBytes),
    };
    const result = await one.run(call as unknown as Call<never, never>);
    if (result === null) {
      throw new Refusal(
        404,
        'Not found',
        'The book has no such order or premise. Check it, or ingest its files.',
      );
    }
    if (one.answer === 'lines') {
      const headers = { 'Content-Type': 'application/jsonl' };
      return streamed(context, headers, limited(result as Producer), service.onFault);
    }
    return context.json(result, one.refusals?.find(({ applies }) => applies(result))?.status ?? 200);
  }

  for (const one of routes) app[one.method](one.path, (context) => answer(one, context));
  for (const { path, method } of routes) {
    app.all(path, (context) => {
      context.header('Allow', method.toUpperCase());
      throw new Refusal(405, 'Wrong method', `This route takes ${method.toUpperCase()}.`);
    });
  }
  return app.all('*', () => {
    throw new Refusal(404, 'No such route', `There is no such route. ${apiBase}/openapi.json lists them.`);
  });
}
