import { Customer } from '../population/customer.js';
import type { Obstacle } from '../tdsp/records.js';
import type { Debt, Disconnect, Home } from './home.js';
import { OtherSystem } from './other-system.js';
import type { Town } from './town.js';

const obstacles: readonly Obstacle[] = ['noAccess', 'unsafeTampering', 'storm'];

/** The retailer's staff who ask for disconnects and reconnects. Each request is noted at its home. */
export class Clerks {
  private readonly otherSystem: OtherSystem;

  constructor(private readonly town: Town) {
    this.otherSystem = new OtherSystem(town);
  }

  /** Gives null if the retailer's system declines. */
  async disconnect(home: Home, purpose: Debt): Promise<Disconnect | null> {
    const { random } = this.town;
    const heldUpHours = random.chance(0.08) ? random.between(2, 30) : 0;
    const placed = await this.accountOf(home).missPayment(random.between(0, 2), { purpose, heldUpHours });
    if (placed && random.chance(0.04)) home.meter.obstacle = random.pick(obstacles);
    return placed && this.noteDisconnect(home, placed.reference, purpose);
  }

  /** Works from an old list. What the retailer's system declines, another sends. */
  async disconnectFromStaleList(home: Home, purpose: Debt): Promise<void> {
    this.town.events.push('stale disconnects');
    if (await this.disconnect(home, purpose)) return;
    this.noteDisconnect(home, await this.otherSystem.disconnect(home.meter, purpose), purpose);
  }

  async reconnect(home: Home, disconnect: Disconnect): Promise<void> {
    const { tenant, meter } = home;
    const { random } = this.town;
    const priority = tenant?.isPrepaid && meter.tdsp.priorities.prepaid ? 'prepaid' : 'standard';
    const cutAt = meter.cutBy?.completedAt ?? Infinity;
    const placed =
      tenant?.cameBy === 'switch' && cutAt < tenant.cameAt
        ? await this.accountOf(home).ask('RC003')
        : await this.accountOf(home).ask(disconnect.purpose === 'DC005' ? 'RC005' : 'RC001', {
            reference: disconnect.reference,
            priority,
          });
    if (!placed) return;
    home.reconnects.push({ reference: placed.reference, disconnect, tenant, isWaived: false });
    if (meter.cutBy && random.chance(0.12)) meter.obstacle = random.pick(obstacles);
  }

  cancelMoveOut({ moveOuts }: Home): void {
    const last = moveOuts.at(-1);
    if (last) this.town.ercot?.askToCancel(last.order);
  }

  async removeTamperingHold(home: Home): Promise<void> {
    await this.accountOf(home).ask('SH003');
  }

  private accountOf({ meter }: Home): Customer {
    const { backOffice, random } = this.town;
    return new Customer({ backOffice, random, watchers: new Map() }, meter);
  }

  private noteDisconnect(home: Home, reference: string, purpose: Debt): Disconnect {
    const disconnect = { reference, purpose, askedAt: this.town.agenda.now };
    home.disconnects.push(disconnect);
    return disconnect;
  }
}
