import type { AutomaticSettings, Settings } from '../../rules/settings.js';
import type { LinkFaults } from '../link.js';
import type { Rates } from '../population/stories.js';

/** One way to run a retailer. With nothing given, clerks ask for each reconnect within half an hour, at all hours. */
export interface Policy {
  /** How much later than that they ask. */
  reconnectDelayMinutes?: number;
  /** When they are at their desk, such as `['08:00', '17:00']`. */
  deskHours?: readonly [from: string, to: string];
  /** If false, no payment is recorded and nothing is sent on a weekend or holiday. Customers still pay then. */
  staffedOnWeekends?: boolean;
  /** What the book queues by itself. `true` is `{ reconnect: true }`. */
  automatic?: boolean | AutomaticSettings;
  link?: Partial<LinkFaults>;
}

/** What to compare, and on whom. */
export interface CompareOptions {
  /** By name. The first is the one that the others are held against. */
  policies: Readonly<Record<string, Policy>>;
  /** 2,000 unless given. */
  premises?: number;
  /** 30 unless given. */
  days?: number;
  /** The first day. 2026-03-02 unless given. */
  start?: string;
  /** How many populations each policy meets. 5 unless given. */
  seeds?: number;
  rates?: Partial<Rates>;
  /** Corrections to the market's facts. How the retailer works is for each policy to say. */
  settings?: Settings;
  /** How many runs go on at once, each in a thread. One for each core unless given. */
  cores?: number;
  onProgress?: (progress: { done: number; total: number }) => unknown;
}

/** A mean over the seeds, with its 95% interval. */
export interface Estimate {
  mean: number;
  low: number;
  high: number;
}

/** What came of a policy, by the simulator's truth. */
export interface Measures {
  payments: Estimate;
  /** For non-payment. */
  disconnectsWorked: Estimate;
  /** Customer-hours without power after paying. */
  darkHours: Estimate;
  /** Sent after the retailer's legal deadline, or never. */
  lateReconnects: Estimate;
  /** What the TDSPs charge for all orders, at made-up prices. */
  feeCents: Estimate;
}

/** How one policy fared. */
export interface PolicyResult {
  name: string;
  measures: Measures;
  /** From the first policy, seed by seed. Null for that one. One whose interval has 0 in it is within the noise. */
  difference: Measures | null;
}

/** What came of a comparison. */
export interface Comparison {
  premises: number;
  days: number;
  start: string;
  seeds: number;
  rates: Rates;
  /** In the order given. */
  policies: PolicyResult[];
  /** What a reader must know, such as which rates are made up. */
  notes: string[];
}
