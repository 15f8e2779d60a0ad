import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { checkOptions } from '../../book/arguments.js';
import { createOrderBook } from '../../book/create-order-book.js';
import { TxsetError } from '../../book/errors.js';
import { decodeText } from '../../edi/x12/byte-decoder.js';
import { packageVersion } from '../../files/package.js';
import type { NoteResult } from '../../rules/facts/decisions.js';
import { memoryStore } from '../../stores/memory.js';
import { authorOf, callerOf, checkRole, type Access } from '../access/tokens.js';
import { Refusal } from '../refusal.js';
import type { Service } from '../service.js';
import { describeApi } from './openapi.js';
import { apiBase, limits, typedQuery, type Call, type Route } from './route.js';
import { routes } from './routes.js';

/** The body as it comes, for as long as it is within a limit. */
async function* bodyOf({ req }: Context, mostBytes: number): AsyncGenerator<Uint8Array> {
  const tooLarge = (): Refusal =>
    new Refusal(413, 'Too large', `The body is over the limit of ${mostBytes} bytes. Send it in parts.`);
  if (Number(req.header('Content-Length')) > mostBytes) throw tooLarge();
  const reader = (req.raw.body as ReadableStream<Uint8Array> | null)?.getReader();
  const brokenOff = (): never => {
    throw new Refusal(400, 'Cut short', 'The upload was broken off. Send it again; repeats do no harm.');
  };
  for (let size = 0, next; (next = await reader?.read().catch(brokenOff)) && !next.done; yield next.value) {
    if ((size += next.value.length) > mostBytes) throw tooLarge();
  }
}

async function jsonOf(context: Context): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of bodyOf(context, limits.jsonBytes)) chunks.push(chunk);
  const text = decodeText(Buffer.concat(chunks));
  try {
    return text.trim() === '' ? undefined : JSON.parse(text);
  } catch {
    throw new Refusal(
      400,
      'Bad body',
      'The body is not valid JSON. Look for a missing or extra comma or quote.',
    );
  }
}

/** Starts the answer only once there is some of it, so that a fault before then gets its status. */
function streamed(
  context: Context,
  produce: (write: (text: string) => unknown) => Promise<unknown>,
): Promise<Response> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const writer = writable.getWriter();
  return new Promise((start, fail) => {
    let response: Response | undefined;
    const write = (text: string): Promise<void> => {
      start((response ??= context.body(readable, 200, { 'Content-Type': 'application/jsonl' })));
      return writer.write(Buffer.from(text));
    };
    produce(write)
      .then(() => writer.close())
      .catch((error: Error) => (fail(error), writer.abort(error)));
  });
}

function statusOfAnswer(answer: unknown): 200 | 404 | 422 {
  const { outcome, problems } = answer as Partial<NoteResult>;
  if (outcome !== 'refused') return 200;
  return problems?.some(({ code }) => code === 'notFound') ? 404 : 422;
}

export function apiApp(service: Service): Hono<Access> {
  const app = new Hono<Access>();
  let description: unknown;
  // It holds nothing of the book, and a code generator has no token.
  app.get('/openapi.json', (context) => context.json((description ??= describeApi(packageVersion()))));
  app.use(async (context, next) => (context.set('caller', callerOf(context, service.tokens)), next()));

  async function answer(one: Route, context: Context<Access>): Promise<Response> {
    const caller = context.get('caller');
    checkRole(caller, one.role);
    const schema = one.query ?? z.strictObject({});
    const given = typedQuery(schema, new URL(context.req.url).searchParams);
    checkOptions(given, schema, 'query');
    const body = one.body && (await jsonOf(context));
    if (one.body) checkOptions(body, one.envelope ?? one.body, 'body');

    const found = await service.book(one.method === 'post' ? 'write' : undefined);
    // A book that has yet to be written is empty, but it is neither healthy nor fit to export.
    if (!found && ['status', 'export'].includes(one.name)) {
      throw new TxsetError('storeMissing', 'The book does not exist. Check --db.');
    }
    const book = found ?? createOrderBook({ store: memoryStore() });
    const { by, ...query } = given;
    const call = {
      book,
      caller,
      params: context.req.param(),
      query,
      body,
      by: authorOf(caller, by as string | undefined),
      upload: bodyOf(context, limits.uploadBytes),
    };
    const result = await one.run(call as unknown as Call<never, never>);
    if (result === null) {
      throw new Refusal(
        404,
        'Not found',
        'The book has no such order or premise. Check it, or ingest its files.',
      );
    }
    if (one.answer === 'lines') return streamed(context, result as Parameters<typeof streamed>[1]);
    return context.json(result, statusOfAnswer(result));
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
