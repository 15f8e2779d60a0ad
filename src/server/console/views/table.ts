import { html } from 'hono/html';
import type { Content, Html } from './html.js';

export type Columns<Row> = Record<string, (row: Row) => Content>;

/** On a narrow screen each row becomes a block, in which each cell shows its heading. */
export function table<Row>(rows: readonly Row[], columns: Columns<Row>): Html {
  const entries = Object.entries(columns);
  return html`<table class="list">
    <thead>
      <tr>
        ${entries.map(([heading]) => html`<th>${heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (row) =>
          html`<tr>
            ${entries.map(([heading, cell]) => html`<td data-heading="${heading}">${cell(row)}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}
