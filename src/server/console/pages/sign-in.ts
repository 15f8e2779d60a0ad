import { html } from 'hono/html';
import { mark } from '../views/html.js';
import type { Page } from '../visit.js';

export const signInPage = (back: string, hasFailed: boolean): Page => ({
  title: 'Sign in',
  body: html`<div class="card narrow">
    <h1>Sign in</h1>
    <p class="muted">This console shows customers' details. Give your token.</p>
    ${hasFailed && html`<p class="notice bad" role="alert">${mark('bad')} That is not the token.</p>`}
    <form method="post" action="/sign-in">
      <input type="hidden" name="back" value="${back}" />
      <label class="field grow"
        >Token <input type="password" name="token" autocomplete="off" required autofocus
      /></label>
      <button class="primary">Sign in</button>
    </form>
  </div>`,
});
