import type { Context, MiddlewareHandler } from 'hono';
import { Refusal } from '../refusal.js';
import { isAddress, isLoopback } from './host-names.js';

const policy = [
  "default-src 'none'",
  "style-src 'self'",
  "script-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
];

export const protectiveHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  context.header('Content-Security-Policy', policy.join('; '));
  context.header('Cache-Control', 'no-store');
  context.header('X-Content-Type-Options', 'nosniff');
  context.header('Cross-Origin-Resource-Policy', 'same-origin');
  // With `no-referrer`, browsers would hide the Origin of our own forms too.
  context.header('Referrer-Policy', 'same-origin');
};

export const isForPrograms = ({ req }: Context): boolean => /^\/(api\/|health$|metrics$)/.test(req.path);

/** Another site can point a name of its own at this computer, but it cannot do that with an address. */
export function knownHostsOnly(names: readonly string[], anyAddress: boolean): MiddlewareHandler {
  const known = new Set(names.map((name) => name.toLowerCase()));
  return async (context, next) => {
    const host = (context.req.header('Host') ?? '').toLowerCase().replace(/:\d+$/, '');
    if (isLoopback(host) || known.has(host) || (anyAddress && isAddress(host))) return next();
    const remedy = 'Use the address that "txset serve" printed, or start it with --allow-host.';
    const message = `The console does not answer to this name. ${remedy}`;
    return isForPrograms(context)
      ? context.json({ code: 'forbidden', message }, 403)
      : context.text(`${message}\n`, 403);
  };
}

/** A browser sends one of these headers with every post. A script sends neither, and has no cookie to abuse. */
function isCrossSite({ req }: Context): boolean {
  const [site, origin] = [req.header('Sec-Fetch-Site'), req.header('Origin')];
  if (site !== undefined) return site !== 'same-origin';
  return origin !== undefined && origin.replace(/^https?:\/\//, '') !== req.header('Host');
}

export const ownPostsOnly: MiddlewareHandler = (context, next) => {
  if (['GET', 'HEAD'].includes(context.req.method) || !isCrossSite(context)) return next();
  throw new Refusal(403, 'That form came from another site', "Nothing was changed. Use the console's own.");
};
