import type { Instant, IsoDate } from '../../market/dates.js';
import type { Registration } from '../ercot/records.js';
import type { Meter } from '../tdsp/records.js';

/** What a tenant is behind with, named by the disconnect that it calls for. */
export type Debt = 'DC001' | 'DC005';

export interface Payment {
  at: Instant;
  debt: Debt;
}

/** A customer of ours. */
export interface Tenant {
  cameAt: Instant;
  cameBy: 'moveIn' | 'switch';
  isPrepaid: boolean;
  debt: Debt | null;
  /** Those that have not bounced. */
  payments: Payment[];
}

export interface Disconnect {
  reference: string;
  purpose: Debt;
  askedAt: Instant;
}

export interface Reconnect {
  reference: string;
  disconnect: Disconnect;
  /** Who lived there when it was asked for. */
  tenant: Tenant | null;
  /** Whether an operator has since said that the power should stay off. */
  isWaived: boolean;
}

/** An 814_24 of ours. */
export interface MoveOut {
  order: Registration;
  tenant: Tenant;
  /** Whether we sent it to close an unpaid account, although the tenant means to stay. */
  isForDebt: boolean;
  /** The disconnects that the retailer had to take as pending or in force when it was sent. */
  follows: Disconnect[];
}

/** A premise as it really is, and what its retailer has been told of it. */
export interface Home {
  meter: Meter;
  /** Null while it is empty, or with another retailer. */
  tenant: Tenant | null;
  /** One who has switched away, and so still lives there. */
  lostTenant: Tenant | null;
  changedHandsAt: Instant;
  disconnects: Disconnect[];
  reconnects: Reconnect[];
  /** The date of the last tenant's first read, which is all that it says of when they came. */
  firstReadOn: IsoDate | null;
  /** Since the last tenant came. */
  moveOuts: MoveOut[];
  /** Moves that have happened, and that the retailer has yet to hear of. */
  untoldMoves: number;
  /** The latest time at which the retailer has been told that the power was on. */
  seenOnAt: Instant;
  /** When the power last came on with no message or fact. */
  unseenOnAt: Instant;
  /** When an operator last closed an exception about power with no outcome. */
  putOffAt: Instant;
}

export const newTenant = (cameAt: Instant, cameBy: Tenant['cameBy'], isPrepaid: boolean): Tenant => ({
  cameAt,
  cameBy,
  isPrepaid,
  debt: null,
  payments: [],
});

export const newHome = (meter: Meter, isPrepaid: boolean): Home => ({
  meter,
  tenant: newTenant(-Infinity, 'moveIn', isPrepaid),
  lostTenant: null,
  changedHandsAt: -Infinity,
  disconnects: [],
  reconnects: [],
  firstReadOn: null,
  moveOuts: [],
  untoldMoves: 0,
  seenOnAt: -Infinity,
  unseenOnAt: -Infinity,
  putOffAt: -Infinity,
});

/** The disconnect that holds the power off. */
export const cutterOf = ({ meter, disconnects }: Home): Disconnect | undefined =>
  disconnects.find(({ reference }) => reference === meter.cutBy?.request.reference);
