import { html } from 'hono/html';
import { runbook, runbookParts } from '../runbook.js';
import { factList } from '../views/html.js';
import type { Page } from '../visit.js';
import { nameWords } from '../words.js';

export function runbookPage(): Page {
  const entries = Object.entries(runbook).map(
    ([kind, entry]) =>
      html`<section class="card" id="${kind}">
        <header>
          <h2>${nameWords(kind)} <code class="muted">${kind}</code></h2>
          <a href="/?kind=${kind}">See those that are open</a>
        </header>
        ${factList(runbookParts.map(([part, heading]) => [heading, entry[part]]))}
      </section>`,
  );
  return {
    title: 'Runbook',
    body: html`<h1>Runbook <span class="muted">What to do about each kind of exception</span></h1>
      ${entries}`,
  };
}
