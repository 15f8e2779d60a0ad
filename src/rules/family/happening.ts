import type { Instant, IsoDate } from '../../market/dates.js';
import type { HoldKind } from '../../market/purposes.js';
import type { ProtectionReason } from '../journal/stored-facts.js';

interface Occurrence {
  at: Instant;
  /** The reference of the transaction, or the id of the fact. */
  id: string;
}

export interface Payment extends Occurrence {
  type: 'payment.received';
  prepaid: boolean;
  charges: 'service' | 'tampering';
}

export interface Move extends Occurrence {
  type: `customer.${'movedIn' | 'switchedIn' | 'movedOut' | 'switchedAway' | 'seen'}`;
  /** The DUNS of the retailer whose customer it is. Null for a recorded fact, which is the book's own. */
  retailer: string | null;
}

export interface HoldSighting extends Occurrence {
  type: 'hold.added' | 'hold.removed';
  /** Null if it does not say which. */
  hold: HoldKind | null;
}

export interface Payoff extends Occurrence {
  type: 'charges.paid';
  hold: HoldKind;
}

export interface ServiceNotice extends Occurrence {
  type: `service.${'suspended' | 'terminated' | 'reactivated'}`;
  tdsp: string;
  date: IsoDate;
}

export interface PowerConfirmation extends Occurrence {
  type: 'power.confirmed';
}

export interface SpecialNeeds extends Occurrence {
  type: 'needs.added' | 'needs.removed';
  /** Whether a request of ours said so, which it would of whoever lived there then. */
  isFromOrder?: boolean;
}

export interface Protection extends Occurrence {
  type: 'customer.protected';
  reason: ProtectionReason;
  until: IsoDate | null;
}

export interface RemoteMeter extends Occurrence {
  type: 'meter.remote';
}

/** Something other than an order that happened at a premise. Each family says what its own entries are. */
export type Happening =
  | Payment
  | Move
  | HoldSighting
  | Payoff
  | ServiceNotice
  | PowerConfirmation
  | SpecialNeeds
  | Protection
  | RemoteMeter;

export const isArrival = (one: { type: string }): boolean =>
  one.type === 'customer.movedIn' || one.type === 'customer.switchedIn';

export const isDeparture = (one: { type: string }): boolean =>
  one.type === 'customer.movedOut' || one.type === 'customer.switchedAway';
