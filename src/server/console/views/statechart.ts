import { html, raw } from 'hono/html';
import type { MachineName } from '../../../machines/catalog.js';
import type { PathStep } from '../../../rules/orders/order-path.js';
import { drawingOf } from '../statechart/drawing.js';
import { descriptionOf, marksOf } from '../statechart/marks.js';
import { section, type Html } from './html.js';

interface Position {
  machine: MachineName;
  state: string;
  path?: readonly PathStep[];
}

/** A machine's diagram, with its present state and the way there marked, and the same in words. */
export async function statechart(
  { machine, state, path }: Position,
  heading = 'Statechart',
): Promise<Awaited<Html>> {
  const marks = marksOf(machine, state, path);
  const svg = (await drawingOf(machine)).replace(/<g id="([\w-]+)"/g, (tag, id: string) =>
    marks.has(id) ? `${tag} data-mark="${marks.get(id)}"` : tag,
  );
  const description = descriptionOf(machine, state);
  const way = path?.map(({ event }) => event).join(' → ');
  const figure = html`<figure>
    <div class="statechart" role="img" tabindex="0" aria-label="The ${machine} machine, in state ${state}">
      ${raw(svg)}
    </div>
    <figcaption>
      Now in <code>${state}</code>${way && html`, after <code>${way}</code>`}.
      ${description && `${description.replace(/\.$/, '')}.`}
    </figcaption>
  </figure>`;
  const legend = html`<span class="key"><i class="present"></i>Present state</span>
    ${path && html`<span class="key"><i class="taken"></i>Path taken</span>`}`;
  return section(heading, figure, legend);
}
