import { html } from 'hono/html';
import { numberWords } from '../words.js';
import type { Content } from './html.js';
import { withQuery } from './links.js';

/** A number from the query, brought within 1 to `last`. */
export const numberIn = (url: URL, name: string, last: number): number =>
  Math.min(last, Math.max(1, Math.floor(Number(url.searchParams.get(name))) || 1));

interface Paging {
  /** Its key in the query. */
  name?: string;
  size?: number;
  /** Whether the list goes on past those that were counted. */
  hasMore?: boolean;
  links?: [back: string, on: string];
}

/** Which of so many items the URL asks for, and the links to the rest. */
export function pageAmong(
  total: number,
  url: URL,
  { name = 'page', size = 50, hasMore, links: [back, on] = ['Previous', 'Next'] }: Paging,
): { from: number; to: number; pager: Content } {
  const last = Math.max(1, Math.ceil(total / size));
  const page = numberIn(url, name, last);
  const from = (page - 1) * size;
  const end = Math.min(total, from + size);
  const link = (to: number, rel: string, text: string): Content =>
    to >= 1 &&
    to <= last &&
    html`<a class="button" rel="${rel}" href="${withQuery(url, { [name]: to })}">${text}</a>`;
  const range = `${numberWords(from + 1)}–${numberWords(end)} of ${hasMore ? 'at least ' : ''}${numberWords(total)}`;
  const pager =
    last > 1 &&
    html`<nav class="pager" aria-label="${name === 'page' ? 'Pages' : `Pages of ${name}`}">
      <span class="muted">${range}</span>
      ${link(page - 1, 'prev', back)} ${link(page + 1, 'next', on)}
    </nav>`;
  return { from, to: end, pager };
}

/** The same, for a list that is all at hand. */
export function paged<T>(all: readonly T[], url: URL, paging: Paging = {}): { items: T[]; pager: Content } {
  const { from, to, pager } = pageAmong(all.length, url, paging);
  return { items: all.slice(from, to), pager };
}

/** As `paged`, for a list in order of time: its first page has the latest. */
export function pagedFromTheEnd<T>(all: readonly T[], url: URL): { items: T[]; pager: Content } {
  const { items, pager } = paged(all.toReversed(), url, { links: ['Later', 'Earlier'] });
  return { items: items.reverse(), pager };
}
