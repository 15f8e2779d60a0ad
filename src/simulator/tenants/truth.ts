import { hour } from '../../market/dates.js';
import { isOpen } from '../ercot/records.js';
import type { Office } from '../tdsp/office.js';
import { isDark, isPending } from '../tdsp/records.js';
import { cutterOf, type Disconnect, type Home, type Reconnect } from './home.js';
import type { WireLog } from '../wire-log.js';

/** Who is really in the dark, or about to be. It reads meters and tenants, and never a book. */
export class Truth {
  constructor(
    private readonly office: Office,
    private readonly wire: WireLog,
  ) {}

  isDarkAndOwed(home: Home): boolean {
    if (!home.tenant && this.isWronglyMovingOut(home)) return isDark(home.meter);
    if (!home.meter.cutBy) return home.meter.isCutByTdsp && home.tenant !== null;
    const cutter = cutterOf(home);
    return cutter !== undefined && this.isUndeserved(home, cutter);
  }

  /** Not owed power, and in no danger from a disconnect or a move-out that should be stopped. */
  isFine(home: Home): boolean {
    return (
      !this.isDarkAndOwed(home) &&
      !this.isWronglyMovingOut(home) &&
      !this.liveDisconnects(home).some((one) => this.isUndeserved(home, one))
    );
  }

  /** Whether we are closing, or have closed, the account of a tenant who has paid up since and still lives there. */
  isWronglyMovingOut({ moveOuts }: Home): boolean {
    return moveOuts.some(
      ({ order, tenant, isForDebt }) =>
        isForDebt && tenant.debt === null && (isOpen(order) || order.status === 'completed'),
    );
  }

  /** Whether the tenant should have power in spite of a disconnect. */
  isUndeserved(home: Home, disconnect: Disconnect): boolean {
    const { tenant } = home;
    if (this.isPromisedPower(home, disconnect)) return true;
    return tenant !== null && (tenant.debt === null || disconnect.askedAt < tenant.cameAt);
  }

  /** Asking for a reconnect is a promise, which outlasts a bounced payment. Once sent, it outlasts a switch too. */
  isPromisedPower(home: Home, disconnect: Disconnect): boolean {
    const isForThisTenant = ({ tenant, reference }: Reconnect): boolean => {
      const sent = this.wire.sent.get(reference);
      if (tenant === home.tenant) return true;
      // One that was asked for a tenant who has since moved out is no promise to an empty home.
      const isLivedIn = home.tenant !== null || home.lostTenant !== null;
      return (
        sent !== undefined &&
        isLivedIn &&
        (sent.at > home.changedHandsAt || (tenant !== null && tenant === home.lostTenant))
      );
    };
    return home.reconnects.some(
      (one) => one.disconnect === disconnect && !one.isWaived && isForThisTenant(one),
    );
  }

  /** Those that have left, and may still be worked. */
  liveDisconnects({ disconnects }: Home): Disconnect[] {
    return disconnects.filter(({ reference }) => {
      const order = this.office.orders.get(reference);
      return order ? isPending(order) : this.wire.sent.has(reference);
    });
  }

  /** Whether a reconnect for the disconnect that cut the power has left, is unanswered and is not yet late. */
  isReconnectInTime(home: Home): boolean {
    const { agenda, market } = this.office;
    const { prepaidReconnectHours, reconnectHours } = market.deadlines;
    const cutAskedAt = cutterOf(home)?.askedAt ?? Infinity;
    return home.reconnects.some(({ reference }) => {
      const sent = this.wire.sent.get(reference);
      if (!sent || sent.at < cutAskedAt || this.wire.answers.has(reference)) return false;
      const isPrepaid = sent.priority === home.meter.tdsp.priorities.prepaid;
      return agenda.now <= sent.at + (isPrepaid ? prepaidReconnectHours : reconnectHours) * hour;
    });
  }
}
