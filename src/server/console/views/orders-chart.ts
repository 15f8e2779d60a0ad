import type { OrderStatus } from '../../../machines/catalog.js';
import { addDays, type IsoDate } from '../../../market/dates.js';
import type { OrderCount } from '../../../rules/orders/order.js';
import { dayWords, nameWords } from '../words.js';
import { barChart, hatching, type Bar } from './bar-chart.js';
import { section, type Content } from './html.js';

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

export const totalOf = (counts: readonly OrderCount[], outcome?: Outcome): number =>
  counts.reduce((sum, { status, count }) => sum + (!outcome || outcomeOf[status] === outcome ? count : 0), 0);

/** Two weeks of orders by outcome. They end on the last day with orders, so that an old book shows some. */
export function ordersChart(counts: readonly OrderCount[], today: IsoDate): Content {
  const last = (counts.findLast(({ date }) => date <= today) ?? counts.at(-1))?.date;
  if (last === undefined) return null;
  const days = Array.from({ length: daysShown }, (_, index): Bar => {
    const date = addDays(last, index + 1 - daysShown);
    const own = counts.filter((count) => count.date === date);
    return {
      label: date.slice(5),
      title: dayWords(date),
      counts: outcomes.map((outcome) => totalOf(own, outcome)),
    };
  });
  const series = outcomes.map((style) => ({ style, name: nameWords(style) }));
  const { chart, key } = barChart(`Orders by day and outcome, in the two weeks to ${last}`, series, days);
  return section('Orders by day', [chart, hatching], key);
}
