import { createHash } from 'node:crypto';
import type { Context } from 'hono';
import * as z from 'zod';
import { keyedCall, type KeyedCall } from '../../book/keyed-call.js';
import type { SubmitOptions } from '../../rules/requests/types.js';
import { Refusal } from '../refusal.js';

export const keyHeaderName = 'Idempotency-Key';

/** A request's key may have 200 characters, and this leaves room for its position. */
const longestKey = 180;

export const keyHeader = z.object({
  [keyHeaderName]: z
    .string()
    .describe(`Makes a retry safe. Up to ${longestKey} ASCII characters, quoted or bare.`)
    .optional(),
});

function readKey(header: string): string {
  const quoted = /^"((?:[^"\\]|\\["\\])*)"$/.exec(header)?.[1]?.replace(/\\(.)/g, '$1');
  const key = (header.startsWith('"') ? (quoted ?? '') : header).trim();
  if (/^[ -~]+$/.test(key) && key.length <= longestKey) return key;
  throw new Refusal(
    400,
    'Bad header',
    `${keyHeaderName}: must be one key of 1 to ${longestKey} ASCII characters, quoted or bare. A UUID will do.`,
  );
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A retry may write the same fields in another order, or an empty body in place of none. */
function canonical(_name: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  const fields = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return fields.length > 0 ? Object.fromEntries(fields) : null;
}

/** @param asked - All that makes this post differ from another. */
export function keyedCallOf({ req }: Context, asked: unknown): KeyedCall | undefined {
  const header = req.header(keyHeaderName);
  if (header === undefined) return undefined;
  const digest = createHash('sha256').update(JSON.stringify(asked, canonical)).digest('base64url');
  return { key: readKey(header), digest };
}

/** Gives a request its key from the header, unless it has one of its own. */
export function withKey<Request>(request: Request, call: KeyedCall | undefined, position?: number): Request {
  if (!call || !isRecord(request)) return request;
  const own = request.idempotencyKey;
  if (typeof own === 'string' ? own.trim() !== '' : own !== undefined) return request;
  return { ...request, idempotencyKey: position === undefined ? call.key : `${call.key} [${position}]` };
}

export const keyed = (options: SubmitOptions, call: KeyedCall | undefined): SubmitOptions => ({
  ...options,
  ...(call && { [keyedCall]: call }),
});
