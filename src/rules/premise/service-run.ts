import { MachineState } from '../../machines/machine-state.js';
import type { ServiceEvent } from '../../machines/service.js';
import { centralDate } from '../../market/central-time.js';
import { afterBusinessDays } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { newException, type StoredException } from '../exceptions/exception.js';
import type { ServiceNotice } from '../family/happening.js';

/** Gives the TDSP's own notices to their machine, and keeps those that call for a move-out. */
export class ServiceRun {
  state = MachineState.initial('service');
  private terminations: ServiceNotice[] = [];

  hear(notice: ServiceNotice): void {
    if (notice.type === 'service.terminated') this.terminations.push(notice);
    this.send(notice.type);
  }

  send(type: ServiceEvent['type']): void {
    this.state = this.state.step(type).next;
    if (!this.state.hasTag('moveOutDue')) this.terminations = [];
  }

  exceptions(market: Market, esiId: string): StoredException[] {
    return this.terminations.map(({ id, at, tdsp, date }) => {
      const dueAt = afterBusinessDays(market, date, market.deadlines.moveOutBusinessDays);
      const message = `${market.tdsp(tdsp).name} gave notice on ${date} that service is terminated. Send a move-out (814_24) by the end of ${centralDate(dueAt - 1)}, and record it.`;
      return newException('moveOutDue', {
        about: { esiId, reference: id },
        cause: tdsp,
        since: at,
        dueAt,
        message,
      });
    });
  }
}
