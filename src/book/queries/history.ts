import type { Answer, Notice, OrderRequest, OrderResponse, PremiseUpdate } from '../../edi/messages.js';
import { centralDate, formatInstant } from '../../market/central-time.js';
import { compareText, type Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { describePurpose, isSwitchHold } from '../../market/purposes.js';
import { exactTimeOf, hasLeft, is, type Entry } from '../journal/entry.js';
import { premiseFactWords } from '../journal/notes.js';

/** One line of a timeline. */
export interface HistoryEntry {
  date: string;
  /** Null if only the date is known. */
  at: string | null;
  /** A transaction's type; or `fact`, `retraction`, `resolution`, `deadline` or `outbox`. */
  type: string;
  /** The transaction's reference, or the id of the fact or exception. */
  reference: string | null;
  /** What happened, in plain words. */
  summary: string;
  /** The transaction's text, one segment to a line, if it was asked for. It names the customer. */
  edi?: string;
}

export const historyAt = (
  at: Instant,
  type: string,
  reference: string | null,
  summary: string,
): HistoryEntry => ({
  date: centralDate(at),
  at: formatInstant(at),
  type,
  reference,
  summary,
});

const answerWords: Record<Answer, string> = {
  complete: 'Completed',
  unexecutable: 'Could not be carried out',
  reject: 'Rejected',
  accept: 'Accepted',
  permitRequired: 'Closed: a permit is required',
};

const noticeWords: Record<Notice['action'], string> = {
  suspend: 'Notice of a suspension or planned outage',
  terminate: 'Notice that service is terminated',
  reactivate: 'Notice that service is reactivated',
  cancel: 'An earlier notice is cancelled',
  other: 'Notice of a kind that we do not know',
};

function describeRequest(entry: Entry<OrderRequest>): string {
  const { action, purpose, requestedDate, cites } = entry.content;
  const verb = hasLeft(entry) ? 'requested' : 'queued';
  if (action === 'cancel') return `Cancel ${verb}`;
  const what = action === 'change' ? 'Change' : describePurpose(purpose);
  return `${what} ${verb}${requestedDate ? ` for ${requestedDate}` : ''}${action === 'original' && cites ? `, citing ${cites}` : ''}`;
}

function describeResponse(
  market: Market,
  response: OrderResponse,
  request: OrderRequest | undefined,
): string {
  const { reasons } = response;
  const isAcknowledgement = response.answer === 'complete' && isSwitchHold(request?.purpose ?? '');
  const verb = isAcknowledgement ? 'Acknowledged' : answerWords[response.answer];
  const subject = request && request.action !== 'original' ? ` (${request.action} ${request.reference})` : '';
  return `${verb}${subject}${reasons.length ? `: ${market.describeReasons(reasons)}` : ''}`;
}

function describeUpdate({ switchHold, switchHoldCode }: PremiseUpdate): string {
  if (switchHold !== null) return `The TDSP shows the switch hold as ${switchHold ? 'on' : 'off'}`;
  return switchHoldCode === null
    ? "The TDSP changed the premise's record"
    : `The TDSP sent unknown switch-hold code ${switchHoldCode}`;
}

/** A journal entry as a line of a timeline, or nothing if it has no place on one. */
export function historyOf(
  market: Market,
  entry: Entry,
  withEdi: boolean,
  answers?: OrderRequest,
): HistoryEntry[] {
  const dated = (
    message: Entry<OrderRequest | OrderResponse | Notice | PremiseUpdate>,
    summary: string,
  ): HistoryEntry[] => {
    const { content } = message;
    // A response is placed at the work that it reports, and its envelope's time says nothing of that.
    const work =
      content.type === '650_02'
        ? { ...content, date: content.completedDate ?? content.date, time: content.completedTime }
        : null;
    const at = work ? exactTimeOf({ ...message, content: work, envelopes: [] }) : exactTimeOf(message);
    const line =
      at === null
        ? { date: (work ?? content).date, at, type: content.type, reference: content.reference, summary }
        : historyAt(at, content.type, content.reference, summary);
    return [withEdi ? { ...line, edi: message.text } : line];
  };
  if (is(entry, '650_01')) return dated(entry, describeRequest(entry));
  if (is(entry, '650_02')) return dated(entry, describeResponse(market, entry.content, answers));
  if (is(entry, '650_04')) {
    return dated(
      entry,
      noticeWords[entry.content.action] + (entry.content.reason ? ` (${entry.content.reason})` : ''),
    );
  }
  if (is(entry, '814_20')) return dated(entry, describeUpdate(entry.content));
  if (is(entry, 'fact')) {
    const { at, id, kind, prepaid, note } = entry.content;
    return [
      historyAt(
        at,
        'fact',
        id,
        `${premiseFactWords[kind]}${prepaid ? ' (prepaid)' : ''}${note ? `: ${note}` : ''}`,
      ),
    ];
  }
  if (is(entry, 'retraction')) {
    return [historyAt(entry.content.at, 'retraction', entry.content.id, 'Retracted')];
  }
  if (is(entry, 'resolution')) {
    return [historyAt(entry.content.at, 'resolution', entry.content.id, `Resolved: ${entry.content.note}`)];
  }
  return [];
}

/** By date and time. A line with no time keeps its place after the line before it in the given order. */
export function inTimeOrder(lines: readonly HistoryEntry[]): HistoryEntry[] {
  const latest = new Map<string, number>();
  const placed = lines.map((line) => {
    const at = line.at === null ? (latest.get(line.date) ?? -Infinity) : Date.parse(line.at);
    latest.set(line.date, Math.max(at, latest.get(line.date) ?? -Infinity));
    return { line, at };
  });
  return placed
    .sort((a, b) => compareText(a.line.date, b.line.date) || Math.sign(a.at - b.at) || 0)
    .map(({ line }) => line);
}

/** Notes and notices have no order of their own, so they are put in one that arrival cannot change. */
export const historyOfEntries = (
  market: Market,
  entries: readonly Entry[],
  withEdi: boolean,
): HistoryEntry[] =>
  entries
    .flatMap((entry) => historyOf(market, entry, withEdi))
    .sort((a, b) => compareText(a.reference ?? '', b.reference ?? '') || compareText(a.type, b.type));
