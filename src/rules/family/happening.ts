import type { Instant, IsoDate } from '../../market/dates.js';
import type { HoldKind } from '../../market/purposes.js';
import type { ProtectionReason, StoredMoratorium } from '../journal/stored-facts.js';

interface Occurrence {
  at: Instant;
  /** The reference of the transaction, or the id of the fact. */
  id: string;
  /** For a TDSP's report, its interchange's control number and its place among the entries. */
  place?: readonly [interchange: number, entry: number];
}

export interface Payment extends Occurrence {
  type: 'payment.received';
  /** Null if it does not say. */
  prepaid: boolean | null;
  charges: 'service' | 'tampering';
}

/** `movedIn` is any arrival that turns the power on. `left` is a departure of a kind that we do not know. */
export interface Move extends Occurrence {
  type: `customer.${'movedIn' | 'switchedIn' | 'movedOut' | 'switchedAway' | 'left' | 'seen'}`;
  /** The DUNS of the retailer whose customer it is. Null for a fact from a book that named none. */
  retailer: string | null;
  /** Present if a meter read tells of it, which has a date and no time. It is when we were sent that read. */
  reportedAt?: Instant;
  /** Whether it turned the power off, as our own move-out does. */
  cutsPower?: true;
  /** When the customer's move-in or switch was asked for. What was recorded since is about them. */
  requestedAt?: Instant;
  /** The id of the fact or the registration that tells of the same move. */
  otherId?: string;
}

/** A move-in, switch or CSA gain of ours that is open or completed. Its time is that of its request. */
export interface ExpectedArrival extends Occurrence {
  type: 'arrival.expected';
  date: IsoDate;
  specialNeeds: boolean;
}

export interface MoveOutRequest extends Occurrence {
  type: 'moveOut.sent';
  retailer: string | null;
  date: IsoDate;
  isCancelAsked: boolean;
  /** When its answer or its read is missing, if it is waiting for either. */
  overdueAt: Instant | null;
}

/** It was cancelled, rejected or unexecutable. */
export interface MoveOutEnding extends Occurrence {
  type: 'moveOut.dropped';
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
  /** For a resolution, the causes that its exception had. */
  covers?: readonly string[];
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

export interface MoratoriumStart extends Occurrence {
  type: 'moratorium.began';
  moratorium: StoredMoratorium;
}

export interface AccountLabel extends Occurrence {
  type: 'customer.named';
  account: string;
}

export interface MeterMark extends Occurrence {
  type: 'meter.marked';
  isRemote: boolean;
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
  | MoratoriumStart
  | AccountLabel
  | MeterMark
  | ExpectedArrival
  | MoveOutRequest
  | MoveOutEnding;

/** One that has a place on the timeline. */
export type TimelyHappening = Exclude<Happening, ExpectedArrival>;

export const isArrival = (one: { type: string }): boolean =>
  one.type === 'customer.movedIn' || one.type === 'customer.switchedIn';

export const isDeparture = (one: { type: string }): boolean =>
  one.type === 'customer.movedOut' || one.type === 'customer.switchedAway' || one.type === 'customer.left';
