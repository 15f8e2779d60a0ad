import type { Context, MiddlewareHandler } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { bearerOf, digestOf, isSameSecret, localCaller, type Access, type Token } from '../access/tokens.js';
import { formOf } from './form.js';
import { signInPage } from './pages/sign-in.js';
import { layout } from './views/layout.js';
import { localPath } from './visit.js';

const cookieName = 'txset';
/** With no path, a browser keeps the cookie to the folder of `sign-in`, which is a proxy's sub-path if there is one. */
const scope = { path: undefined };

/** Each proxy adds to these headers, and the first is the one that the browser spoke to. */
function isOverTls({ req }: Context): boolean {
  const first = (name: string): string => req.header(name)?.split(',')[0]?.trim() ?? '';
  return /^https$/i.test(first('X-Forwarded-Proto')) || /(^|;)\s*proto="?https\b/i.test(first('Forwarded'));
}

/** Lets in a token's holder, who gives it once and then has a cookie. */
export function signedInOnly(tokens: readonly Token[]): MiddlewareHandler<Access> {
  return async (context, next) => {
    const { req } = context;
    const url = new URL(req.url);
    const posted = tokens.length > 0 && req.method === 'POST' ? url.pathname : null;
    let back = req.method === 'GET' ? url.pathname + url.search : '/';
    if (posted === '/sign-out') {
      deleteCookie(context, cookieName, scope);
      return context.redirect('/', 303);
    }
    if (posted === '/sign-in') {
      const form = await formOf(context);
      back = localPath(form.get('back') ?? '');
      const given = (form.get('token') ?? '').trim();
      if (tokens.some(({ token }) => isSameSecret(given, token))) {
        const secure = isOverTls(context);
        // Lax, so that a link to an order works from a ticket or a CRM.
        setCookie(context, cookieName, digestOf(given), {
          ...scope,
          httpOnly: true,
          sameSite: 'Lax',
          secure,
        });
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
