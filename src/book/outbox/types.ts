import type { Problem } from '../../edi/x12/problem.js';
import type { Attribution } from '../../rules/input/attribution.js';
import type { OutboundInterchange } from '../../rules/journal/outbox-items.js';

/** A request that was not sent after all. */
export interface Withdrawal {
  reference: string;
  esiId: string;
  reason: string;
}

/** What a claim found. Send the interchanges in order, and confirm each. */
export interface OutboxClaim {
  interchanges: OutboundInterchange[];
  /** Their orders are `cancelled`. */
  withdrawn: Withdrawal[];
  /**
   * Present if there are any: requests that were claimed before, and must not be offered again. They may
   * have reached the TDSP, so their orders stay `pending`.
   */
  heldBack?: Withdrawal[];
  /** Present if there are any: the names of interchanges whose lease was void, as from a clock that was fast. */
  voided?: string[];
}

/** How to claim. */
export interface ClaimOptions extends Attribution {
  /**
   * Keeps other claims off these interchanges, and off later ones for their partners, for this long.
   * Give it when several workers send. Without it, every claim repeats whatever is unconfirmed. At most a day.
   */
  leaseSeconds?: number;
}

/** What came of taking back one request. Doing it again gives `withdrawn` again. */
export interface WithdrawResult {
  reference: string;
  outcome: 'withdrawn' | 'refused';
  problems: Problem[];
}
