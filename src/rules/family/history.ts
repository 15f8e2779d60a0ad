import { centralDate, formatInstant } from '../../market/central-time.js';
import { compareText, type Instant } from '../../market/dates.js';
import { exactTimeOf, type DatedMessage, type Entry } from '../journal/entry.js';

/** One line of a timeline. */
export interface HistoryEntry {
  date: string;
  /** Null if only the date is known. */
  at: string | null;
  /** A transaction's type; or `fact`, `retraction`, `resolution`, `confirmation`, `deadline`, `automatic` or `outbox`. */
  type: string;
  /** The transaction's reference, or the id of the fact or exception. */
  reference: string | null;
  /** What happened, in plain words. */
  summary: string;
  /** The transaction's text, one segment to a line, if it was asked for. It names the customer. */
  edi?: string;
  /** For a resolution, its number among its exception's. For a retraction, that of the one resolution which it takes back. */
  serial?: number;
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

export function historyOfMessage(
  entry: Entry<DatedMessage>,
  summary: string,
  withEdi: boolean,
): HistoryEntry {
  const { date, type, reference } = entry.content;
  const at = exactTimeOf(entry);
  const line = at === null ? { date, at, type, reference, summary } : historyAt(at, type, reference, summary);
  return withEdi ? { ...line, edi: entry.text } : line;
}

/** By date and time. A line with no time keeps its place after the line before it in the given order. */
export function inTimeOrder<Line extends HistoryEntry>(lines: readonly Line[]): Line[] {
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
