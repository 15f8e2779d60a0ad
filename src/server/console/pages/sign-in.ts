import { html } from 'hono/html';
import { alert, hidden, whatWasTyped } from '../views/forms.js';
import type { Page } from '../visit.js';

export interface Asking {
  /** Where the visitor was going. */
  back: string;
  /** The form that they posted there, if they did. */
  unsent: string | null;
  hasFailed?: boolean;
}

export const signInPage = ({ back, unsent, hasFailed }: Asking): Page => ({
  title: 'Sign in',
  body: html`<div class="card narrow">
    <h1>Sign in</h1>
    <p class="muted">This console shows customers' details. Give your token.</p>
    ${hasFailed && alert('bad', 'That is not the token.')}
    ${unsent !== null && [alert('bad', 'Nothing was saved, since you were signed out. Sign in, and you can send it again.'), whatWasTyped(new URLSearchParams(unsent))]}
    <form method="post" action="/sign-in">
      ${hidden('back', back)} ${unsent !== null && hidden('unsent', unsent)}
      <label class="field grow"
        >Token <input type="password" name="token" autocomplete="off" required autofocus
      /></label>
      <button class="primary">Sign in</button>
    </form>
  </div>`,
});

export function unsentPage({ back, unsent }: Asking): Page {
  const form = new URLSearchParams(unsent ?? '');
  return {
    title: 'Not saved yet',
    body: html`<div class="card narrow">
      <h1>You are signed in, and this is not saved yet</h1>
      ${whatWasTyped(form)}
      <form method="post" action="${back}">
        ${[...form].map(([name, value]) => hidden(name, value))}
        <button class="primary">Send it now</button> <a href="/">Leave it</a>
      </form>
    </div>`,
  };
}
