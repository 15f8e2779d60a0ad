import { html } from 'hono/html';
import { localCaller } from '../../access/tokens.js';
import type { Refusal } from '../../refusal.js';
import type { Page, Visit } from '../visit.js';
import { timeWords } from '../words.js';
import { whatWasTyped } from './forms.js';
import { badge, mark, type Content, type Html } from './html.js';

const sections = [
  ['/', 'Today'],
  ['/premises', 'Premises'],
  ['/orders', 'Orders'],
  ['/deadlines?outcome=open', 'Deadlines'],
  ['/scorecard', 'Scorecard'],
  ['/registrations', 'Registrations'],
  ['/invoices', 'Invoices'],
  ['/weather', 'Weather'],
  ['/outbox', 'Outbox'],
  ['/runbook', 'Runbook'],
  ['/playground', 'Playground'],
  ['/scenarios', 'Scenarios'],
  ['/explain', 'Explain EDI'],
] as const;

/** Characters by which text from a file could reorder the words around it. */
const directionControls = /[\u202a-\u202e\u2066-\u2069]/g;

function navigation({ url, now, caller, isDemo }: Visit): Html {
  const here = `/${url.pathname.split('/')[1]}`;
  const query = here === '/search' ? url.searchParams.get('q') : '';
  // A play and a scenario have clocks of their own.
  const clock =
    !['/playground', '/scenarios'].includes(here) &&
    html`<span class="clock muted">${timeWords(now)} Central</span>`;
  return html`<nav aria-label="Sections">
      ${sections.map(([path, name]) => html`<a href="${path}" aria-current="${path.split('?')[0] === here ? 'page' : 'false'}">${name}</a>`)}
    </nav>
    <form role="search" action="/search">
      <input
        type="search"
        name="q"
        value="${query}"
        aria-label="Search"
        aria-keyshortcuts="/"
        placeholder="ESI ID, account, order, invoice"
        autocomplete="off"
        spellcheck="false"
        required
      />
      <button>Search</button>
    </form>
    ${isDemo && badge('busy', 'Demo: nothing here is real')} ${clock}
    ${caller !== localCaller && html`<form class="who" method="post" action="/sign-out"><span class="muted">${caller.name} (${caller.role})</span> <button>Sign out</button></form>`}`;
}

const live = (content: Content): Html =>
  html`<p id="outdated" class="notice bad" role="alert" hidden>
      ${mark('bad')} This page is out of date, since the console has stopped answering. Reload it.
    </p>
    <p id="signed-out" class="notice bad" role="alert" hidden>
      ${mark('bad')} You have been signed out. Sending this asks you to sign in, and keeps what you typed.
    </p>
    <div data-live>${content}</div>`;

/** A whole document. A visitor who has yet to sign in gets no navigation. */
export async function layout({ title, body, news, isLive }: Page, visit: Visit | null): Promise<string> {
  const document = await html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · txset</title>
        <link rel="icon" href="/assets/icon.svg" />
        <link rel="stylesheet" href="/assets/console.css" />
        <script type="module" src="/assets/console.js"></script>
      </head>
      <body>
        <a class="skip" href="#main">Skip to the content</a>
        <header class="top">
          <a class="brand" href="/"><img src="/assets/icon.svg" alt="" width="22" height="22" />txset</a>
          ${visit && navigation(visit)}
        </header>
        <main id="main">${isLive ? live([news, body]) : [news, body]}</main>
      </body>
    </html>`;
  return document.replace(directionControls, '\ufffd');
}

export const refusalPage = (
  { status, title, message, way }: Refusal,
  form = new URLSearchParams(),
): Page => ({
  title,
  status,
  body: html`<div class="card empty">
    <h1>${title}</h1>
    <p>${message}</p>
    ${whatWasTyped(form)} ${way && html`<p><a class="button" href="${way[0]}">${way[1]}</a></p>`}
    <p><a href="/">Go to the exceptions</a></p>
  </div>`,
});
