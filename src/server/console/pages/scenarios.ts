import { html } from 'hono/html';
import { describePurpose } from '../../../market/purposes.js';
import type { Premise } from '../../../rules/premise/premise.js';
import { runScenario, shippedScenarios, type TimelineEntry } from '../../../simulator/index.js';
import { Refusal } from '../../refusal.js';
import { plainMarket } from '../playground/opening.js';
import { replay } from '../playground/replay.js';
import { exceptionList } from '../views/exception-list.js';
import { emptyState, section, type Content, type Html } from '../views/html.js';
import { withQuery } from '../views/links.js';
import { orderLine } from '../views/order-facts.js';
import { numberIn } from '../views/pager.js';
import { powerBanner } from '../views/power.js';
import { statechart } from '../views/statechart.js';
import { explainedEdi } from '../views/timeline.js';
import type { Page, Visit } from '../visit.js';
import { timeWords } from '../words.js';

export async function scenariosPage(): Promise<Page> {
  const items = (await shippedScenarios()).map(
    ({ name, title, description }) =>
      html`<li class="card">
        <h2><a href="/scenarios/${encodeURIComponent(name)}">${title}</a></h2>
        <p class="muted">${description}</p>
      </li>`,
  );
  return {
    title: 'Scenarios',
    body: html`<h1>
        Scenarios <span class="muted">Short stories with a stand-in TDSP, one step at a time</span>
      </h1>
      <ul class="gallery">
        ${items}
      </ul>`,
  };
}

function steps(entries: readonly TimelineEntry[], step: number, url: URL): Html {
  const button = (to: number, label: string, style = ''): Html =>
    to >= 1 && to <= entries.length
      ? html`<a class="button ${style}" data-move="${label}" href="${withQuery(url, { step: to })}"
          >${label}</a
        >`
      : html`<button disabled>${label}</button>`;
  const items = entries.map(
    ({ at, kind, summary }, index) =>
      html`<li>
        <a
          data-move="${index}"
          href="${withQuery(url, { step: index + 1 })}"
          aria-current="${index + 1 === step ? 'step' : 'false'}"
        >
          <small>${timeWords(Date.parse(at))} · ${kind === 'field' ? 'unseen by the retailer' : kind}</small>
          ${summary}
        </a>
      </li>`,
  );
  const buttons = html`${button(step - 1, 'Back')} ${button(step + 1, 'Next', 'primary')}`;
  return section(
    `Step ${step} of ${entries.length}`,
    html`<ol class="steps">
      ${items}
    </ol>`,
    buttons,
  );
}

function standing(premise: Premise): Content {
  if (premise.pairs.length > 0) return powerBanner(plainMarket, premise, { isLinked: false });
  const lines = premise.orders.map(
    (order) => html`<li>${orderLine(plainMarket, order, { isLinked: false })}</li>`,
  );
  return (
    lines.length > 0 &&
    section(
      'Orders',
      html`<ul class="rows">
        ${lines}
      </ul>`,
    )
  );
}

export async function scenarioPage({ param, url }: Visit): Promise<Page> {
  const scenario = (await shippedScenarios()).find(({ name }) => name === param('name'));
  if (!scenario) {
    throw new Refusal(404, `There is no scenario "${param('name')}"`, 'Choose one under Scenarios.');
  }
  const { timeline: entries } = await runScenario(scenario);
  const step = numberIn(url, 'step', entries.length);
  const { at, edi } = entries[step - 1] as TimelineEntry;
  const { order, premises, exceptions } = await replay(scenario, entries.slice(0, step), at);
  const chart = order
    ? statechart(order, url, `${describePurpose(order.purpose)} ${order.reference}`)
    : html`<div class="card">${emptyState('The book has no order yet', 'Go on to the next step.')}</div>`;
  return {
    title: scenario.title,
    body: html`<h1>${scenario.title}</h1>
      <p class="muted">${scenario.description}</p>
      <div class="split">
        ${steps(entries, step, url)}
        <div>
          ${premises.map(standing)}
          ${exceptions.length > 0 && section('Exceptions', exceptionList(exceptions, Date.parse(at), null))}
          ${chart}
          ${edi && html`<div class="card">${explainedEdi(plainMarket, edi, 'EDI of this step', true)}</div>`}
        </div>
      </div>`,
  };
}
