import type { MiddlewareHandler } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { bearerOf, digestOf, isSameSecret, localCaller, type Access, type Token } from '../access/tokens.js';
import { signInPage } from './pages/sign-in.js';
import { layout } from './views/layout.js';
import { formOf, localPath } from './visit.js';

const cookieName = 'txset';

/** Lets in a token's holder, who gives it once and then has a cookie. */
export function signedInOnly(tokens: readonly Token[]): MiddlewareHandler<Access> {
  return async (context, next) => {
    const { req } = context;
    const url = new URL(req.url);
    const posted = tokens.length > 0 && req.method === 'POST' ? url.pathname : null;
    let back = req.method === 'GET' ? url.pathname + url.search : '/';
    if (posted === '/sign-out') {
      deleteCookie(context, cookieName);
      return context.redirect('/', 303);
    }
    if (posted === '/sign-in') {
      const form = await formOf(context);
      back = localPath(form.get('back') ?? '');
      const given = (form.get('token') ?? '').trim();
      if (tokens.some(({ token }) => isSameSecret(given, token))) {
        const secure = req.header('X-Forwarded-Proto') === 'https';
        // Lax, so that a link to an order works from a ticket or a CRM.
        setCookie(context, cookieName, digestOf(given), { httpOnly: true, sameSite: 'Lax', secure });
        return context.redirect(back, 303);
      }
    } else {
      const pass = getCookie(context, cookieName);
      const caller =
        tokens.length === 0
          ? localCaller
          : (bearerOf(context, tokens) ?? tokens.find(({ token }) => isSameSecret(pass, digestOf(token))));
      if (caller) return (context.set('caller', caller), next());
    }
    context.header('WWW-Authenticate', 'Bearer');
    return context.html(layout(signInPage(back, posted === '/sign-in'), null), 401);
  };
}
