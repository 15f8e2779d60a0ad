import { html } from 'hono/html';
import type { Instant } from '../../../market/dates.js';
import { durationWords } from '../../../market/durations.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import { isAboutPower, type ExceptionKind } from '../../../rules/exceptions/kinds.js';
import { runbook } from '../runbook.js';
import { seenOfException } from '../seen.js';
import { mayAct, type Visit } from '../visit.js';
import { nameWords, timeWords } from '../words.js';
import { actionForm, hidden, resolutionFields } from './forms.js';
import { badge, section, type Content, type Html } from './html.js';
import { orderLink, premiseLink, premisePath, withQuery } from './links.js';
import { paged } from './pager.js';
import { withPhones } from './phones.js';
import { careBadge } from './power.js';

export function timeLeft(dueAt: string, now: Instant): string {
  const left = Date.parse(dueAt) - now;
  return `${durationWords(Math.abs(left))} ${left > 0 ? 'left' : 'over'}`;
}

function deadline({ dueAt, severity }: OrderException, now: Instant): Content {
  if (dueAt === null) return severity === 'critical' && html`<strong>Act now</strong>`;
  return html`<strong>${timeLeft(dueAt, now)}</strong>
    <span class="muted">due ${timeWords(Date.parse(dueAt))}</span>`;
}

/** What the runbook has an operator record, where the power may have come back with no word of it. */
const mayBeOnAlready: readonly ExceptionKind[] = ['reconnectLate', 'reconnectFailed', 'stranded'];

export const resolveForm = (
  exception: OrderException,
  back: string,
  typed?: { outcome: string; note: string },
): Html =>
  actionForm('/resolve', seenOfException(exception), [
    hidden('id', exception.id),
    hidden('back', back),
    resolutionFields(exception.kind, typed),
    html`<button class="primary">Resolve with this note</button>`,
  ]);

function actions(exception: OrderException, visit: Visit, isReconnectQueued: boolean): Html {
  const { kind, esiId } = exception;
  const runbookLink = html`<a href="/runbook#${kind}">Runbook</a>`;
  if (!mayAct(visit)) return html`<div class="actions">${runbookLink}</div>`;
  const form = resolveForm(exception, withQuery(visit.url, {}));
  return html`<div class="actions">
    ${esiId && runbook[kind].needsReconnect && !isReconnectQueued && html`<a class="button primary" href="${premisePath(esiId)}/reconnect">Send a reconnect…</a>`}
    ${esiId && isAboutPower(kind) && html`<a href="${premisePath(esiId)}/record?kind=${mayBeOnAlready.includes(kind) ? 'energized' : 'payment'}">Record…</a>`}
    ${runbookLink}
    <details class="resolve">
      <summary>Resolve</summary>
      ${form}
    </details>
  </div>`;
}

function subject({ kind, reference, esiId, account }: OrderException): Content {
  // What an unmatched transaction cites is not in the book, so there is no page to link to.
  if (kind === 'unmatched') {
    return html`<span class="id">${[reference, esiId].filter(Boolean).join(' at ')}</span>`;
  }
  // These are about a notice or a recorded fact, not an order.
  const isOfPremise = kind === 'moveOutDue' || kind === 'holdRemovalDue';
  return html`${reference && !isOfPremise && orderLink(reference)}
  ${esiId && html`<span class="muted">at</span> ${premiseLink(esiId)}`}
  ${account && html`<span class="muted">account ${account}</span>`}`;
}

/** `visit` is null for a made-up book, which has no pages and takes no action. */
export function exceptionList(
  exceptions: readonly OrderException[],
  now: Instant,
  visit: Visit | null,
  /** The ESI IDs that have a reconnect in the outbox. */
  queued: readonly (string | null)[] = [],
): Html {
  const row = (exception: OrderException): Html => {
    const { id, kind, severity, message, remarks, care, inHand } = exception;
    return html`<li id="${id}" class="${severity}">
      <div class="severity">${badge(severity === 'critical' ? 'bad' : 'warn', nameWords(severity))}</div>
      <div class="what">
        <h3>${nameWords(kind)} ${careBadge(care)} ${visit && subject(exception)}</h3>
        <p>${visit ? withPhones(message) : message}</p>
        ${remarks && html`<p>The TDSP says: <q>${remarks}</q></p>`}
        ${inHand && html`<p class="in-hand"><strong>In hand${inHand.by && ` with ${inHand.by}`}</strong>, since ${timeWords(Date.parse(inHand.since))}: <q>${inHand.note}</q> It comes back ${timeWords(Date.parse(inHand.until))}.</p>`}
        ${visit && actions(exception, visit, queued.includes(exception.esiId))}
      </div>
      <div class="due">${deadline(exception, now)}</div>
    </li>`;
  };
  return html`<ol class="exceptions">
    ${exceptions.map(row)}
  </ol>`;
}

/** The exceptions of one order or premise, if it has any. */
export function exceptionSection(
  exceptions: readonly OrderException[],
  visit: Visit,
  queued?: readonly string[],
): Content {
  const { items, pager } = paged(exceptions, visit.url, { name: 'exceptions', size: 10 });
  return items.length > 0 && section('What to do', [exceptionList(items, visit.now, visit, queued), pager]);
}
