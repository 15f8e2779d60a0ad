import type { Instant, IsoDate } from '../../market/dates.js';

/** What a back end can record about a premise. */
export type PremiseFactKind =
  | 'payment'
  | 'planPaid'
  | 'tamperingPaid'
  | 'energized'
  | 'movedIn'
  | 'switchedIn'
  | 'movedOut'
  | 'switchedAway'
  | 'holdAdded'
  | 'holdRemoved';

export const premiseFactWords: Record<PremiseFactKind, string> = {
  payment: 'Payment received',
  planPaid: 'Payment plan paid off',
  tamperingPaid: 'Tampering charges paid',
  energized: 'Power restored with no 650',
  movedIn: 'Moved in',
  switchedIn: 'Switched to us',
  movedOut: 'Moved out',
  switchedAway: 'Switched to another retailer',
  holdAdded: 'Switch hold added',
  holdRemoved: 'Switch hold removed',
};

/** A premise's two switch holds. */
export type HoldKind = 'paymentPlan' | 'tampering';

export interface StoredPremiseFact {
  type: 'fact';
  id: string;
  kind: PremiseFactKind;
  esiId: string;
  at: Instant;
  prepaid: boolean;
  hold?: HoldKind;
  note: string | null;
}

export interface StoredMoratorium {
  type: 'moratorium';
  id: string;
  county: string;
  from: IsoDate;
  to: IsoDate;
  note: string | null;
}

export interface StoredRetraction {
  type: 'retraction';
  /** Of the fact that it takes back. */
  id: string;
  /** The key that the fact is filed under. */
  ownerKey: string;
  at: Instant;
  /** Of the last resolution that it takes back. */
  serial?: number;
}

/** What a person found, in closing an exception about power. */
export type ResolutionOutcome = 'powerOn' | 'notOwed';

export interface StoredResolution {
  type: 'resolution';
  /** Of the exception. */
  id: string;
  /** The key of what the exception is about. */
  ownerKey: string;
  note: string;
  at: Instant;
  /** Counts the resolutions of one exception from 1. Format 1 had only one, and no number. */
  serial?: number;
  outcome?: ResolutionOutcome;
  /** The causes that the exception had, if it was about power that is owed. */
  covers?: readonly string[];
  by?: string;
}

/** A journal entry that came from a person or a back end, not from EDI. It is stored as JSON. */
export type StoredFact = StoredPremiseFact | StoredMoratorium | StoredRetraction | StoredResolution;

// The stored name of `ownerKey` is `home`.
export function packFact(fact: StoredFact): string {
  if (!('ownerKey' in fact)) return JSON.stringify(fact);
  const { ownerKey, ...rest } = fact;
  return JSON.stringify({ ...rest, home: ownerKey });
}

export function unpackFact(text: string): StoredFact {
  const { home, ...rest } = JSON.parse(text) as { home?: string };
  return (home === undefined ? rest : { ...rest, ownerKey: home }) as StoredFact;
}
