import { html } from 'hono/html';
import type { Content } from './html.js';

/** Text in which each phone number can be dialled. */
export const withPhones = (text: string): Content =>
  text
    .split(/\b(\d{3}-\d{3}-\d{4})\b/)
    .map((part, index) =>
      index % 2 === 0 ? part : html`<a class="phone" href="tel:+1-${part}">${part}</a>`,
    );
