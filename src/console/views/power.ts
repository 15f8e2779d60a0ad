import { html } from 'hono/html';
import type { Pair, Premise } from '../../book/queries/premise.js';
import type { Market } from '../../market/market.js';
import { describePurpose } from '../../market/purposes.js';
import { descriptionOf } from '../statechart/marks.js';
import { badge, mark, type Content, type Html } from './html.js';
import { orderLink } from './links.js';
import { outcomeWords, statusBadges } from './order-facts.js';

const mostReconnectsShown = 3;

/** The disconnect that holds the power off, else one that is pending, else the last. */
export function tellingPair({ pairs }: Premise): Pair | undefined {
  const lastIn = (status: string): Pair | undefined =>
    pairs.findLast(({ state }) => state.startsWith(status));
  return lastIn('disconnected') ?? lastIn('threatened') ?? pairs.at(-1);
}

function story(market: Market, { orders }: Premise, pair: Pair, isLinked: boolean): Content {
  const line = (reference: string): Content => {
    const order = orders.find((candidate) => candidate.reference === reference);
    return (
      order &&
      html`<li>
        ${describePurpose(order.purpose)}
        ${isLinked ? orderLink(reference, order.retailer) : html`<span class="id">${reference}</span>`}
        ${statusBadges(order)} <span class="muted">${outcomeWords(market, order)}</span>
      </li>`
    );
  };
  const description = descriptionOf('pair', pair.state);
  const summary = description ?? (pair.reconnects.length === 0 && 'No reconnect has been sent');
  return html`${summary && html`<p>${summary}.</p>`}
    <ul>
      ${[pair.disconnect, ...pair.reconnects.slice(-mostReconnectsShown)].map(line)}
    </ul>`;
}

/** Whether the lights are on, and the orders that say why. */
export function powerBanner(market: Market, premise: Premise, { isLinked = true } = {}): Html {
  const { disconnected, switchHold } = premise;
  const pair = tellingPair(premise);
  const isThreatened = pair?.state.startsWith('threatened');
  const tone = disconnected ? 'bad' : isThreatened ? 'warn' : 'good';
  const hold =
    switchHold === null ? 'Switch hold not known' : switchHold ? 'Switch hold on' : 'No switch hold';
  return html`<section class="power ${tone}" aria-label="Power">
    <header>
      <h2>${mark(tone)} ${disconnected ? 'Power is off' : 'Power is on'}</h2>
      ${badge(switchHold ? 'warn' : 'plain', hold)}
    </header>
    ${pair ? story(market, premise, pair, isLinked) : html`<p>The book has no disconnect for this premise.</p>`}
  </section>`;
}
