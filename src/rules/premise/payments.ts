import { centralDate } from '../../market/central-time.js';
import { addDays, day, type Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { isNonPayDisconnect } from '../../market/purposes.js';
import type { Payment } from '../family/happening.js';

/** A disconnect, sent or only thought of. */
export interface DisconnectAsked {
  purpose: string;
  at: Instant;
  /** The ids of the payments in spite of which it was confirmed. */
  confirmed: readonly string[] | null;
}

/**
 * Whether a customer's payment counts against a disconnect. The days before it are the shortest lawful
 * notice, so a disconnect that follows a payment so closely comes from a stale list.
 */
export function countsAgainst({ deadlines }: Market, payment: Payment, disconnect: DisconnectAsked): boolean {
  const { purpose, at, confirmed } = disconnect;
  const isForIt = payment.charges === 'tampering' ? purpose === 'DC005' : isNonPayDisconnect(purpose);
  if (!isForIt || confirmed?.includes(payment.id)) return false;
  if (payment.at >= at) return true;
  // Most of a long history is too old for its dates to be worth working out.
  if (at - payment.at > (deadlines.recentPaymentDays + 2) * day) return false;
  // Prepaid service is topped up all the time, and runs out all the same.
  return (
    !payment.prepaid && centralDate(payment.at) >= addDays(centralDate(at), -deadlines.recentPaymentDays)
  );
}
