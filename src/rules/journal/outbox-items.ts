import type { Acknowledgement } from '../../edi/messages.js';
import type { InterchangeOptions } from '../../edi/write.js';
import type { Instant } from '../../market/dates.js';

export type Route = Pick<
  InterchangeOptions,
  | 'sender'
  | 'receiver'
  | 'senderInterchangeId'
  | 'receiverInterchangeId'
  | 'senderQualifier'
  | 'receiverQualifier'
  | 'test'
>;

/** Its row has the id of the request's journal entry. */
export interface QueuedRequest {
  kind: 'request';
  reference: string;
  esiId: string;
  route: Route;
  /** As it was when the request was made, for the guards that run again at claiming. */
  staffedOnWeekends: boolean;
  /** Present if it goes ahead of the queue. */
  isUrgent?: true;
}

export interface QueuedAcknowledgement {
  kind: 'acknowledgement';
  route: Route;
  /** Tells apart two incoming groups with the same control number. */
  source: string;
  message: Acknowledgement;
}

/** Format 1 did not keep the time. */
export type QueuedItem = (QueuedRequest | QueuedAcknowledgement) & { queuedAt?: Instant };

/** An interchange that is ready to send. Until it is confirmed, every claim gives the same bytes again. */
export interface OutboundInterchange {
  /** Give this to `confirmOutbox`. */
  id: number;
  /** A file name that no other interchange has. A partner's names sort in the order in which they were sealed. */
  name: string;
  /** Your own DUNS, by which to route it if several retailers share the book. */
  sender: string;
  /** The TDSP's DUNS. */
  partner: string;
  controlNumber: number;
  edi: string;
  /** The BGN02 of each request in it. Empty for a 997. */
  references: string[];
}

export interface ClaimedInterchange extends Omit<OutboundInterchange, 'id' | 'sender'> {
  /** Of the requests' journal entries. */
  entryIds: number[];
  leasedUntil: Instant;
  leasedAt?: Instant;
  /** Format 1 did not keep it. */
  claimedAt?: Instant;
}
