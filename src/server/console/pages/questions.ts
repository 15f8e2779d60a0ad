import { html } from 'hono/html';
import type { Instant } from '../../../market/dates.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import { isAboutPower } from '../../../rules/exceptions/kinds.js';
import type { Status } from '../../../rules/health/status.js';
import type { PremiseSummary } from '../../../rules/premise/premise.js';
import { timeLeft } from '../views/exception-list.js';
import { mark, type Content, type Html, type Tone } from '../views/html.js';
import { premiseLink } from '../views/links.js';
import { durationWords, nameWords, numberWords, timeWords } from '../words.js';

const mostShown = 5;

function card(tone: Tone, question: string, answer: string, rows: Content, more: Content): Html {
  return html`<section class="card question ${tone}">
    <h2>${question}</h2>
    <p class="answer">${mark(tone)} ${answer}</p>
    <ul class="brief">
      ${rows}
    </ul>
    ${more}
  </section>`;
}

const line = (what: Content, when: Content): Html =>
  html`<li><span>${what}</span> <strong>${when}</strong></li>`;

/** @param owed - The longest wait first. */
export function whoIsOwed(
  owed: readonly PremiseSummary[],
  exceptions: readonly OrderException[],
  now: Instant,
): Html {
  const rows = owed.slice(0, mostShown).map(({ esiId, owedSince }) => {
    const kind = exceptions.find((one) => one.esiId === esiId && isAboutPower(one.kind))?.kind;
    const length = durationWords(Math.max(0, now - Date.parse(owedSince ?? '')));
    return line(
      [premiseLink(esiId), html` <small class="muted">${kind ? nameWords(kind) : 'In hand'}</small>`],
      length,
    );
  });
  const answer =
    owed.length === 0
      ? 'Nobody'
      : `${numberWords(owed.length)} ${owed.length === 1 ? 'premise' : 'premises'}`;
  return card(
    owed.length > 0 ? 'bad' : 'good',
    'Who is owed power?',
    answer,
    rows,
    owed.length > 0 && html`<a href="/premises?show=owed">See them all</a>`,
  );
}

export function whatFallsDue(exceptions: readonly OrderException[], now: Instant): Html {
  const coming = exceptions
    .flatMap(({ dueAt, ...one }) => (dueAt !== null && Date.parse(dueAt) > now ? [{ ...one, dueAt }] : []))
    .sort((a, b) => Date.parse(a.dueAt) - Date.parse(b.dueAt));
  const rows = coming
    .slice(0, mostShown)
    .map(({ kind, esiId, dueAt }) =>
      line(
        [esiId && premiseLink(esiId), html` <small class="muted">${nameWords(kind)}</small>`],
        timeLeft(dueAt, now),
      ),
    );
  const [first] = coming;
  const more =
    coming.length > mostShown &&
    html`<p class="muted">And ${numberWords(coming.length - mostShown)} more.</p>`;
  return card(
    first ? 'warn' : 'good',
    'What falls due next?',
    first ? timeWords(Date.parse(first.dueAt)) : 'Nothing',
    rows,
    more,
  );
}

export function isItKeptUp({ healthy, problems, lastTickAt, tdsps, outbox }: Status, now: Instant): Html {
  const ago = (at: string | null): string =>
    at ? `${durationWords(Math.max(0, now - Date.parse(at)))} ago` : 'never';
  const [lastFile = null] = tdsps
    .flatMap(({ lastFileAt }) => lastFileAt ?? [])
    .sort((a, b) => Date.parse(b) - Date.parse(a));
  const rows = [
    problems.map(({ message }) => html`<li>${message}</li>`),
    line('Last file from a TDSP', ago(lastFile)),
    line('Last check of deadlines', ago(lastTickAt)),
    line(html`<a href="/outbox">In the outbox</a>`, numberWords(outbox.waiting)),
  ];
  return card(healthy ? 'good' : 'bad', 'Is the book being kept up?', healthy ? 'Yes' : 'No', rows, null);
}
