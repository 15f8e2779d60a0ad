import type { Market, MarketSettings } from '../market/market.js';
import type { Observation, TdspEvidence } from './evidence.js';
import type { SeenSet } from './seen-set.js';

/** One case in this many may differ without contradicting, since real traffic has slips. */
export const slipsOneIn = 20;

export interface Mending {
  setting?: MarketSettings;
  note?: string;
}

/** How one assumption is held against traffic. */
export interface Check {
  /** The assumption, as the settings have it. */
  says(market: Market): string;
  /** Why the survey may have nothing to say of it. */
  unseen: string;
  /**
   * What it takes to contradict it, if not more than the usual slips.
   * - `once`: one case, since a code that is missing from a list is no slip.
   * - `absence`: the thing is optional, so another counts only if the assumed one never comes.
   */
  contradictedBy?: 'once' | 'absence';
  /** Left out if no one set can show it. */
  observe?(seen: SeenSet): Observation;
  /** @param all - Every TDSP's evidence, with that of the TDSPs that agree. */
  mend?(contradicting: readonly TdspEvidence[], market: Market, all: readonly TdspEvidence[]): Mending;
}

export const noneOf = (what: string): string => `The files have no ${what}.`;

/** An assumption that no traffic can bear on. */
export const beyondTraffic = (says: string, why: string): Check => ({
  says: () => says,
  unseen: `Traffic cannot show this. ${why}`,
});
