import { html } from 'hono/html';
import type { OrderStatus } from '../../../machines/catalog.js';
import type { Market } from '../../../market/market.js';
import { describePurpose } from '../../../market/purposes.js';
import type { Order } from '../../../rules/orders/order.js';
import { dayWords, nameWords, workedWords } from '../words.js';
import { badge, type Content, type Html, type Tone } from './html.js';
import { orderLink } from './links.js';

const tones: Record<OrderStatus, Tone> = {
  pending: 'busy',
  acknowledged: 'busy',
  completed: 'good',
  confirmed: 'good',
  rejected: 'bad',
  unexecutable: 'warn',
  permitRequired: 'warn',
  cancelled: 'plain',
};

export const statusBadges = ({ status, overdue, inOutbox }: Order): Html =>
  html`${badge(tones[status], nameWords(status))} ${overdue && badge('warn', 'Overdue')}
  ${inOutbox && badge('plain', 'In the outbox')}`;

/** Where an order stands, for a `factList`. */
export const progressFacts = (market: Market, order: Order): [string, Content][] => [
  ['Requested for', order.requestedDate && dayWords(order.requestedDate)],
  ['May be worked', order.nextWorkDate && dayWords(order.nextWorkDate)],
  ['Worked', workedWords(order)],
  ['Reason', market.describeReasons(order.reasons)],
];

function outcomeWords(market: Market, order: Order): string {
  const worked = workedWords(order);
  if (worked) return `worked ${worked}`;
  return order.nextWorkDate
    ? `may be worked ${dayWords(order.nextWorkDate)}`
    : market.describeReasons(order.reasons);
}

/** An order in one line, for a list. One from a made-up book has no page to link to. */
export function orderLine(market: Market, order: Order, { isLinked = true } = {}): Html {
  const { purpose, reference, retailer } = order;
  return html`${describePurpose(purpose)}
    ${isLinked ? orderLink(reference, retailer) : html`<span class="id">${reference}</span>`}
    ${statusBadges(order)} <span class="aside">${outcomeWords(market, order)}</span>`;
}
