import type { Context, MiddlewareHandler } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { Sessions } from '../access/sessions.js';
import { bearerOf, isSameSecret, localCaller, type Access } from '../access/tokens.js';
import type { Service } from '../service.js';
import { formOf } from './form.js';
import { signInPage, unsentPage, type Asking } from './pages/sign-in.js';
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

/** Lets in a token's holder, who gives it once and then has a session. */
export function signedInOnly(service: Service): MiddlewareHandler<Access> {
  const [{ tokens }, sessions] = [service, new Sessions(service)];
  const askForToken = (context: Context, asking: Asking): Response | Promise<Response> => {
    context.header('WWW-Authenticate', 'Bearer');
    return context.html(layout(signInPage(asking), null), 401);
  };

  async function signIn(context: Context): Promise<Response> {
    const form = await formOf(context);
    const asking = { back: localPath(form.get('back') ?? ''), unsent: form.get('unsent') };
    const token = tokens.find((one) => isSameSecret(form.get('token')?.trim(), one.token));
    if (!token) return askForToken(context, { ...asking, hasFailed: true });
    await sessions.end(getCookie(context, cookieName));
    // Lax, so that a link to an order works from a ticket or a CRM.
    setCookie(context, cookieName, await sessions.begin(token), {
      ...scope,
      httpOnly: true,
      sameSite: 'Lax',
      secure: isOverTls(context),
    });
    // It is not sent by itself, since whoever signed in may not be who typed it.
    return asking.unsent === null
      ? context.redirect(asking.back, 303)
      : context.html(layout(unsentPage(asking), null));
  }

  return async (context, next) => {
    if (tokens.length === 0) return (context.set('caller', localCaller), next());
    const [{ pathname, search }, isPost] = [new URL(context.req.url), context.req.method === 'POST'];
    if (isPost && pathname === '/sign-in') return signIn(context);
    if (isPost && pathname === '/sign-out') {
      await sessions.end(getCookie(context, cookieName));
      deleteCookie(context, cookieName, scope);
      return context.redirect('/', 303);
    }
    const caller = bearerOf(context, tokens) ?? (await sessions.holderOf(getCookie(context, cookieName)));
    if (caller) return (context.set('caller', caller), next());
    return askForToken(context, {
      back: localPath(pathname + search),
      unsent: isPost ? (await formOf(context)).toString() : null,
    });
  };
}
