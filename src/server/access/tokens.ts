import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Context } from 'hono';
import { Refusal } from '../refusal.js';

/** Each may do all that the one before it may. */
export const roles = ['read', 'operate', 'send'] as const;

export type Role = (typeof roles)[number];

export interface Caller {
  name: string;
  role: Role;
}

export interface Token extends Caller {
  token: string;
}

/** What the routes know of a request, once it has been let in. */
export interface Access {
  Variables: { caller: Caller };
}

/** With no tokens, the server is on loopback, and anyone there is this. So no one can disconnect. */
export const localCaller: Caller = { name: 'local', role: 'operate' };

export const may = ({ role }: Caller, needed: Role): boolean => roles.indexOf(role) >= roles.indexOf(needed);

export function checkRole(caller: Caller, needed: Role): void {
  if (may(caller, needed)) return;
  const message = `This needs a token with the role ${needed}, and yours is ${caller.role}. Nothing was changed.`;
  throw new Refusal(403, 'Your token may not do that', message);
}

/** A name that the caller gives is kept beside the token's, which cannot be made up. */
export const authorOf = ({ name }: Caller, by: string | undefined): string =>
  by?.trim() ? `${by.trim().slice(0, 120)} (${name})` : name;

const digestOf = (secret: string): string => createHmac('sha256', secret).update('txset').digest('hex');

/** Digests have one length, so the time taken shows nothing of the secret. */
export const isSameSecret = (given: string | undefined, secret: string): boolean =>
  given !== undefined && timingSafeEqual(Buffer.from(digestOf(given)), Buffer.from(digestOf(secret)));

export function bearerOf({ req }: Context, tokens: readonly Token[]): Token | undefined {
  const given = /^Bearer +(.+)$/i.exec(req.header('Authorization') ?? '')?.[1];
  return tokens.find(({ token }) => isSameSecret(given, token));
}

/** @throws Refusal unless the request has a token, or needs none. */
export function callerOf(context: Context, tokens: readonly Token[]): Caller {
  const caller = tokens.length === 0 ? localCaller : bearerOf(context, tokens);
  if (caller) return caller;
  context.header('WWW-Authenticate', 'Bearer');
  throw new Refusal(401, 'A token is needed', 'Send a known token, as "Authorization: Bearer <token>".');
}
