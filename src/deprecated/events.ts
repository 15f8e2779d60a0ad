/**
 * What a customer can hold against a disconnect. `due`: a reconnect must be sent. `promised`: the power
 * should be on already, since a reconnect has come and gone, or the disconnect was for someone else.
 */
export type Claim = 'none' | 'due' | 'promised';

/** Where a premise has several orders at once, this says which one an event is about. */
export interface OrderPlace {
  /** It concerns an earlier disconnect than the last that was sent. */
  earlier?: boolean;
  /** Another disconnect is still pending, with this claim against it. */
  stillPending?: Claim;
  /** Whether a reconnect is still on its way. */
  reconnectPending?: boolean;
}

/** What an order's sender and its disconnect are to us. */
export interface OrderOrigin {
  /** Another retailer sent it, so it says nothing of our customer. */
  theirs?: boolean;
  /** For a reconnect, whether its disconnect is in the history. Unless given, whether one is pending. */
  disconnectKnown?: boolean;
}

/**
 * What happens at a premise, in the order in which it happens. With one disconnect and one reconnect at a
 * time, an event needs no more than its type, the `code` of a failure and `afterPayment`.
 */
export type PremiseEvent =
  | ({
      type: 'disconnect.sent';
      /** A payment from the days before it counts against it. */
      afterPayment?: boolean;
    } & OrderOrigin)
  | ({
      type: 'disconnect.completed';
      /** For an earlier disconnect, the claim against it. */
      claim?: Claim;
      /** A protection or a moratorium covered the day of the work. */
      barred?: boolean;
      /** It was worked on the date of a move-in, whose meter read has no time. */
      onDayOfMoveIn?: boolean;
    } & OrderPlace)
  /** A protection or a moratorium covers a day on which a pending disconnect may be worked. */
  | { type: 'disconnect.barred' }
  /** Rejected, unexecutable or cancelled. */
  | ({ type: 'disconnect.unworked' } & OrderPlace)
  /** It is in the outbox, and has not left. */
  | ({ type: 'reconnect.queued' } & OrderPlace & OrderOrigin)
  | ({ type: 'reconnect.sent' } & OrderPlace & OrderOrigin)
  | ({ type: 'reconnect.completed' } & OrderPlace)
  /** Rejected, unexecutable or in need of a permit, with the TDSP's reason. */
  | ({ type: 'reconnect.failed'; code?: string } & OrderPlace & OrderOrigin)
  | ({ type: 'reconnect.cancelled' } & OrderPlace)
  /** The TDSP's time to reconnect is over. */
  | { type: 'deadline.passed' }
  | ({ type: 'payment.received' } & OrderPlace)
  /** Something other than a reconnect shows that the power is on, such as a person's word. */
  | ({ type: 'power.confirmed' } & OrderPlace)
  /** A person has found that the power should stay off. */
  | { type: 'claim.denied' }
  | ({ type: 'customer.movedIn' } & OrderPlace)
  | {
      type: 'customer.switchedIn';
      /** A pending disconnect's day has gone by with no answer. */
      mayBeWorked?: boolean;
    }
  | { type: 'customer.movedOut' }
  | { type: 'customer.switchedAway' }
  /** A final read, of an order that we do not have. */
  | { type: 'customer.left' }
  /** Usage, or an order of another kind, shows that we have a customer there. */
  | { type: 'customer.seen' };

/** What a premise's machine needs to know. */
export interface PremiseInput {
  /** False to follow disconnects of another kind, such as clearances, which no payment ends. True unless given. */
  nonPay?: boolean;
}

/** The tags that name the exception which a state shows. */
export type AlarmTag =
  | 'stranded'
  | 'disconnectStillLive'
  | 'reconnectFailed'
  | 'reconnectLate'
  | 'reconnectDue'
  | 'disconnectBarred'
  | 'paidAfterMoveOut';

/** What can be asked of a premise's state. */
export type PremiseTag =
  | AlarmTag
  | 'off'
  | 'mayBeOff'
  | 'owed'
  | 'gone'
  | 'mayHaveLeft'
  | 'disconnectPending'
  | 'disconnectUnknown'
  | 'reconnectSent'
  | 'dueIfWorked'
  | 'promisedIfWorked';
