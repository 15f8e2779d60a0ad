import * as z from 'zod';
import type { KeyedCall } from '../../book/keyed-call.js';
import type { OrderBook } from '../../book/order-book.js';
import type { Caller, Role } from '../access/tokens.js';
import { Refusal } from '../refusal.js';
import type { RefusedAnswer } from './refused-answers.js';

export const apiBase = '/api/v1';

export const limits = { jsonBytes: 5_000_000, items: 5000, uploadBytes: 2_000_000_000 } as const;

/** What a route is handed, once its query and body have passed its schemas. */
export interface Call<Query, Body> {
  book: OrderBook;
  caller: Caller;
  /** The parts of the path. */
  params: Record<string, string>;
  query: Query;
  body: Body;
  /** From the header `Idempotency-Key`. */
  key: KeyedCall | undefined;
  /** For the audit trail. */
  by: string;
  upload: AsyncIterable<Uint8Array>;
}

/** One route. The server and its OpenAPI description are both made from these. */
export interface Route<Query = never, Body = never> {
  name: string;
  method: 'get' | 'post';
  /** With `:name` for each parameter. */
  path: string;
  role: Role;
  summary: string;
  /** The parts of the path, unless they are any text. */
  params?: z.ZodObject;
  query?: z.ZodObject;
  /** What the library checks each part of the body with, so that one bad item stops no other. */
  body?: z.ZodType;
  /** What the body as a whole must be, if less than that. */
  envelope?: z.ZodType;
  /** The media type of a body that is streamed. */
  upload?: string;
  /** Its limit, if that is less than a file's. */
  uploadBytes?: number;
  /** Whether it reads the header `Idempotency-Key`. */
  takesKey?: boolean;
  answer: z.ZodType | 'lines';
  /** When the answer has another status than 200. The first that applies stands. */
  refusals?: readonly RefusedAnswer[];
  /** Null is "not found". */
  run(call: Call<Query, Body>): unknown;
}

/** Gives a route's handler its types. The book checks its arguments again. */
export const route = <Query = Record<string, never>, Body = undefined>(
  definition: Route<Query, Body>,
): Route => definition;

export const jsonSchemaOptions = { io: 'input', unrepresentable: 'any' } as const;

/** A query has only text, so what its schema says is a flag or a number is made one. */
export function typedQuery(schema: z.ZodObject, query: URLSearchParams): Record<string, unknown> {
  const typed = ([name, text]: [string, string]): [string, unknown] => {
    const field = Object.hasOwn(schema.shape, name) ? (schema.shape[name] as z.ZodType) : undefined;
    const inner = field instanceof z.ZodOptional ? field.unwrap() : field;
    if (query.getAll(name).length > 1) throw new Refusal(400, 'Bad query', `${name}: give it only once.`);
    if (inner instanceof z.ZodBoolean && /^(true|false)$/.test(text)) return [name, text === 'true'];
    return [name, inner instanceof z.ZodNumber && /^\d+$/.test(text) ? Number(text) : text];
  };
  return Object.fromEntries([...query].map(typed));
}
