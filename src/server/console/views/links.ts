import { html } from 'hono/html';
import type { Html } from './html.js';

/** `retailer` is needed only where several retailers have used one reference. */
export const orderPath = (reference: string, retailer?: string): string =>
  `/orders/${encodeURIComponent(reference)}${retailer ? `?retailer=${encodeURIComponent(retailer)}` : ''}`;

export const premisePath = (esiId: string): string => `/premises/${encodeURIComponent(esiId)}`;

export const orderLink = (reference: string, retailer?: string): Html =>
  html`<a class="id" href="${orderPath(reference, retailer)}">${reference}</a>`;

export const premiseLink = (esiId: string): Html =>
  html`<a class="id" href="${premisePath(esiId)}">${esiId}</a>`;

/** The same page with another query. Null takes a value out, and news of a resolution is shown only once. */
export function withQuery(url: URL, changes: Record<string, string | number | null>): string {
  const query = new URLSearchParams(url.search);
  query.delete('resolved');
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) query.delete(name);
    else query.set(name, String(value));
  }
  return `${url.pathname}?${query.toString()}`.replace(/\?$/, '');
}
