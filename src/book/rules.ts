import { cached, compareText } from '../market/dates.js';
import { Market } from '../market/market.js';
import type { ExceptionKind } from './exceptions/kinds.js';
import type { RuleSettings } from './settings.js';

/** What the book derives state by. */
export interface Rules {
  market: Market;
  disabled: ReadonlySet<ExceptionKind>;
}

/** Raise this when a release derives other state from the same journal. Each store then rebuilds once. */
export const rulesVersion = 1;

/** The rules as the store keeps them. */
export interface StoredRules {
  version: number;
  /** From `settingsText`. */
  settings: string;
}

/** The same text for the same settings, in whatever order their keys were written. */
export function settingsText(settings: RuleSettings): string {
  return JSON.stringify(settings, (_, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b)))
      : value,
  );
}

export const rulesFrom = cached((text: string): Rules => {
  const settings = JSON.parse(text) as RuleSettings;
  return { market: new Market(settings), disabled: new Set(settings.disabledExceptions) };
});
