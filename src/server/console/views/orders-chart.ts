import { html } from 'hono/html';
import type { OrderStatus } from '../../../machines/catalog.js';
import { addDays, type IsoDate } from '../../../market/dates.js';
import type { OrderCount } from '../../../rules/orders/order.js';
import { dayWords, nameWords, numberWords } from '../words.js';
import { section, type Content, type Html } from './html.js';

const outcomes = ['done', 'open', 'failed', 'cancelled'] as const;
type Outcome = (typeof outcomes)[number];

const outcomeOf: Record<OrderStatus, Outcome> = {
  completed: 'done',
  confirmed: 'done',
  pending: 'open',
  acknowledged: 'open',
  rejected: 'failed',
  unexecutable: 'failed',
  permitRequired: 'failed',
  cancelled: 'cancelled',
};

const daysShown = 14;
const [top, baseline] = [16, 96];
const slot = 100 / daysShown;

export const totalOf = (counts: readonly OrderCount[], outcome?: Outcome): number =>
  counts.reduce((sum, { status, count }) => sum + (!outcome || outcomeOf[status] === outcome ? count : 0), 0);

function column(date: IsoDate, counts: readonly OrderCount[], index: number, scale: number): Html {
  const across = (part: number): string => `${((index + part) * slot).toFixed(2)}%`;
  let y = baseline;
  const bars = outcomes.map((outcome) => {
    const count = totalOf(counts, outcome);
    if (count === 0) return null;
    y -= count * scale;
    return html`<rect
      class="${outcome}"
      x="${across(0.15)}"
      y="${y.toFixed(1)}"
      width="${(slot * 0.7).toFixed(2)}%"
      height="${(count * scale).toFixed(1)}"
    >
      <title>${dayWords(date)}: ${numberWords(count)} ${outcome}</title>
    </rect>`;
  });
  const total = totalOf(counts);
  const short = total.toLocaleString('en-US', { notation: 'compact' });
  return html`${bars} ${total > 0 && html`<text x="${across(0.5)}" y="${(y - 4).toFixed(1)}">${short}</text>`}
  ${index % 2 === 1 && html`<text x="${across(0.5)}" y="${baseline + 15}">${date.slice(5)}</text>`}`;
}

/** Two weeks of orders by outcome. They end on the last day with orders, so that an old book shows some. */
export function ordersChart(counts: readonly OrderCount[], today: IsoDate): Content {
  const last = (counts.findLast(({ date }) => date <= today) ?? counts.at(-1))?.date;
  if (last === undefined) return null;
  const days = Array.from({ length: daysShown }, (_, index) => {
    const date = addDays(last, index + 1 - daysShown);
    return { date, own: counts.filter((count) => count.date === date) };
  });
  const scale = (baseline - top) / Math.max(...days.map(({ own }) => totalOf(own)));
  const shown = days.flatMap(({ own }) => own);
  const legend = outcomes.map(
    (outcome) =>
      html`<span class="key">
        <svg width="12" height="12" aria-hidden="true">
          <rect class="${outcome}" width="12" height="12" />
        </svg>
        ${nameWords(outcome)} ${numberWords(totalOf(shown, outcome))}
      </span>`,
  );
  const chart = html`<svg
    class="bars"
    role="img"
    width="100%"
    height="116"
    aria-label="Orders by day and outcome, in the two weeks to ${last}"
  >
    <pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
      <rect width="3.5" height="5" />
    </pattern>
    <line x2="100%" y1="${baseline}" y2="${baseline}" />
    ${days.map(({ date, own }, index) => column(date, own, index, scale))}
  </svg>`;
  return section('Orders by day', chart, legend);
}
