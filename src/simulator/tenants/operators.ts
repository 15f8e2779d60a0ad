import { isDark } from '../tdsp/records.js';
import type { Clerks } from './clerks.js';
import { cutterOf, type Home } from './home.js';
import type { PowerException, Town } from './town.js';

/** The people who work the list of exceptions. They phone the premise, so what they say is true. */
export class Operators {
  constructor(
    private readonly town: Town,
    private readonly clerks: Clerks,
  ) {}

  keepWorking(): void {
    const { town } = this;
    town.afterHours(3, 14, async () => {
      const oneForEachHome = new Map((await town.powerExceptions()).map((one) => [one.home, one]));
      for (const exception of oneForEachHome.values()) {
        if (town.random.chance(0.5)) await this.work(exception);
      }
      this.keepWorking();
    });
  }

  private async work({ id, home }: PowerException): Promise<void> {
    const { system, truth, random, agenda, events, date } = this.town;
    const disconnect = cutterOf(home) ?? truth.liveDisconnects(home).at(-1);
    if (home.tenant && truth.isWronglyMovingOut(home) && random.chance(0.3)) {
      this.clerks.cancelMoveOut(home);
    } else if (!disconnect && !isDark(home.meter)) {
      await system.resolve(id, 'The lights are on', { outcome: 'powerOn' }, date);
      home.seenOnAt = agenda.now;
      events.push('resolved as power on');
    } else if (this.shouldStayOff(home)) {
      await system.resolve(id, 'The payment bounced', { outcome: 'notOwed' }, date);
      for (const reconnect of home.reconnects) reconnect.isWaived = true;
      events.push('resolved as not owed');
    } else if (disconnect && truth.isUndeserved(home, disconnect) && random.chance(0.6)) {
      await this.clerks.reconnect(home, disconnect);
    } else {
      await system.resolve(id, 'Left a voicemail', {}, date);
      home.putOffAt = agenda.now;
      events.push('resolved with no outcome');
    }
  }

  /** They do not say so while a reconnect is still to be sent or answered. */
  private shouldStayOff(home: Home): boolean {
    const { knowledge, wire } = this.town;
    const cutter = cutterOf(home);
    if (!cutter || !home.tenant?.debt || cutter.askedAt < home.tenant.cameAt) return false;
    const isQueued = home.reconnects.some(
      (one) => one.disconnect === cutter && !wire.sent.has(one.reference),
    );
    return !isQueued && knowledge.isUpToDate(home);
  }
}
