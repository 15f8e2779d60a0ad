import type { Comparison, Estimate, Measures } from './types.js';

/** What a manager asks first comes first. */
export const measureTitles: Record<keyof Measures, string> = {
  darkHours: 'Customer-hours in the dark after paying',
  lateReconnects: 'Reconnects sent late',
  disconnectsWorked: 'Disconnects worked',
  feeCents: "The TDSPs' fees",
  payments: 'Payments',
};

export const measureNames = Object.keys(measureTitles) as (keyof Measures)[];

export function figureWords(
  measure: keyof Measures,
  value: number,
  signDisplay: 'negative' | 'exceptZero' = 'negative',
): string {
  const isMoney = measure === 'feeCents';
  const shown = isMoney ? value / 100 : value;
  const digits = Math.abs(shown) < 100 && !isMoney ? 1 : 0;
  const money = isMoney ? ({ style: 'currency', currency: 'USD' } as const) : {};
  return shown.toLocaleString('en-US', {
    signDisplay,
    minimumFractionDigits: 0,
    maximumFractionDigits: digits,
    ...money,
  });
}

export const titleOf = ({ premises, days, start, seeds }: Comparison): string =>
  `${premises.toLocaleString('en-US')} premises over ${days} days from ${start}, with ${seeds} seed${seeds === 1 ? '' : 's'}`;

function verdictOn({ low, high }: Estimate, seeds: number): string {
  if (low === 0 && high === 0) return 'No difference';
  if (seeds === 1) return 'Cannot tell from one seed';
  return low > 0 ? 'More' : high < 0 ? 'Less' : 'Within the noise';
}

export const headings = ['Policy', 'Mean', 'Interval', 'Difference', 'Its interval', 'So'];

/** One measure's table, with a row for each policy. */
export function rowsOf({ policies, seeds }: Comparison, measure: keyof Measures): string[][] {
  const cells = ({ mean, low, high }: Estimate, sign?: 'exceptZero'): string[] => {
    const words = (value: number): string => figureWords(measure, value, sign);
    return [words(mean), low === high ? '' : `${words(low)} to ${words(high)}`];
  };
  return policies.map(({ name, measures, difference }) => [
    name,
    ...cells(measures[measure]),
    ...(difference
      ? [...cells(difference[measure], 'exceptZero'), verdictOn(difference[measure], seeds)]
      : ['', '', '']),
  ]);
}
