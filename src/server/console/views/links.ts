import { html } from 'hono/html';
import { localPath } from '../visit.js';
import type { Html } from './html.js';

/** `retailer` is needed only where several retailers have used one reference. */
export const orderPath = (reference: string, retailer?: string): string =>
  `/orders/${encodeURIComponent(reference)}${retailer ? `?retailer=${encodeURIComponent(retailer)}` : ''}`;

export const premisePath = (esiId: string): string => `/premises/${encodeURIComponent(esiId)}`;

export const orderLink = (reference: string, retailer?: string): Html =>
  html`<a class="id" href="${orderPath(reference, retailer)}">${reference}</a>`;

export const premiseLink = (esiId: string): Html =>
  html`<a class="id" href="${premisePath(esiId)}">${esiId}</a>`;

/** The same page with another query. Null takes a value out, and the news of an action is not carried on. */
export function withQuery(url: URL, changes: Record<string, string | number | null>): string {
  const query = new URLSearchParams(url.search);
  for (const [name, value] of Object.entries({ done: null, about: null, ...changes })) {
    if (value === null) query.delete(name);
    else query.set(name, String(value));
  }
  return `${url.pathname}?${query.toString()}`.replace(/\?$/, '');
}

export type Deed = 'reconnect' | 'record' | 'retract' | 'resolve' | 'close' | 'retracted' | 'weather';

/** Goes to a page that tells what was done. */
export const doneAt = (path: string, done: Deed, about: string): { redirect: string } => ({
  redirect: localPath(withQuery(new URL(path, 'http://localhost'), { done, about })),
});
