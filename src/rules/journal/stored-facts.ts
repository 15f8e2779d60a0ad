import type { Instant, IsoDate } from '../../market/dates.js';
import type { HoldKind } from '../../market/purposes.js';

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
  | 'holdRemoved'
  | 'specialNeedsAdded'
  | 'specialNeedsRemoved'
  | 'protected';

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
  specialNeedsAdded: 'Special needs added',
  specialNeedsRemoved: 'Special needs removed',
  protected: 'Protected from a disconnect for non-payment',
};

/** Why a customer must not be disconnected for non-payment. */
export type ProtectionReason =
  'pledge' | 'dispute' | 'medical' | 'arrangement' | 'inadvertentGain' | 'masterMeter' | 'other';

export const protectionWords: Record<ProtectionReason, string> = {
  pledge: 'an assistance pledge',
  dispute: 'a disputed amount',
  medical: "a physician's statement",
  arrangement: 'a payment arrangement',
  inadvertentGain: 'an inadvertent gain',
  masterMeter: 'a master meter',
  other: 'a recorded bar',
};

export interface StoredPremiseFact {
  type: 'fact';
  id: string;
  kind: PremiseFactKind;
  esiId: string;
  at: Instant;
  prepaid: boolean;
  /** Whether a payment said `prepaid: false`. One that says nothing leaves the service as it was. */
  postpaid?: true;
  hold?: HoldKind;
  reason?: ProtectionReason;
  until?: IsoDate;
  account?: string;
  /** The DUNS of the retailer whose book recorded it, if that had one. */
  retailer?: string;
  note: string | null;
}

export interface StoredMoratorium {
  type: 'moratorium';
  id: string;
  county: string;
  from: IsoDate;
  to: IsoDate;
  cause?: 'heat';
  /** Absent if someone recorded it as a fact. */
  source?: 'alert' | 'notice';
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
  /** Whether it takes back that one alone. */
  isSingle?: true;
  /** For a moratorium, the keys of the disconnects that it reached. */
  reaches?: string[];
}

/** What a person found, in closing an exception about power or a switch hold. */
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
  /** The causes that the exception had, if it was about power or a hold. */
  covers?: readonly string[];
  /** The version of the rules that named those causes. Formats 1 and 2 gave none. */
  rules?: number;
  /** What an `unmatched` exception said, since no premise's story may have it. */
  about?: string;
  by?: string;
}

/** The book would have acted on an exception by itself, and did not. */
export interface StoredRestraint {
  type: 'restraint';
  id: string;
  /** Its premise's key. */
  ownerKey: string;
  at: Instant;
  /** The reference of the disconnect, or the kind of hold. */
  about: string;
  /** A sentence. */
  reason: string;
}

/** A journal entry that came from a person or a back end, not from EDI. It is stored as JSON. */
export type StoredFact =
  StoredPremiseFact | StoredMoratorium | StoredRetraction | StoredResolution | StoredRestraint;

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
