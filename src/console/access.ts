import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { isAddress, isLoopback } from './host-names.js';
import { signInPage } from './pages/sign-in.js';
import { layout } from './views/layout.js';
import { fieldOf, localPath, Refusal } from './visit.js';

const policy = [
  "default-src 'none'",
  "style-src 'self'",
  "script-src 'self'",
  "img-src 'self'",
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

/** Another site can point a name of its own at this computer, but it cannot do that with an address. */
export function knownHostsOnly(names: readonly string[], anyAddress: boolean): MiddlewareHandler {
  const known = new Set(names.map((name) => name.toLowerCase()));
  return async (context, next) => {
    const host = (context.req.header('Host') ?? '').toLowerCase().replace(/:\d+$/, '');
    if (isLoopback(host) || known.has(host) || (anyAddress && isAddress(host))) return next();
    const remedy = 'Use the address that "txset serve" printed, or start it with --allow-host.';
    return context.text(`The console does not answer to this name. ${remedy}\n`, 403);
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

const cookieName = 'txset';
const digest = (secret: string): string => createHmac('sha256', secret).update(cookieName).digest('hex');
/** Digests have one length, so the time taken shows nothing of the secret. */
const matches = (given: string | undefined, secret: string): boolean =>
  given !== undefined && timingSafeEqual(Buffer.from(digest(given)), Buffer.from(digest(secret)));

export function tokenHoldersOnly(token: string): MiddlewareHandler {
  const pass = digest(token);
  return async (context, next) => {
    const { req } = context;
    const url = new URL(req.url);
    const isSigningIn = req.method === 'POST' && url.pathname === '/sign-in';
    let back = req.method === 'GET' ? url.pathname + url.search : '/';
    if (isSigningIn) {
      back = localPath(await fieldOf(context, 'back'));
      if (matches((await fieldOf(context, 'token')).trim(), token)) {
        const secure = req.header('X-Forwarded-Proto') === 'https';
        // Lax, so that a link to an order works from a ticket or a CRM.
        setCookie(context, cookieName, pass, { httpOnly: true, sameSite: 'Lax', secure });
        return context.redirect(back, 303);
      }
    } else {
      const bearer = /^Bearer +(.+)$/i.exec(req.header('Authorization') ?? '')?.[1];
      if (matches(bearer, token) || matches(getCookie(context, cookieName), pass)) return next();
    }
    context.header('WWW-Authenticate', 'Bearer');
    return context.html(layout(signInPage(back, isSigningIn), null), 401);
  };
}
