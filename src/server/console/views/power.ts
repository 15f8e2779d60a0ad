import { html } from 'hono/html';
import { centralDate, startOfDay } from '../../../market/central-time.js';
import type { Instant } from '../../../market/dates.js';
import type { Market } from '../../../market/market.js';
import { isReconnect } from '../../../market/purposes.js';
import { careWords, type Care } from '../../../rules/exceptions/exception.js';
import type { Power } from '../../../rules/premise/power.js';
import type { Pair, Premise } from '../../../rules/premise/premise.js';
import { describeHold, describeProtection } from '../../../rules/premise/wording.js';
import { descriptionOf } from '../statechart/marks.js';
import { nameWords, timeWords, dayWords } from '../words.js';
import { badge, factList, mark, type Content, type Html, type Tone } from './html.js';
import { orderLine } from './order-facts.js';

const mostReconnectsShown = 3;

/** The disconnect that holds the power off, else one that is pending, else the last. */
function tellingPair({ pairs }: Premise): Pair | undefined {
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

const headings: Record<Power, Pick<Verdict, 'tone' | 'heading'>> = {
  on: { tone: 'good', heading: 'Power is on' },
  off: { tone: 'bad', heading: 'Power is off' },
  mayBeOff: { tone: 'warn', heading: 'Power may be off' },
};

export const powerBadge = (power: Power): Html => badge(headings[power].tone, nameWords(power));

export const careBadge = (care: Care | undefined): Content => care && badge('bad', careWords[care]);

export const hasQueuedReconnect = ({ orders }: Premise): boolean =>
  orders.some(({ purpose, inOutbox }) => inOutbox && isReconnect(purpose));

/** The pair whose state agrees with the premise's, and so can explain it. */
const explains = ({ state }: Pair, power: Power): boolean =>
  power === 'off' ? state.startsWith('disconnected') : power === 'on' || state.startsWith('threatened');

function verdictOn(premise: Premise): Verdict {
  const { power, orders } = premise;
  const pair = tellingPair(premise);
  if (!pair || !explains(pair, power)) {
    const reconnect =
      power === 'mayBeOff' ? orders.findLast(({ purpose }) => isReconnect(purpose)) : undefined;
    const summary = {
      on: 'The book has no disconnect for this premise',
      // Its cuts say why.
      off: null,
      mayBeOff:
        premise.pairs.length > 0
          ? 'The book cannot tell in which order things were worked'
          : 'The book has a reconnect, but not the disconnect that it is for',
    }[power];
    return { ...headings[power], summary, references: reconnect ? [reconnect.reference] : [] };
  }
  const { disconnect, reconnects, state } = pair;
  const reasons = {
    summary: hasQueuedReconnect(premise)
      ? 'A reconnect is queued, and has yet to leave'
      : (descriptionOf('pair', state) ?? (reconnects.length === 0 ? 'No reconnect has been sent' : null)),
    references: [disconnect, ...reconnects.slice(-mostReconnectsShown)],
  };
  if (power !== 'on' || !state.startsWith('threatened')) return { ...headings[power], ...reasons };
  const lag = 'The power is on, unless the TDSP has worked it and has yet to say so';
  const summary = [lag, reasons.summary].filter(Boolean).join('. ');
  return { tone: 'warn', heading: 'A disconnect is pending', ...reasons, summary };
}

const circumstances = ({ cuts, holds, protections, specialNeeds, prepaid }: Premise): Html =>
  factList([
    ...cuts.flatMap(({ why, since, endsWith }): [string, Content][] => [
      ['Why', since ? `${why} Since ${timeWords(Date.parse(since))}.` : why],
      ['What ends it', endsWith],
    ]),
    ['Special needs', specialNeeds && html`<strong>Yes. Someone here may depend on the power.</strong>`],
    ['Service', prepaid && 'Prepaid'],
    ...protections.map((one): [string, Content] => ['Protected', describeProtection(one)]),
    ...holds.map((one): [string, Content] => ['Switch hold', describeHold(one)]),
  ]);

/** A caller would hear "Saturday 00:00" as Saturday, and must not be promised a time that has passed. */
function dueWords(power: Power, dueAt: Instant, now: Instant): string {
  const isMidnight = dueAt === startOfDay(centralDate(dueAt));
  const when = isMidnight ? `the end of ${dayWords(centralDate(dueAt - 1))}` : timeWords(dueAt);
  if (dueAt < now) return `The reconnect is late. It was due by ${when}.`;
  return `${power === 'on' ? 'The TDSP should have dealt with the reconnect' : 'It should be back'} by ${when}.`;
}

/** Whether the lights are on, and why. */
export function powerBanner(
  market: Market,
  premise: Premise,
  { isLinked = true, now = -Infinity } = {},
): Html {
  const { orders, switchHold, owedSince, powerDueAt } = premise;
  const { tone, heading, summary, references } = verdictOn(premise);
  const lines = references
    .flatMap((reference) => orders.find((order) => order.reference === reference) ?? [])
    .map((order) => html`<li>${orderLine(market, order, { isLinked })}</li>`);
  const hold =
    switchHold === null ? 'Switch hold not known' : switchHold ? 'Switch hold on' : 'No switch hold';
  return html`<section class="power ${tone}" aria-label="Power" data-key="Power ${tone}">
    <header>
      <h2>${mark(tone)} ${heading} ${careBadge(premise.care)}</h2>
      ${badge(switchHold ? 'warn' : 'plain', hold)}
    </header>
    ${owedSince && html`<p><strong>Power is owed, since ${timeWords(Date.parse(owedSince))}.</strong></p>`}
    ${powerDueAt && html`<p><strong>${dueWords(premise.power, Date.parse(powerDueAt), now)}</strong></p>`}
    ${summary && html`<p>${summary}.</p>`} ${circumstances(premise)}
    <ul>
      ${lines}
    </ul>
  </section>`;
}
