import type { Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import type { Dispatch } from '../journal/entry.js';
import type { StoredMoratorium } from '../journal/stored-facts.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { Retailer } from '../settings.js';

/** A reason not to send a request. */
export interface Objection {
  code: string;
  /** What is wrong. */
  cause: string;
  remedy: string;
  field?: string;
  /** Present if a person can overrule it. It names the very thing overruled, so that a later one still counts. */
  concern?: string;
}

/** What the guards are told besides the request. */
export interface GuardContext {
  market: Market;
  premise: PremiseRun;
  moratoriums: readonly StoredMoratorium[];
  now: Instant;
  /** What we knew when the request was made, which is `now` unless the guards are running again. */
  dispatch: Pick<Dispatch, 'queuedAt' | 'county' | 'noticeIssuedOn' | 'prepaid'>;
  retailer: Pick<Retailer, 'staffedOnWeekends' | 'requireNotice'>;
}

/** The codes that `confirmed` can overrule. */
export const overrulable = [
  'specialNeeds',
  'recentPayment',
  'newCustomer',
  'premiseLeft',
  'responseMissing',
  'planPaid',
  'esiIdRounded',
  'dailyLimit',
  'weatherUnknown',
] as const;

/** A problem that a person can overrule. */
export type OverrulableCode = (typeof overrulable)[number];

export const overrules = (confirmed: boolean | readonly string[] | undefined, code: string): boolean =>
  typeof confirmed === 'object' ? confirmed.includes(code) : confirmed === true;

export function concern(
  code: OverrulableCode,
  about: string,
  cause: string,
  advice = 'If it is right all the same',
): Objection {
  return { code, concern: about, cause, remedy: `${advice}, send it again with "${code}" in confirmed.` };
}
