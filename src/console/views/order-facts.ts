import { html } from 'hono/html';
import type { Order } from '../../book/queries/order.js';
import type { OrderStatus } from '../../machines/catalog.js';
import type { Market } from '../../market/market.js';
import { badge, type Content, type Html, type Tone } from './html.js';
import { dayWords, nameWords, reasonWords, workedWords } from './words.js';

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
  ['Reason', reasonWords(market, order)],
];

/** The same in a few words, for a list. */
export function outcomeWords(market: Market, order: Order): string {
  const worked = workedWords(order);
  if (worked) return `worked ${worked}`;
  return order.nextWorkDate ? `may be worked ${dayWords(order.nextWorkDate)}` : reasonWords(market, order);
}
