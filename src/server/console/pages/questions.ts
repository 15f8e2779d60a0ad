import { html } from 'hono/html';
import type { OrderBook } from '../../../book/order-book.js';
import type { Instant } from '../../../market/dates.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import { exceptionKindNames, exceptionKinds, isAboutPower } from '../../../rules/exceptions/kinds.js';
import { whileUpgrading, type Status } from '../../../rules/health/status.js';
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

export async function whoIsOwed(book: OrderBook, { powerOwed }: Status, now: Instant): Promise<Html> {
  const { items } = await book.page('premises', { powerOwed: true }, { limit: mostShown });
  const rows: Html[] = [];
  for (const { esiId, owedSince } of items) {
    const kind = (await book.exceptions({ esiId })).find((one) => isAboutPower(one.kind))?.kind;
    const length = durationWords(Math.max(0, now - Date.parse(owedSince ?? '')));
    rows.push(
      line(
        [premiseLink(esiId), html` <small class="muted">${kind ? nameWords(kind) : 'In hand'}</small>`],
        length,
      ),
    );
  }
  const owed = Math.max(powerOwed, items.length);
  return card(
    owed > 0 ? 'bad' : 'good',
    'Who is owed power?',
    owed === 0 ? 'Nobody' : `${numberWords(owed)} ${owed === 1 ? 'premise' : 'premises'}`,
    rows,
    owed > 0 && html`<a href="/premises?show=owed">See them all</a>`,
  );
}

export async function whatFallsDue(book: OrderBook, status: Status, now: Instant): Promise<Html> {
  const exceptions: OrderException[] = [];
  for (const kind of exceptionKindNames.filter(
    (one) => exceptionKinds[one] === 'escalating' && status.exceptions[one],
  )) {
    exceptions.push(...(await book.page('exceptions', { kind }, { limit: 50 })).items);
  }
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

export function isItKeptUp(
  { healthy, problems, upgrading, lastTickAt, tdsps, outbox }: Status,
  now: Instant,
): Html {
  const ago = (at: string | null): string =>
    at ? `${durationWords(Math.max(0, now - Date.parse(at)))} ago` : 'never';
  const [lastFile = null] = tdsps
    .flatMap(({ lastFileAt }) => lastFileAt ?? [])
    .sort((a, b) => Date.parse(b) - Date.parse(a));
  const rows = [
    problems.map(({ message }) => html`<li>${message}</li>`),
    upgrading && html`<li>${whileUpgrading}</li>`,
    line('Last file from a TDSP', ago(lastFile)),
    line('Last check of deadlines', ago(lastTickAt)),
    line(html`<a href="/outbox">In the outbox</a>`, numberWords(outbox.waiting)),
  ];
  return card(healthy ? 'good' : 'bad', 'Is the book being kept up?', healthy ? 'Yes' : 'No', rows, null);
}
