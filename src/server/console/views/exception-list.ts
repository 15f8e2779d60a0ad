import { html } from 'hono/html';
import type { Instant } from '../../../market/dates.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import { durationWords, nameWords, timeWords } from '../words.js';
import { badge, section, type Content, type Html } from './html.js';
import { orderLink, premiseLink, withQuery } from './links.js';
import { paged } from './pager.js';

function deadline({ dueAt, severity }: OrderException, now: Instant): Content {
  if (dueAt === null) return severity === 'critical' && html`<strong>Act now</strong>`;
  const at = Date.parse(dueAt);
  const length = durationWords(Math.abs(at - now));
  return html`<strong>${at > now ? `${length} left` : `${length} over`}</strong>
    <span class="muted">due ${timeWords(at)}</span>`;
}

const resolveForm = (id: string, url: URL): Html =>
  html`<details class="resolve">
    <summary>Resolve</summary>
    <form method="post" action="/resolve">
      <input type="hidden" name="id" value="${id}" />
      <input type="hidden" name="back" value="${withQuery(url, { resolved: 1 })}" />
      <label class="field grow"
        >What was done? <input name="note" required maxlength="2000" autocomplete="off"
      /></label>
      <button class="primary">Resolve with this note</button>
    </form>
  </details>`;

function subject({ kind, reference, esiId }: OrderException): Content {
  // What an unmatched transaction cites is not in the book, so there is no page to link to.
  if (kind === 'unmatched') {
    return html`<span class="id">${[reference, esiId].filter(Boolean).join(' at ')}</span>`;
  }
  // These two are about a notice or a recorded fact, not an order.
  const isOfPremise = kind === 'moveOutDue' || kind === 'holdRemovalDue';
  return html`${reference && !isOfPremise && orderLink(reference)}
  ${esiId && html`<span class="muted">at</span> ${premiseLink(esiId)}`}`;
}

/** `url` is the page that shows them. It is null for a made-up book, which has no pages and takes no notes. */
export function exceptionList(exceptions: readonly OrderException[], now: Instant, url: URL | null): Html {
  const row = (exception: OrderException): Html => {
    const { id, kind, severity, message } = exception;
    return html`<li class="${severity}">
      <div>${badge(severity === 'critical' ? 'bad' : 'warn', nameWords(severity))}</div>
      <div>
        <h3>${nameWords(kind)} ${url && subject(exception)}</h3>
        <p>${message}</p>
        ${url && resolveForm(id, url)}
      </div>
      <div class="due">${deadline(exception, now)}</div>
    </li>`;
  };
  return html`<ol class="exceptions">
    ${exceptions.map(row)}
  </ol>`;
}

/** The exceptions of one order or premise, if it has any. */
export function exceptionSection(exceptions: readonly OrderException[], now: Instant, url: URL): Content {
  const { items, pager } = paged(exceptions, url, { name: 'exceptions', size: 10 });
  return items.length > 0 && section('What to do', [exceptionList(items, now, url), pager]);
}
