import { text } from 'node:stream/consumers';
import type { Context } from 'hono';
import { bodyOf } from '../http/body.js';
import { largestPost, pasteTooLarge } from './pages/explain.js';

/** The console's forms are all URL-encoded, and anything else reads as empty. It can be read only once. */
export const formOf = async (context: Context): Promise<URLSearchParams> =>
  new URLSearchParams(
    context.req.method === 'POST' ? await text(bodyOf(context, largestPost, pasteTooLarge)) : '',
  );
