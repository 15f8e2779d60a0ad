import { hour, minute, type Instant } from '../../market/dates.js';
import type { ClaimedInterchange } from '../journal/outbox-items.js';

/** A lease that is never confirmed keeps even reconnects from its partner, so it has a limit. */
export const longestLeaseSeconds = (24 * hour) / 1000;

/** How far the clocks of two workers may differ. */
const skew = minute;

export type Lease = Pick<ClaimedInterchange, 'leasedAt' | 'leasedUntil'>;

export const noLease: Lease = { leasedAt: undefined, leasedUntil: 0 };

export const leaseFrom = (now: Instant, seconds: number): Lease =>
  seconds > 0 ? { leasedAt: now, leasedUntil: now + seconds * 1000 } : noLease;

/** Whether it was taken by a clock that was fast, or before leases had a limit. */
export const isVoid = (
  { leasedUntil, claimedAt, leasedAt = claimedAt }: ClaimedInterchange,
  now: Instant,
): boolean =>
  leasedUntil > now &&
  ((leasedAt ?? now) > now + skew || leasedUntil > now + skew + longestLeaseSeconds * 1000);

export const isLeased = (claimed: ClaimedInterchange, now: Instant): boolean =>
  claimed.leasedUntil > now && !isVoid(claimed, now);
