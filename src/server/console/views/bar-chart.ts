import { html } from 'hono/html';
import { numberWords } from '../words.js';
import type { Content, Html } from './html.js';

/** One part of each bar. Each style has a pattern of its own, so that colour is never the only signal. */
export interface Series {
  style: 'done' | 'open' | 'failed' | 'cancelled';
  name: string;
}

export interface Bar {
  /** Under it, where there is room. */
  label: string;
  /** For a pointer that rests on it. */
  title: string;
  /** For each series. */
  counts: readonly number[];
}

const [top, baseline] = [16, 96];
const [mostLabels, mostTotals] = [7, 20];

const sum = (counts: readonly number[]): number => counts.reduce((all, count) => all + count, 0);

/** Stacked bars, and their key. */
export function barChart(
  description: string,
  series: readonly Series[],
  bars: readonly Bar[],
): { chart: Html; key: Content } {
  const [slot, labelEvery] = [100 / Math.max(bars.length, mostLabels), Math.ceil(bars.length / mostLabels)];
  const scale = (baseline - top) / Math.max(1, ...bars.map(({ counts }) => sum(counts)));
  const columns = bars.map(({ label, title, counts }, index) => {
    const across = (part: number): string => `${((index + part) * slot).toFixed(2)}%`;
    let y = baseline;
    const parts = series.map(({ style, name }, at) => {
      const count = counts[at] ?? 0;
      if (count === 0) return null;
      y -= count * scale;
      return html`<rect
        class="${style}"
        x="${across(0.15)}"
        y="${y.toFixed(1)}"
        width="${(slot * 0.7).toFixed(2)}%"
        height="${(count * scale).toFixed(1)}"
      >
        <title>${title}: ${numberWords(count)} ${name.toLowerCase()}</title>
      </rect>`;
    });
    const total =
      sum(counts) > 0 &&
      bars.length <= mostTotals &&
      sum(counts).toLocaleString('en-US', { notation: 'compact' });
    return html`${parts} ${total && html`<text x="${across(0.5)}" y="${(y - 4).toFixed(1)}">${total}</text>`}
    ${index % labelEvery === labelEvery >> 1 && html`<text x="${across(0.5)}" y="${baseline + 15}">${label}</text>`}`;
  });
  const key = series.map(
    ({ style, name }, at) =>
      html`<span class="key">
        <svg width="12" height="12" aria-hidden="true"><rect class="${style}" width="12" height="12" /></svg>
        ${name} ${numberWords(sum(bars.map(({ counts }) => counts[at] ?? 0)))}
      </span>`,
  );
  const chart = html`<svg class="bars" role="img" width="100%" height="116" aria-label="${description}">
    <line x2="100%" y1="${baseline}" y2="${baseline}" />
    ${columns}
  </svg>`;
  return { chart, key };
}

/** A page with any chart has this once. */
export const hatching = html`<svg class="bars unseen" aria-hidden="true">
  <pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
    <rect width="3.5" height="5" />
  </pattern>
</svg>`;
