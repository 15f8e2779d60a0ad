import type { Reason } from '../../edi/messages.js';
import type { OrderStatus } from '../../machines/catalog.js';
import type { OrderSummary } from './order-summary.js';

/** Each status as the end of the sentence "The order ...". */
const endings: Record<OrderStatus, string> = {
  pending: 'is pending',
  completed: 'was worked first',
  acknowledged: 'was acknowledged',
  confirmed: 'was confirmed',
  unexecutable: 'came back unexecutable',
  rejected: 'was rejected',
  permitRequired: 'needs a permit',
  cancelled: 'was cancelled',
};

/** "was rejected (RWD)". A reason's free text stays out, since a TDSP may put a customer's name in it. */
export function howItEnded({ status, reasons }: OrderSummary): string {
  const codes = reasons.map(({ code }) => code).filter(Boolean);
  return endings[status] + (codes.length ? ` (${codes.join(', ')})` : '');
}

/** The TDSP's own words, such as GATE LOCKED. */
export const remarksIn = (reasons: readonly Reason[]): string | undefined =>
  reasons.flatMap(({ text }) => text ?? []).join('; ') || undefined;

export function whenWorked({ completedDate, completedTime, answeredOn }: OrderSummary): string {
  return completedDate ? `${completedDate} ${completedTime?.slice(0, 5) ?? ''}`.trim() : `by ${answeredOn}`;
}

export const stillInOutbox = 'It has not left the outbox: send what is queued.';
