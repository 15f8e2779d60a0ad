import type { Estimate } from './types.js';

/** The 97.5th percentile of Student's t, by degrees of freedom from 1. */
const tTable = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];
/** Beyond the table, the first terms of its series about the normal's are good to three figures. */
const t = (degrees: number): number => tTable[degrees - 1] ?? 1.96 + 2.372 / degrees + 2.823 / degrees ** 2;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const rounded = (value: number): number => Math.round(value * 1000) / 1000 + 0;

/** One value has no spread to go by, so its interval is only itself. */
export function estimate(values: readonly number[], least = -Infinity): Estimate {
  const count = values.length;
  const mean = sum(values) / count;
  const margin =
    count < 2
      ? 0
      : t(count - 1) * Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (count - 1) / count);
  return { mean: rounded(mean), low: rounded(Math.max(least, mean - margin)), high: rounded(mean + margin) };
}
