import { randomUUID } from 'node:crypto';
import { html } from 'hono/html';
import { isAboutPower, outcomesOf, type ExceptionKind } from '../../../rules/exceptions/kinds.js';
import type { ResolutionOutcome } from '../../../rules/journal/stored-facts.js';
import { nameWords } from '../words.js';
import { factList, mark, type Content, type Html, type Tone } from './html.js';

export const hidden = (name: string, value: string): Html =>
  html`<input type="hidden" name="${name}" value="${value}" />`;

/** A form that changes the book. `seen` is the fingerprint of what the page shows. */
export const actionForm = (action: string, seen: string, content: Content): Html =>
  html`<form class="action" method="post" action="${action}">
    ${hidden('once', randomUUID())} ${hidden('seen', seen)} ${content}
  </form>`;

export const input = (
  label: string,
  name: string,
  value = '',
  { type = 'text', isRequired = false, isWide = false } = {},
): Html =>
  html`<label class="field ${isWide && 'grow'}"
    >${label}
    <input type="${type}" name="${name}" value="${value}" autocomplete="off" ${isRequired && 'required'}
  /></label>`;

export const alert = (tone: Tone, content: Content): Html =>
  html`<p class="notice ${tone}" role="alert">${mark(tone)} ${content}</p>`;

/** The fields that a page fills in by itself. */
const ownFields = ['once', 'seen', 'id', 'back', 'step', 'item', 'warned', 'serial', 'token', 'unsent'];

/** So that a post which came to nothing need not be written again. */
export function whatWasTyped(form: URLSearchParams): Content {
  const typed = [...form]
    .filter(([name, value]) => !ownFields.includes(name) && value.trim() !== '')
    .slice(0, 20);
  return (
    typed.length > 0 &&
    html`<div class="typed">
      <p class="muted">What you entered:</p>
      ${factList(typed.map(([name, value]) => [nameWords(name), value]))}
    </div>`
  );
}

type Choice = [ResolutionOutcome | '', name: string, effect: string];

const working: Choice = [
  '',
  'I am working on it',
  'Colleagues see it as in hand, with your note. It comes back in 24 hours, or at its deadline if that is sooner.',
];

const powerChoices: Choice[] = [
  working,
  [
    'powerOn',
    'The power is on',
    'You have checked. That ends a cut, but only a reconnect stops a crew that has yet to come.',
  ],
  [
    'notOwed',
    'The power should stay off',
    'No claim so far holds, not even a protection. It stays closed until there is a new one.',
  ],
];

const holdChoices: Choice[] = [
  working,
  ['notOwed', 'Nothing needs doing', 'The hold is as it should be. It stays closed.'],
];

/** The note, and for a kind that takes an outcome, what each outcome does. */
export function resolutionFields(
  kind: ExceptionKind,
  { outcome = '', note = '', isBulk = false } = {},
): Html {
  // Whether the power is on, or owed, is found one premise at a time.
  const choices = (!isAboutPower(kind) ? holdChoices : isBulk ? [working] : powerChoices).map(
    ([value, name, effect]) =>
      html`<label
        ><input type="radio" name="outcome" value="${value}" ${value === outcome && 'checked'} />
        <span><strong>${name}.</strong> ${effect}</span></label
      >`,
  );
  return html`${
      outcomesOf(kind).length > 0
        ? html`<fieldset>
            <legend>What did you find?</legend>
            ${choices}
          </fieldset>`
        : html`<p class="whole muted">Once resolved, it stays closed.</p>`
    }
    <label class="field grow"
      >What was done?
      <input
        name="note"
        value="${note}"
        required
        pattern=".*\\S.*"
        title="Say what was done"
        maxlength="2000"
        autocomplete="off"
    /></label>`;
}
