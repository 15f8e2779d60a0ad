import { html } from 'hono/html';
import type { Transaction } from '../../../edi/decode.js';
import type { Problem } from '../../../edi/x12/problem.js';
import type { Market } from '../../../market/market.js';
import { explainSegment } from '../explain/segments.js';
import { nameWords, numberWords } from '../words.js';
import { badge, type Html } from './html.js';

const mostSegmentsShown = 300;

export const problemNote = ({ severity, element, message }: Problem): Html =>
  html`<p class="problem">
    ${badge(severity === 'error' ? 'bad' : 'warn', nameWords(severity))}
    ${element && html`<span class="id">${element}</span>`} ${message}
  </p>`;

/** Each segment beside what it means, with any problem on the line that has it. */
export function segmentTable(market: Market, transaction: Transaction): Html {
  const { set, problems } = transaction;
  const shown = set.segments.slice(0, mostSegmentsShown);
  const hidden = set.segments.length - shown.length;
  const rows = shown.map((segment, index) => {
    const own = problems.filter((problem) => problem.segment === index + 1);
    return html`<tr>
      <td><code>${segment.join(set.delimiters.element)}</code></td>
      <td>${explainSegment(segment, transaction, market)} ${own.map(problemNote)}</td>
    </tr>`;
  });
  return html`${problems.filter(({ segment }) => !segment || segment > shown.length).map(problemNote)}
    <table class="segments">
      <thead>
        <tr>
          <th>Segment</th>
          <th>Meaning</th>
        </tr>
      </thead>
      <tbody>
        ${rows}
      </tbody>
    </table>
    ${hidden > 0 && html`<p class="muted">${numberWords(hidden)} more segments are checked but not shown.</p>`}`;
}
