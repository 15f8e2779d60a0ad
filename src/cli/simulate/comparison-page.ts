import { html, raw } from 'hono/html';
import type { CompareOptions, Comparison, Measures, Policy } from '../../simulator/comparison/types.js';
import {
  figureWords,
  headings,
  measureNames,
  measureTitles,
  rowsOf,
  titleOf,
} from '../../simulator/comparison/wording.js';

type Html = ReturnType<typeof html>;

const style = `
  body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 54rem; margin: 2rem auto; padding: 0 1rem }
  h1 { margin-bottom: 0 } h2 { font-size: 1.15rem; margin: 2.2rem 0 .6rem }
  p, li, th, dd { color: #4a5565 } section { break-inside: avoid }
  dl, .chart { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: .35rem 1rem; align-items: center; overflow-wrap: anywhere }
  dt { font-weight: 600 } dd { margin: 0 } svg { width: 100%; height: 26px; overflow: visible }
  rect { fill: #7fb0ea } .chart svg:first-of-type rect { fill: #b9c1cc } line { stroke: #1c2430; stroke-width: 1.5 } text { fill: #1c2430; font-weight: 600 }
  .scroll { overflow-x: auto; margin-top: .6rem } table { border-collapse: collapse; width: 100%; font-size: .9rem; font-variant-numeric: tabular-nums }
  th, td { text-align: right; padding: .25rem .6rem; border-bottom: 1px solid #dde2e8; white-space: nowrap }
  tr > :first-child, tr > :last-child { text-align: left } td:last-child { font-weight: 600 }`;

/** The share of a row that the longest interval takes. The rest is for its label. */
const widest = 78;

function chartOf({ policies }: Comparison, measure: keyof Measures): Html {
  const most = Math.max(...policies.map(({ measures }) => measures[measure].high)) || 1;
  const x = (value: number): string => `${((widest * value) / most).toFixed(1)}%`;
  const bars = policies.map(({ name, measures }) => {
    const { mean, low, high } = measures[measure];
    const words = figureWords(measure, mean);
    return html`<span>${name}</span
      ><svg role="img" aria-label="${name}: ${words}">
        <rect width="${x(mean)}" height="26" rx="3" />
        <line x1="${x(low)}" x2="${x(high)}" y1="13" y2="13" />
        ${[low, high].map((end) => html`<line x1="${x(end)}" x2="${x(end)}" y1="7" y2="19" />`)}
        <text x="${x(high)}" dx="8" y="18">${words}</text>
      </svg>`;
  });
  return html`<div class="chart">${bars}</div>`;
}

function describe({
  reconnectDelayMinutes: delay,
  deskHours,
  staffedOnWeekends,
  automatic,
  link = {},
}: Policy): string {
  const isAutomatic = typeof automatic === 'object' ? automatic.reconnect : automatic;
  const faults = Object.entries(link).map(([fault, share]) => `${fault} ${share}`);
  return [
    isAutomatic
      ? "The book sends each payment's reconnect, and clerks answer calls"
      : 'Clerks send each reconnect',
    deskHours ? ` from ${deskHours.join(' to ')}` : ' at all hours',
    delay ? `, ${delay} minutes later than usual.` : '.',
    staffedOnWeekends === false ? ' Nothing is recorded or sent on weekends or holidays.' : '',
    faults.length > 0 ? ` Link faults: ${faults.join(', ')}.` : '',
  ].join('');
}

/** One page that stands alone: it loads nothing, and has no script. */
export async function comparisonPage(
  comparison: Comparison,
  policies: CompareOptions['policies'],
): Promise<string> {
  const sections = measureNames.map(
    (measure) =>
      html`<section>
        <h2>${measureTitles[measure]}</h2>
        ${chartOf(comparison, measure)}
        <div class="scroll" tabindex="0" role="group" aria-label="${measureTitles[measure]}">
          <table>
            <tr>
              ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
            </tr>
            ${rowsOf(comparison, measure).map(
              (row) =>
                html`<tr>
                  ${row.map((cell) => html`<td>${cell}</td>`)}
                </tr>`,
            )}
          </table>
        </div>
      </section>`,
  );
  const rates = Object.entries(comparison.rates).map(([name, rate]) => `${name} ${rate}`);
  const page = await html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Policies compared</title>
        ${raw(`<style>${style}</style>`)}
      </head>
      <body>
        <main>
          <h1>Policies compared</h1>
          <p>
            A simulation of ${titleOf(comparison)}. Each policy met the same customers, crews and weather.
            Differences are from the first.
          </p>
          <dl>
            ${Object.entries(policies).map(
              ([name, policy]) =>
                html`<dt>${name}</dt>
                  <dd>${describe(policy)}</dd>`,
            )}
          </dl>
          ${sections}
          <h2>How to read this</h2>
          <ul>
            <li>
              A bar is a mean, and its line is the interval. Two lines can overlap though the difference is
              real, since that is taken seed by seed.
            </li>
            ${comparison.notes.map((note) => html`<li>${note}</li>`)}
            <li>The rates, in a thousand premises a month: ${rates.join(', ')}.</li>
          </ul>
        </main>
      </body>
    </html>`;
  return `${String(page)}\n`;
}
