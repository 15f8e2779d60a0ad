import { cutsPower, lookUp } from '../../market/purposes.js';
import type { PlacedOrder } from './place-orders.js';

/** Why the power is cut. Each cause is followed by a machine of its own, since a reconnect ends only its own. */
export type Cause = 'nonPay' | 'clearance' | 'access' | 'unlisted';

const causes: Readonly<Record<string, Cause>> = {
  DC001: 'nonPay',
  DC005: 'nonPay',
  RC001: 'nonPay',
  RC005: 'nonPay',
  DC002: 'clearance',
  RC002: 'clearance',
  DC004: 'access',
  RC004: 'access',
};

export const causeOfDisconnect = (purpose: string): Cause => lookUp(causes, purpose) ?? 'unlisted';

/** RC003 and codes that we do not know take their disconnect's cause. */
export const causeOfReconnect = (purpose: string, disconnect: Cause | undefined): Cause =>
  lookUp(causes, purpose) ?? disconnect ?? 'nonPay';

/** Whether an order's completion shows that a cut for some other cause is over. `tdsp` is the TDSP's own. */
export function showsEndOf(cut: Cause | 'tdsp', { order, cause, disconnect }: PlacedOrder): boolean {
  // There is nothing to cut for non-payment unless the power is on.
  if (cutsPower(order.purpose)) return cause === 'nonPay';
  if (cut === 'unlisted') return cause !== 'clearance';
  // Tampering and denied access are the TDSP's reasons too.
  return cut === 'tdsp' && !disconnect && (order.purpose === 'RC004' || order.purpose === 'RC005');
}
