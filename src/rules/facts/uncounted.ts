import { centralDate } from '../../market/central-time.js';
import type { Payment } from '../family/happening.js';
import type { Disconnect } from '../premise/disconnect.js';
import type { PremiseRun } from '../premise/premise-run.js';
import { isWithinNotice, paysFor } from '../premise/tenancy.js';

/** Whether a payment counts against some disconnect that holds the power off, or may yet. */
export const isHeard = ({ disconnects }: PremiseRun, id: string): boolean =>
  disconnects.live.some(({ payments }) => payments.some((payment) => payment.id === id));

function reasonFor(
  { market, customer }: PremiseRun,
  { order, placed }: Disconnect,
  payment: Payment,
): string {
  const wasInTime = (isPrepaid: boolean): boolean =>
    isWithinNotice(market, payment.at, placed.askedAt, isPrepaid);
  const day = centralDate(placed.askedAt);
  if (!paysFor(payment, order.purpose)) return 'it is for tampering charges, and the disconnect is not';
  if (order.confirmed?.includes(payment.id)) return 'the disconnect was confirmed in spite of it';
  if (!wasInTime(false)) {
    return `it is dated ${centralDate(payment.at)}, over ${market.deadlines.recentPaymentDays} days before the disconnect was asked for on ${day}`;
  }
  return customer.isPrepaid && !wasInTime(true)
    ? `the service is prepaid, and it came before the disconnect was asked for on ${day}`
    : 'the customer who made it has left, or another has come since';
}

/** Why a payment leaves a non-pay disconnect standing. Null if there is none, or some payment counts against it. */
export function whyUncounted(run: PremiseRun, payment: Payment): string | null {
  const standing = run.disconnects.live.find(
    ({ placed, payments }) => placed.cause === 'nonPay' && payments.length === 0,
  );
  if (!standing || isHeard(run, payment.id)) return null;
  const name = standing.isMissing ? 'the disconnect' : `disconnect ${standing.order.reference}`;
  return `This does not count against ${name}: ${reasonFor(run, standing, payment)}.`;
}
