import { startOfDay } from '../../market/central-time.js';
import { compareText, type IsoDate } from '../../market/dates.js';
import { afterBusinessDays } from '../../market/deadlines.js';
import type { Deadlines, Market, Tdsp } from '../../market/market.js';
import { noneOf, slipsOneIn, type Check } from '../check.js';
import type { Evidence } from '../evidence.js';
import type { TimeTaken } from '../report.js';
import { valueIn } from '../tally.js';
import type { TdspRow } from '../tdsp-row.js';

const [hours, days] = ['hours', 'business days'];

/** The deadlines that are a TDSP's to meet, with the unit in which its time is shown. */
const units = {
  overdueBusinessDays: days,
  reconnectHours: hours,
  prepaidReconnectHours: hours,
  remoteReconnectHours: hours,
  sameDayCutoffHour: hours,
  standardCutoffHour: hours,
  acknowledgementHours: hours,
  responseBusinessDays: days,
  meterTestResponseBusinessDays: days,
  holdConfirmationBusinessDays: days,
  registrationAnswerBusinessDays: days,
  registrationReadBusinessDays: days,
  moveInAnswerBusinessHours: 'business hours',
  replacementBusinessDays: days,
  cancelBusinessDays: days,
} satisfies Partial<Record<keyof Deadlines, string>>;

export type TimedKey = keyof typeof units;

/** The settings take no longer deadline. */
const longestSetting = 365;

/** The least whole number that is enough, or one more than the settings would take. */
export function leastThat(isEnough: (value: number) => boolean): number {
  let [low, high] = [0, 1];
  while (high <= longestSetting && !isEnough(high)) [low, high] = [high + 1, high * 2];
  high = Math.min(high, longestSetting + 1);
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isEnough(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const isCutoff = (key: TimedKey): boolean => key.endsWith('CutoffHour');

const describeDeadline = (key: TimedKey, { deadlines }: Market): string =>
  isCutoff(key)
    ? `that day, if sent by ${deadlines[key]}:00`
    : `${deadlines[key]} ${deadlines[key] === 1 ? units[key].slice(0, -1) : units[key]}`;

/** A deadline is eased by raising it, but the cutoff by lowering it. */
const easing = (key: TimedKey): number => (isCutoff(key) ? -1 : 1);

/** A deadline that is an assumption. `Durations` gathers its evidence. */
export const deadlineCheck = (key: TimedKey, what: string, needs: string): Record<string, Check> => ({
  [`deadlines.${key}`]: {
    says: (market) => `${what}: ${describeDeadline(key, market)}`,
    unseen: noneOf(needs),
    mend(contradicting) {
      const values = contradicting.map(({ rivals }) => Number(rivals[0]?.value) * easing(key));
      const value = Math.max(...values) * easing(key);
      return Number.isNaN(value)
        ? { note: 'No value of the setting is enough.' }
        : { setting: { deadlines: { [key]: value } } };
    },
  },
});

interface Series {
  taken: number[];
  /** For each, by how much the setting must be eased for it to be on time. */
  shortfalls: number[];
}

const ascending = (values: number[]): number[] => values.sort((a, b) => a - b);
const allButSlips = (sorted: readonly number[]): number =>
  sorted[sorted.length - 1 - Math.floor(sorted.length / slipsOneIn)] ?? 0;

/** The times that TDSPs took. They come from the samples, which bound their number. */
export class Durations {
  private readonly series = new Map<TimedKey, Map<TdspRow, Series>>();

  constructor(private readonly market: Market) {}

  /** @param isOnTime - Whether it would have been on time under these deadlines. */
  add(key: TimedKey, tdsp: TdspRow, taken: number, isOnTime: (deadlines: Deadlines) => boolean): void {
    const { deadlines } = this.market;
    const eased = (by: number): number => deadlines[key] + by * easing(key);
    const shortfall = leastThat((by) => eased(by) < 0 || isOnTime({ ...deadlines, [key]: eased(by) }));
    const isPossible = eased(shortfall) >= 0 && eased(shortfall) <= longestSetting;
    const rows = valueIn(this.series, key, () => new Map<TdspRow, Series>());
    const series = valueIn(rows, tdsp, () => ({ taken: [], shortfalls: [] }));
    series.taken.push(Math.max(0, Math.round(taken * 10) / 10));
    series.shortfalls.push(isPossible ? shortfall : Number.MAX_SAFE_INTEGER);
  }

  /** @param counter - Whose business days count. */
  addDays(
    key: TimedKey,
    tdsp: TdspRow,
    from: IsoDate,
    to: IsoDate,
    counter: Tdsp | Market = tdsp.profile,
  ): void {
    const taken = leastThat((count) => startOfDay(to) < afterBusinessDays(counter, from, count));
    this.add(key, tdsp, taken, (deadlines) => taken <= deadlines[key]);
  }

  /** Lists the times, and adds what they say of each deadline to the evidence. */
  conclude(evidence: Evidence): TimeTaken[] {
    return (Object.keys(units) as TimedKey[]).flatMap((key) =>
      [...(this.series.get(key) ?? [])]
        .sort(([a], [b]) => compareText(a.name, b.name))
        .map(([tdsp, series]) => this.concludeOne(evidence, key, tdsp, series)),
    );
  }

  private concludeOne(evidence: Evidence, key: TimedKey, tdsp: TdspRow, series: Series): TimeTaken {
    const [id, unit] = [`deadlines.${key}`, units[key]];
    const [taken, shortfalls] = [ascending(series.taken), ascending(series.shortfalls)];
    const late = shortfalls.filter((shortfall) => shortfall > 0).length;
    const [percentile95, shortfall] = [allButSlips(taken), allButSlips(shortfalls)];
    const value =
      shortfall > longestSetting ? undefined : this.market.deadlines[key] + shortfall * easing(key);
    evidence.add(id, tdsp, 'agrees', taken.length - late);
    evidence.add(id, tdsp, [{ found: `late; 95% take up to ${percentile95} ${unit}`, value }], late);
    return {
      id,
      tdsp: tdsp.name,
      unit,
      deadline: describeDeadline(key, this.market),
      count: taken.length,
      median: taken[(taken.length - 1) >> 1] ?? 0,
      percentile95,
      longest: taken.at(-1) ?? 0,
      late,
    };
  }
}
