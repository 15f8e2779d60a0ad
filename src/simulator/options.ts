import * as z from 'zod';
import { callback as method } from '../book/arguments.js';
import { dateSchema } from '../rules/input/dates.js';
import type { Settings } from '../rules/settings.js';
import type { LinkFaults } from './link.js';
import type { RetailerSystem } from './retailer.js';

/** An interchange, as its sender wrote it. */
export interface SimulatedInterchange {
  /** A file name. Names sort in sending order. */
  name: string;
  at: string;
  from: 'retailer' | 'tdsp' | 'ercot';
  edi: string;
}

/** What any simulation can be given. */
export interface RunOptions {
  /** The same seed gives the same bytes. 1 unless given. */
  seed?: number;
  /** The share of interchanges, from 0 to 1, that each fault strikes. None unless given. */
  link?: Partial<LinkFaults>;
  /** Whether the TDSPs send usage and invoices. False unless given, or unless there are `billingFaults`. */
  billing?: boolean;
  /** The share of invoices, from 0 to 1, in which a fault is planted. */
  billingFaults?: number;
  /** The retailer's name and DUNS, and corrections to the market's facts, which the TDSPs follow too. */
  settings?: Settings;
  /** The retailer's back end. An order book in memory unless given. */
  system?: RetailerSystem;
  /** Hears of each interchange once, when it is sent. */
  onInterchange?: (interchange: SimulatedInterchange) => unknown;
}

/** How to simulate a population. */
export interface SimulationOptions extends RunOptions {
  /** 2,000 unless given. */
  premises?: number;
  /** The days on which customers start something; the run goes on until all of it is over. 30 unless given. */
  days?: number;
  /** The first day, as `YYYY-MM-DD`. 2026-03-02 unless given. */
  start?: string;
  /**
   * Whether the customers are tenants who move, bounce payments and meet mishaps, while an oracle checks the
   * system's exceptions against who is really in the dark. False unless given.
   */
  tenants?: boolean;
  /** With `tenants`, whether moves come as 814s and reads from a stand-in for ERCOT, and not as facts. False unless given. */
  registrations?: boolean;
}

export const populationDefaults = { premises: 2000, days: 30, start: '2026-03-02' };
const mostPremiseDays = 10_000_000;

const share = 'must be a number from 0 to 1';
const rate = z.number(share).min(0, share).max(1, share).optional();
export const wholeNumber = (least: number, most: number): z.ZodNumber => {
  const rule = `must be a whole number from ${least} to ${most}`;
  return z.int(rule).min(least, rule).max(most, rule);
};

export const linkSchema = z.strictObject({ delay: rate, reorder: rate, repeat: rate, drop: rate });

export const runOptionsSchema = z.strictObject({
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER).optional(),
  link: linkSchema.optional(),
  billing: z.boolean().optional(),
  billingFaults: rate,
  settings: z.unknown().optional(),
  system: z.object({ request: method, send: method, receive: method, orders: method }).optional(),
  onInterchange: method.optional(),
});

export const sizeFields = {
  premises: wholeNumber(1, 1_000_000).default(populationDefaults.premises),
  days: wholeNumber(1, 366).default(populationDefaults.days),
  start: dateSchema.default(populationDefaults.start),
};

export const withinSize = z.refine<{ premises: number; days: number }>(
  ({ premises, days }) => premises * days <= mostPremiseDays,
  {
    path: ['premises'],
    error: `times days must be at most ${mostPremiseDays}. Ask for fewer of either`,
  },
);

export const simulationOptionsSchema = runOptionsSchema
  .extend({
    ...sizeFields,
    tenants: z.boolean().optional(),
    registrations: z.boolean().optional(),
  })
  .refine(({ tenants, registrations }) => tenants || !registrations, {
    path: ['registrations'],
    error: 'needs tenants, since only they move. Turn on both',
  })
  .refine(({ tenants, billing, billingFaults }) => !tenants || !(billing || billingFaults), {
    path: ['tenants'],
    error: 'cannot go with billing. Run each by itself',
  })
  .check(withinSize);
