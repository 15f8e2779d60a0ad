import { html, raw } from 'hono/html';
import type { MachineName } from '../../../machines/catalog.js';
import { chartOf } from '../../../machines/chart.js';
import { MachineState } from '../../../machines/machine-state.js';
import type { PathStep } from '../../../rules/orders/order-path.js';
import { drawingOf } from '../statechart/drawing.js';
import { contains, descriptionOf, marksOf, statesUnder } from '../statechart/marks.js';
import { eventWords, wordsForState } from '../statechart/words.js';
import { section, type Html } from './html.js';
import { withQuery } from './links.js';

interface Position {
  machine: MachineName;
  state: string;
  path?: readonly PathStep[];
}

const isInCode = (url: URL): boolean => url.searchParams.get('names') === 'code';

const namesSwitch = (url: URL): Html =>
  html`<a data-stay="names" href="${withQuery(url, { names: isInCode(url) ? null : 'code' })}"
    >${isInCode(url) ? 'Show plain words' : "Show the code's names"}</a
  >`;

/** The states on the way down to one, such as "Rejected: By the TDSP". */
const wordsForPath = (machine: MachineName, path: string): string =>
  statesUnder(chartOf(machine).root)
    .filter((state) => state.path !== '' && contains(state.path, path))
    .map(wordsForState)
    .join(': ');

async function figure({ machine, state, path }: Position, url: URL, region?: string): Promise<Awaited<Html>> {
  const marks = marksOf(machine, state, path);
  const svg = (await drawingOf(machine, { inCode: isInCode(url), region })).replace(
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
export async function statechart(
  position: Position,
  url: URL,
  heading = 'Statechart',
): Promise<Awaited<Html>> {
  const legend = html`<span class="key"><i class="present"></i>Present state</span>
    ${position.path && html`<span class="key"><i class="taken"></i>Path taken</span>`} ${namesSwitch(url)}`;
  return section(heading, await figure(position, url), legend);
}

/** The premise machine is too large to read as one drawing. So it shows each region's state, and draws one region. */
export async function premiseChart(present: readonly string[], url: URL): Promise<Awaited<Html>> {
  const states = present.length > 0 ? present : MachineState.initial('premise').path.split(' ');
  const regionOf = (state: string): string => state.split('.')[0] ?? '';
  const drawn = states.find((state) => regionOf(state) === url.searchParams.get('region')) ?? states[0] ?? '';
  const tiles = states.map((state) => {
    const [name, ...inner] = isInCode(url) ? state.split('.') : wordsForPath('premise', state).split(': ');
    return html`<li>
      <a
        data-stay="${regionOf(state)}"
        title="${state}"
        href="${withQuery(url, { region: regionOf(state) })}"
        aria-current="${state === drawn ? 'step' : 'false'}"
        ><small>${name}</small> ${inner.join(': ')}</a
      >
    </li>`;
  });
  const content = [
    html`<ul class="choices regions">
      ${tiles}
    </ul>`,
    await figure({ machine: 'premise', state: drawn }, url, regionOf(drawn)),
  ];
  return section(
    'The premise machine',
    content,
    html`It follows disconnects for non-payment. Choose a part to see its chart. ${namesSwitch(url)}`,
  );
}
