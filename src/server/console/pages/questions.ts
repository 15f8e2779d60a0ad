import { html } from 'hono/html';
import type { OrderBook } from '../../../book/order-book.js';
import { durationWords } from '../../../market/durations.js';
import type { Instant } from '../../../market/dates.js';
import { deadlineKindNames, type Deadline } from '../../../rules/deadlines/deadline.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import { isAboutPower } from '../../../rules/exceptions/kinds.js';
import { whileUpgrading, type Status } from '../../../rules/health/status.js';
import { timeLeft } from '../views/exception-list.js';
import { mark, type Content, type Html, type Tone } from '../views/html.js';
import { premiseLink } from '../views/links.js';
import { careBadge } from '../views/power.js';
import { nameWords, numberWords, timeWords } from '../words.js';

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

async function standingAt(book: OrderBook, esiId: string): Promise<string> {
  const aboutPower = async (inHand: boolean): Promise<OrderException | undefined> =>
    (await book.exceptions({ esiId, inHand })).find(({ kind }) => isAboutPower(kind));
  const { kind, inHand } = (await aboutPower(false)) ?? (await aboutPower(true)) ?? {};
  return inHand
    ? `In hand${inHand.by ? ` with ${inHand.by}` : ''}`
    : kind
      ? nameWords(kind)
      : 'Reconnect on its way';
}

export async function whoIsOwed(book: OrderBook, { powerOwed }: Status, now: Instant): Promise<Html> {
  const first = await book.premises({ powerOwed: true, needsCare: true });
  const others = (await book.page('premises', { powerOwed: true }, { limit: mostShown + first.length }))
    .items;
  const items = [...first, ...others.filter(({ care }) => !care)].slice(0, mostShown);
  const rows: Html[] = [];
  for (const { esiId, owedSince, care } of items) {
    const length = durationWords(Math.max(0, now - Date.parse(owedSince ?? '')));
    rows.push(
      line(
        [
          premiseLink(esiId),
          ' ',
          careBadge(care),
          html` <small class="muted">${await standingAt(book, esiId)}</small>`,
        ],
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

/** Nobody is the worse for a disconnect that is late, and there may be thousands. */
const worthWatching = deadlineKindNames.filter((kind) => kind !== 'workDisconnect');

export async function whatFallsDue(book: OrderBook, now: Instant): Promise<Html> {
  const coming: Deadline[] = [];
  for (const kind of worthWatching) {
    coming.push(...(await book.page('deadlines', { kind, outcome: 'open' }, { limit: mostShown })).items);
  }
  const shown = coming.sort((a, b) => Date.parse(a.dueAt) - Date.parse(b.dueAt)).slice(0, mostShown);
  const rows = shown.map(({ duty, owner, tdspName, esiId, dueAt }) =>
    line(
      [premiseLink(esiId), html` <small class="muted">${owner === 'tdsp' && `${tdspName}: `}${duty}</small>`],
      timeLeft(dueAt, now),
    ),
  );
  return card(
    shown.some(({ owner }) => owner === 'retailer') ? 'warn' : shown[0] ? 'busy' : 'good',
    'What falls due next?',
    shown[0] ? timeWords(Date.parse(shown[0].dueAt)) : 'Nothing that is urgent',
    rows,
    html`<a href="/deadlines?outcome=open">See every open deadline</a>`,
  );
}

export function isItKeptUp(
  { healthy, problems, upgrading, lastTickAt, tdsps, outbox, loop }: Status,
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
    !loop.sending && html`<li>No loop sends the outbox, so something of your own must.</li>`,
    line('Last file from a TDSP', ago(lastFile)),
    line('Last check of deadlines', ago(lastTickAt)),
    line(html`<a href="/outbox">In the outbox</a>`, numberWords(outbox.waiting)),
  ];
  return card(healthy ? 'good' : 'bad', 'Is the book being kept up?', healthy ? 'Yes' : 'No', rows, null);
}
