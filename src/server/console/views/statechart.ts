import { html, raw } from 'hono/html';
import { drawingOf } from '../../../files/package.js';
import { machines, type MachineInUse } from '../../../machines/catalog.js';
import { chartOf, statesFrom } from '../../../machines/chart.js';
import { powerTable, type OwedState } from '../../../machines/power-table.js';
import type { PathStep } from '../../../rules/orders/order-path.js';
import { contains, descriptionOf, marksOf } from '../statechart/marks.js';
import { eventWords, wordsForState } from '../statechart/words.js';
import { nameWords } from '../words.js';
import { section, type Html } from './html.js';
import { withQuery } from './links.js';

interface Position {
  machine: MachineInUse;
  state: string;
  path?: readonly PathStep[];
}

const isInCode = (url: URL): boolean => url.searchParams.get('names') === 'code';

const namesSwitch = (url: URL): Html =>
  html`<a data-stay="names" href="${withQuery(url, { names: isInCode(url) ? null : 'code' })}"
    >${isInCode(url) ? 'Show plain words' : "Show the code's names"}</a
  >`;

/** The states on the way down to one, such as "Rejected: By the TDSP". */
const wordsForPath = (machine: MachineInUse, path: string): string =>
  statesFrom(chartOf(machines[machine]).root)
    .filter((state) => state.path !== '' && contains(state.path, path))
    .map(wordsForState)
    .join(': ');

function figure({ machine, state, path }: Position, url: URL): Html {
  const marks = marksOf(machine, state, path);
  const svg = drawingOf(machine, isInCode(url) ? 'code' : 'plain').replace(
    /<g id="([\w-]+)"/g,
    (tag, id: string) => (marks.has(id) ? `${tag} data-mark="${marks.get(id)}"` : tag),
  );
  const [words, description] = [wordsForPath(machine, state), descriptionOf(machine, state)];
  const way = path?.map(({ event }) => (isInCode(url) ? event : (eventWords[event] ?? event))).join(' → ');
  return html`<figure>
    <div class="statechart" role="img" tabindex="0" aria-label="A statechart, now in ${words}">
      ${raw(svg)}
    </div>
    <figcaption>
      Now in
      ${isInCode(url) ? html`<code>${state}</code>` : html`<strong title="${state}">${words}</strong>`}${way && `, after ${way}`}.
      ${description && `${description.replace(/\.$/, '')}.`}
      ${svg.includes('*<') && 'An event marked * moves it only under a condition.'}
    </figcaption>
  </figure>`;
}

/** A machine's diagram, with its present state and the way there marked, and the same in words. */
export function statechart(position: Position, url: URL, heading = 'Statechart'): Html {
  const legend = html`<span class="key"><i class="present"></i>Present state</span>
    ${position.path && html`<span class="key"><i class="taken"></i>Path taken</span>`} ${namesSwitch(url)}`;
  return section(heading, figure(position, url), legend);
}

/** The table of exceptions, with a disconnect's present cell marked. */
function tableOfAlarms(present: { pair: string; owed: string }, url: URL): Html {
  const nameOf = (machine: MachineInUse, path: string): string =>
    isInCode(url) ? path : wordsForPath(machine, path);
  const rows = Object.entries(powerTable).map(([pair, row]) => {
    const cells = (Object.keys(machines.owed.states) as OwedState[]).map((owed) => {
      const words = row[owed] && (isInCode(url) ? row[owed] : nameWords(row[owed]));
      return pair === present.pair && owed === present.owed
        ? html`<td aria-current="true">${words ?? 'Nothing'}</td>`
        : html`<td>${words}</td>`;
    });
    return html`<tr>
      <th scope="row">${nameOf('pair', pair)}</th>
      ${cells}
    </tr>`;
  });
  return html`<div class="alarms" role="region" tabindex="0" aria-label="The table of exceptions">
    <table>
      <thead>
        <tr>
          <td></td>
          ${Object.keys(machines.owed.states).map((owed) => html`<th scope="col">${nameOf('owed', owed)}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows}
      </tbody>
    </table>
  </div>`;
}

/** The two machines of the disconnect that matters most, and the table that turns their states into an exception. */
export function disconnectCharts(states: readonly string[], url: URL): Html | null {
  const [pair, owed] = states.map((state) => state.slice(state.indexOf('.') + 1));
  if (!pair || !owed) return null;
  const content = [
    tableOfAlarms({ pair, owed }, url),
    html`<h3>What happened to the disconnect</h3>`,
    figure({ machine: 'pair', state: pair }, url),
    html`<h3>Why the customer should have power</h3>`,
    figure({ machine: 'owed', state: owed }, url),
  ];
  const legend = html`The row is what happened to the disconnect, and the column why power is owed. One that
  is over has no row. ${namesSwitch(url)}`;
  return section('How the book decided', content, legend);
}
