import { html } from 'hono/html';
import { parseTransactions } from '../../../edi/read.js';
import type { Market } from '../../../market/market.js';
import type { HistoryEntry } from '../../../rules/family/history.js';
import { guessMark } from '../../../rules/story/wording.js';
import { dayWords, timeWords } from '../words.js';
import { segmentTable } from './edi-table.js';
import type { Content, Html } from './html.js';

export interface TimelineRow extends Pick<HistoryEntry, 'date' | 'at' | 'type' | 'reference'> {
  assumed?: boolean;
  content: Content;
}

export const explainedEdi = (market: Market, edi: string, label: string, isOpen: boolean): Html =>
  html`<details ${isOpen && 'open'}>
    <summary>${label}</summary>
    ${parseTransactions(edi, { layout: market.layout }).map((read) => read.set && segmentTable(market, read))}
  </details>`;

export function historyRow(market: Market, entry: HistoryEntry, { isOpen = false } = {}): TimelineRow {
  const { summary, reference, edi } = entry;
  const label = reference ? `EDI of ${reference}` : 'EDI';
  return { ...entry, content: [summary, edi && explainedEdi(market, edi, label, isOpen)] };
}

export function timeline(rows: readonly TimelineRow[]): Html {
  const item = ({ date, at, type, reference, assumed, content }: TimelineRow): Html =>
    html`<li data-key="${type} ${reference} ${at}">
      <time datetime="${at ?? date}"
        >${at ? timeWords(Date.parse(at)) : dayWords(date)}${guessMark(assumed)}</time
      >
      <span class="id muted">${type}</span>
      <div>${content}</div>
    </li>`;
  return html`<ol class="timeline">
    ${rows.map(item)}
  </ol>`;
}
