import { html } from 'hono/html';
import { describePurpose, purposes } from '../../../market/purposes.js';
import { openingOf, plainMarket, type Opening } from '../playground/opening.js';
import { mostMoves, play, type Position } from '../playground/play.js';
import { exceptionList } from '../views/exception-list.js';
import { factList, section, select, type Content, type Html } from '../views/html.js';
import { withQuery } from '../views/links.js';
import { progressFacts, statusBadges } from '../views/order-facts.js';
import { powerBanner } from '../views/power.js';
import { statechart } from '../views/statechart.js';
import { historyRow, timeline } from '../views/timeline.js';
import type { Page, Visit } from '../visit.js';
import { timeWords } from '../words.js';

function openingForm({ purpose, tdsp, date, fridayAuthorized }: Opening): Html {
  const codes = Object.entries(purposes).map(([code, words]) => [code, `${code} ${words}`] as const);
  const tdsps = plainMarket.tdsps.map(({ name }) => [name, name] as const);
  const flags = Object.entries({ N: 'Not authorized', Y: 'Authorized' });
  return html`<form class="card" action="/playground">
    ${select('Purpose', 'purpose', codes, purpose)} ${select('TDSP', 'tdsp', tdsps, tdsp.name)}
    <label class="field"
      >Sent on <input type="date" name="date" value="${date}" min="2000-01-01" max="2099-12-31" required
    /></label>
    ${select('Friday work (non-pay disconnects)', 'friday', flags, fridayAuthorized ? 'Y' : 'N')}
    <button class="primary">Start</button>
  </form>`;
}

function controls({ moves, now }: Position, made: readonly string[], url: URL): Html {
  const link = (id: string, label: string, next: readonly string[]): Html =>
    html`<a class="button" data-move="${id}" href="${withQuery(url, { moves: next.join(' ') || null })}"
      >${label}</a
    >`;
  const groups = [...new Set(moves.map(({ group }) => group))].map(
    (group) =>
      html`<div class="moves" role="group" aria-label="${group}">
        <h3>${group}</h3>
        ${moves.map(({ id, label, group: own }) => own === group && link(id, label, [...made, id]))}
      </div>`,
  );
  const content: Content = [
    made.length < mostMoves
      ? groups
      : html`<p>A play has at most ${mostMoves} moves. Undo one, or start again.</p>`,
    made.length > 0 &&
      html`<div class="moves">
        ${link('undo', 'Undo', made.slice(0, -1))} ${link('reset', 'Start again', [])}
      </div>`,
  ];
  return section(timeWords(now), content, 'What happens next?');
}

function story({ history }: Position): Html {
  const latest = history.findLast(({ edi }) => edi);
  const rows = history.map((entry) => historyRow(plainMarket, entry, { isOpen: entry === latest }));
  return section('Timeline', timeline(rows), 'Central time');
}

function standing({ order, premise }: Position): Html {
  if (premise.pairs.length > 0) return powerBanner(plainMarket, premise, { isLinked: false });
  const facts = factList([['Status', statusBadges(order)], ...progressFacts(plainMarket, order)]);
  return section(`${describePurpose(order.purpose)} ${order.reference}`, facts);
}

export async function playgroundPage(visit: Visit): Promise<Page> {
  const opening = openingOf(visit);
  const made = visit.param('moves').split(' ').filter(Boolean);
  const position = await play(opening, made);
  const { exceptions } = position.premise;
  return {
    title: 'Playground',
    body: html`<h1>
        Playground
        <span class="muted"
          >A made-up order, which never touches your book. Or
          <a href="/scenarios">step through a scenario</a>.</span
        >
      </h1>
      ${made.length === 0 && openingForm(opening)}
      <div class="split play">
        <div>${controls(position, made, visit.url)} ${standing(position)}</div>
        <div>
          ${statechart(position.order, visit.url, `${describePurpose(position.order.purpose)} ${position.order.reference}`)}
          ${exceptions.length > 0 && section('Exceptions', exceptionList(exceptions, position.now, null))}
        </div>
      </div>
      ${story(position)}`,
  };
}
