import { cached, day, type Instant } from '../../market/dates.js';
import type { ExceptionKind, Severity } from '../../rules/exceptions/kinds.js';
import { showingsOf } from '../../rules/exceptions/phases.js';
import { unmuted, type StateRecord } from '../../rules/family/record.js';
import type { JournalView } from '../journal/journal-view.js';
import type { StoreWriter } from '../store.js';
import { countsTable, talliesTable, type CountRow, type TallyRow } from '../tables.js';
import { oldQueries, oldRecords } from './old-rows.js';

const named = {
  critical: cached((kind: string) => `${kind} critical`),
  warning: cached((kind: string) => `${kind} warning`),
};

export const countNames = {
  exceptions: (kind: ExceptionKind, severity: Severity) => named[severity](kind),
  powerOwed: 'powerOwed',
} as const;

const startOfUtcDay = (at: Instant): Instant => Math.floor(at / day) * day;

/** Numbers, each under two keys. */
class Totals<First, Second> {
  private readonly totals = new Map<First, Map<Second, number>>();

  add(first: First, second: Second, count: number): void {
    let inner = this.totals.get(first);
    if (!inner) this.totals.set(first, (inner = new Map<Second, number>()));
    inner.set(second, (inner.get(second) ?? 0) + count);
  }

  /** Those that do not come to nothing. */
  get all(): [First, Second, number][] {
    const all: [First, Second, number][] = [];
    for (const [first, inner] of this.totals) {
      for (const [second, count] of inner) if (count !== 0) all.push([first, second, count]);
    }
    return all;
  }
}

/** Changes to what is counted, so that no count has to read the rows themselves. */
export class CountSheet {
  private readonly tallies = new Totals<string, string>();
  private readonly counts = { instant: new Totals<string, Instant>(), day: new Totals<string, Instant>() };

  /** @param count - 1 for a record that is stored, and -1 for one that is taken away. */
  add(record: StateRecord | undefined, count: number): void {
    if (!record) return;
    this.addOrder(record, count);
    const { owedFrom } = record.kind.index(record.data);
    if (owedFrom !== undefined) this.change(countNames.powerOwed, owedFrom, count);
    for (const { kind, dueAt } of record.standIns) {
      this.change(countNames.exceptions(kind, 'warning'), dueAt, count);
    }
    for (const exception of unmuted(record.exceptions, record)) {
      for (const { severity, from, until } of showingsOf(exception)) {
        const name = countNames.exceptions(exception.kind, severity);
        this.change(name, from, count);
        if (until !== null) this.change(name, until, -count);
      }
    }
  }

  /** All that an older format counted. */
  addOrder({ kind, data }: StateRecord, count: number): void {
    const { countedOn: day, status } = kind.index(data);
    if (day !== undefined && status !== undefined) this.addTally({ day, status, count });
  }

  addTally({ day, status, count }: TallyRow): void {
    this.tallies.add(status, day, count);
  }

  addCount({ span, name, at, count }: CountRow): void {
    this.counts[span].add(name, at, count);
  }

  /** Those that have taken effect by a time. */
  changesBy(now: Instant): CountRow[] {
    return this.rowsOf('instant').filter(({ at }) => at <= now);
  }

  async save(writer: StoreWriter): Promise<void> {
    await writer.addCounts(
      talliesTable,
      this.tallies.all.map(([status, day, count]) => ({ day, status, count })),
    );
    await writer.addCounts(countsTable, [...this.rowsOf('instant'), ...this.rowsOf('day')]);
  }

  private rowsOf(span: CountRow['span']): CountRow[] {
    return this.counts[span].all.map(([name, at, count]) => ({ span, at, name, count }));
  }

  private change(name: string, at: Instant, count: number): void {
    this.counts.instant.add(name, at, count);
    this.counts.day.add(name, startOfUtcDay(at), count);
  }
}

/** By name. It reads a row for each earlier day and for each instant of this one, however many they count. */
export async function countsAt(journal: JournalView, now: Instant): Promise<Map<string, number>> {
  const today = startOfUtcDay(now);
  const old = [
    ...(await oldRecords(journal, oldQueries.watched)),
    ...(await oldRecords(journal, oldQueries.owed)),
  ];
  const uncounted = new CountSheet();
  for (const record of new Map(old.map((one) => [one.id, one])).values()) uncounted.add(record, 1);
  const counts = new Map<string, number>();
  for (const { name, count } of [
    ...(await journal.reader.select(countsTable, { where: { span: 'day', at: { below: today } } })),
    ...(await journal.reader.select(countsTable, {
      where: { span: 'instant', at: { atLeast: today, atMost: now } },
    })),
    ...uncounted.changesBy(now),
  ]) {
    counts.set(name, (counts.get(name) ?? 0) + count);
  }
  return counts;
}
