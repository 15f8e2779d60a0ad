import { centralDate } from '../../market/central-time.js';
import { addDays, compareText, weekday, type Instant, type IsoDate } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import {
  deadlineKindNames,
  deadlineKinds,
  outcomeAt,
  type Deadline,
  type StoredDeadline,
} from './deadline.js';

/** Which deadlines to count. */
export interface ScorecardOptions {
  /** The first and the last date of `dueAt`, as YYYY-MM-DD. */
  from?: string;
  to?: string;
  /** A name or a DUNS. */
  tdsp?: string;
  /** Gives rows for each day, each week from Monday, or each month. */
  per?: 'day' | 'week' | 'month';
}

/** How one kind of deadline went at one TDSP. There is a count for each outcome. */
export interface ScorecardRow extends Pick<Deadline, 'kind' | 'owner' | 'tdsp' | 'tdspName'> {
  /** The first day of the day, week or month. Null without `per`. */
  period: string | null;
  met: number;
  missed: number;
  open: number;
  lapsed: number;
  failed: number;
  unknown: number;
  /** How many of all those rest on a time that we could not confirm. */
  assumed: number;
  /** Of the `minutes` of those that were done, in time or late. Null if none was. */
  medianMinutes: number | null;
  /** The least time within which 95 in 100 of them were done. */
  p95Minutes: number | null;
}

export const periods = {
  day: (date: IsoDate) => date,
  week: (date: IsoDate) => addDays(date, -((weekday(date) + 6) % 7)),
  month: (date: IsoDate) => `${date.slice(0, 7)}-01`,
};

export const scoredColumns = ['kind', 'tdsp', 'result', 'dueAt', 'isAssumed', 'minutes'] as const;

/** Adds deadlines up, one at a time. */
export class Scorecard {
  private readonly groups = new Map<string, { row: ScorecardRow; minutes: number[] }>();

  constructor(
    private readonly market: Market,
    private readonly now: Instant,
    private readonly per: ScorecardOptions['per'],
  ) {}

  add(deadline: Pick<StoredDeadline, (typeof scoredColumns)[number]>): void {
    const { kind, tdsp, dueAt, isAssumed, minutes } = deadline;
    const period = this.per ? periods[this.per](centralDate(dueAt)) : null;
    const key = `${period} ${kind} ${tdsp}`;
    let group = this.groups.get(key);
    if (!group) {
      const names = {
        period,
        kind,
        owner: deadlineKinds[kind].owner,
        tdsp,
        tdspName: tdsp && this.market.tdsp(tdsp).name,
      };
      const counts = { met: 0, missed: 0, open: 0, lapsed: 0, failed: 0, unknown: 0, assumed: 0 };
      this.groups.set(
        key,
        (group = { row: { ...names, ...counts, medianMinutes: null, p95Minutes: null }, minutes: [] }),
      );
    }
    group.row[outcomeAt(deadline, this.now)]++;
    if (isAssumed) group.row.assumed++;
    if (minutes !== null) group.minutes.push(minutes);
  }

  /** By period, then yours before the TDSPs', then by TDSP. */
  get rows(): ScorecardRow[] {
    const rows = [...this.groups.values()].map(({ row, minutes }): ScorecardRow => {
      const sorted = Int32Array.from(minutes).sort();
      const [lower, upper] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
      if (lower === undefined || upper === undefined) return row;
      return {
        ...row,
        medianMinutes: (lower + upper) / 2,
        p95Minutes: sorted[Math.ceil((95 * sorted.length) / 100) - 1] ?? null,
      };
    });
    return rows.sort(
      (a, b) =>
        compareText(a.period ?? '', b.period ?? '') ||
        deadlineKindNames.indexOf(a.kind) - deadlineKindNames.indexOf(b.kind) ||
        compareText(a.tdspName ?? '', b.tdspName ?? ''),
    );
  }
}
