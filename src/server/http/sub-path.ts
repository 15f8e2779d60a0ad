import type { Context, MiddlewareHandler } from 'hono';

/** The way from this page to the console's root, wherever a proxy has put that. It ends in a slash. */
function rootOf({ req }: Context): string {
  const prefix = req.header('X-Forwarded-Prefix')?.replace(/\/$/, '') ?? '';
  // Only this can tell /txset from /txset/, which a browser resolves differently.
  if (/^(\/[\w.~%-]+)+$/.test(prefix)) return `${prefix}/`;
  return '../'.repeat(new URL(req.url).pathname.split('/').length - 2) || './';
}

/** Text cannot match, since its quotes are escaped. */
const addressFromRoot = /(\s(?:href|src|action)=")\//g;

/** Pages and redirects write their addresses from the root, and this keeps them all under a proxy's sub-path. */
export const underSubPath: MiddlewareHandler = async (context, next) => {
  await next();
  const { headers, status } = context.res;
  const location = headers.get('Location');
  if (location?.startsWith('/')) context.header('Location', rootOf(context) + location.slice(1));
  if (!headers.get('Content-Type')?.startsWith('text/html')) return;
  const page = (await context.res.text()).replace(addressFromRoot, `$1${rootOf(context)}`);
  context.res = new Response(page, { status, headers });
};
