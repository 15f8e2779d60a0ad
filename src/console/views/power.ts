import { html } from 'hono/html';
import type { Pair, Premise } from '../../book/queries/premise.js';
import type { Market } from '../../market/market.js';
import { isReconnect } from '../../market/purposes.js';
import { descriptionOf } from '../statechart/marks.js';
import { badge, mark, type Html, type Tone } from './html.js';
import { orderLine } from './order-facts.js';

const mostReconnectsShown = 3;

/** The disconnect that holds the power off, else one that is pending, else the last. */
export function tellingPair({ pairs }: Premise): Pair | undefined {
  const lastIn = (status: string): Pair | undefined =>
    pairs.findLast(({ state }) => state.startsWith(status));
  return lastIn('disconnected') ?? lastIn('threatened') ?? pairs.at(-1);
}

interface Verdict {
  tone: Tone;
  heading: string;
  summary: string | null;
  /** The orders that say why. */
  references: string[];
}

/** A failed or pending reconnect whose disconnect the book does not have. */
function doubtfulReconnect({ orders, pairs, exceptions }: Premise): string | undefined {
  const paired = new Set(pairs.flatMap(({ reconnects }) => reconnects));
  const pending = orders.findLast(
    ({ purpose, status, reference }) =>
      isReconnect(purpose) && status === 'pending' && !paired.has(reference),
  );
  return (pending ?? exceptions.find(({ kind }) => kind === 'reconnectFailed'))?.reference ?? undefined;
}

function verdictOn(premise: Premise): Verdict {
  const pair = tellingPair(premise);
  const doubt = !premise.disconnected && doubtfulReconnect(premise);
  if (doubt) {
    const summary = 'The book has a reconnect, but not the disconnect that it is for';
    return { tone: 'warn', heading: 'Power may be off', summary, references: [doubt] };
  }
  if (!pair) {
    const summary = 'The book has no disconnect for this premise';
    return { tone: 'good', heading: 'Power is on', summary, references: [] };
  }
  const { disconnect, reconnects, state } = pair;
  const reasons = {
    summary: descriptionOf('pair', state) ?? (reconnects.length === 0 ? 'No reconnect has been sent' : null),
    references: [disconnect, ...reconnects.slice(-mostReconnectsShown)],
  };
  if (premise.disconnected) return { tone: 'bad', heading: 'Power is off', ...reasons };
  if (!state.startsWith('threatened')) return { tone: 'good', heading: 'Power is on', ...reasons };
  const lag = 'The power is on, unless the TDSP has worked it and has yet to say so';
  const summary = [lag, reasons.summary].filter(Boolean).join('. ');
  return { tone: 'warn', heading: 'A disconnect is pending', ...reasons, summary };
}

/** Whether the lights are on, and why. */
export function powerBanner(market: Market, premise: Premise, { isLinked = true } = {}): Html {
  const { orders, switchHold } = premise;
  const { tone, heading, summary, references } = verdictOn(premise);
  const lines = references
    .flatMap((reference) => orders.find((order) => order.reference === reference) ?? [])
    .map((order) => html`<li>${orderLine(market, order, { isLinked })}</li>`);
  const hold =
    switchHold === null ? 'Switch hold not known' : switchHold ? 'Switch hold on' : 'No switch hold';
  return html`<section class="power ${tone}" aria-label="Power">
    <header>
      <h2>${mark(tone)} ${heading}</h2>
      ${badge(switchHold ? 'warn' : 'plain', hold)}
    </header>
    ${summary && html`<p>${summary}.</p>`}
    <ul>
      ${lines}
    </ul>
  </section>`;
}
