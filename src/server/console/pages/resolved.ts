import { html } from 'hono/html';
import { deskOf } from '../../../book/desk.js';
import { serialOf } from '../../../rules/journal/standing.js';
import { retractForm } from '../actions/retract.js';
import { emptyState } from '../views/html.js';
import { paged } from '../views/pager.js';
import { table } from '../views/table.js';
import { bookOf, mayAct, type Page, type Visit } from '../visit.js';
import { timeWords } from '../words.js';

/** A transaction that matches nothing may be in no premise's timeline, so its resolution is read and retracted here. */
export async function resolvedPage(visit: Visit): Promise<Page> {
  const { items, pager } = paged(await deskOf(await bookOf(visit)).resolvedUnmatched(), visit.url);
  const list = table(items, {
    Resolved: ({ at }) => html`<time>${timeWords(at)}</time>`,
    By: ({ by }) => by,
    'What it was': ({ about, id }) => about ?? html`<span class="id">${id}</span>`,
    Note: (one) => [
      one.note,
      mayAct(visit) &&
        retractForm(
          '/retract',
          '',
          { id: one.id, serial: serialOf(one) },
          'The exception shows again, unless it has cleared.',
        ),
    ],
  });
  return {
    title: 'Resolved unmatched transactions',
    body: html`<h1>Resolved unmatched transactions</h1>
      <div class="card">
        ${
          items.length > 0
            ? [list, pager]
            : html`<h2 class="unseen">The list</h2>
                ${emptyState('There are none', "Every other resolution is in its premise's timeline.")}`
        }
      </div>`,
  };
}
