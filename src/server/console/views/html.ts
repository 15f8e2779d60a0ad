import { html } from 'hono/html';

/** Markup that is safe to send. The `html` tag escapes every other value that is put into it. */
export type Html = ReturnType<typeof html>;
export type Content = Html | string | null | undefined | false | readonly Content[];

export type Tone = 'good' | 'bad' | 'warn' | 'busy' | 'plain';

/** Each tone has a mark of its own, so that colour is never the only signal. */
const marks: Record<Tone, string> = { good: '✓', bad: '✕', warn: '▲', busy: '◔', plain: '–' };

export const mark = (tone: Tone): Html => html`<span class="mark" aria-hidden="true">${marks[tone]}</span>`;

export const badge = (tone: Tone, text: string): Html =>
  html`<span class="badge ${tone}">${mark(tone)}${text}</span>`;

export const section = (heading: string, content: Content, aside?: Content): Html =>
  html`<section class="card" data-key="${heading}">
    <header>
      <h2>${heading}</h2>
      ${aside && html`<div class="muted">${aside}</div>`}
    </header>
    ${content}
  </section>`;

export const emptyState = (heading: string, advice: Content): Html =>
  html`<div class="empty">
    <h3>${heading}</h3>
    <p>${advice}</p>
  </div>`;

/** Names and values. One with no value is left out. */
export const factList = (facts: readonly [name: string, value: Content][]): Html =>
  html`<dl class="facts">
    ${facts.map(
      ([name, value]) =>
        value &&
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;

export function select(
  label: string,
  name: string,
  choices: readonly (readonly [value: string, text: string])[],
  chosen: string,
): Html {
  const options = choices.map(
    ([value, text]) => html`<option value="${value}" ${value === chosen && 'selected'}>${text}</option>`,
  );
  return html`<div class="field">
    <label for="${name}">${label}</label>
    <select id="${name}" name="${name}">
      ${options}
    </select>
  </div>`;
}
