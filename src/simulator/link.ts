import { hour, minute, type Instant } from '../market/dates.js';
import type { Agenda, Task } from './agenda.js';
import type { Random } from './random.js';

/** A figure for each thing that can go wrong with an interchange on its way, in either direction. */
export interface LinkFaults {
  /** It is held up for as much as six hours, and so is what follows it. */
  delay: number;
  /** It is held up for as much as three hours, and what follows goes past it. */
  reorder: number;
  /** It arrives a second time within a day. */
  repeat: number;
  /** It is lost. Its sender gets no receipt, and sends the same bytes again four hours later. */
  drop: number;
}

export type Direction = 'toTdsp' | 'toRetailer';

const resendAfter = 4 * hour;
/** The last try always gets through, so that every run ends with everything delivered. */
const mostTries = 5;

/** The wire between the retailer and the TDSPs. */
export class Link {
  readonly faults: LinkFaults = { delay: 0, reorder: 0, repeat: 0, drop: 0 };
  private readonly clearAt: Record<Direction, Instant> = { toTdsp: -Infinity, toRetailer: -Infinity };

  constructor(
    private readonly agenda: Agenda,
    private readonly random: Random,
    private readonly rates: Partial<LinkFaults>,
  ) {}

  carry(direction: Direction, deliver: Task, tries = 1): void {
    const { agenda, random, clearAt } = this;
    if (tries < mostTries && this.strikes('drop')) {
      return agenda.after(resendAfter, () => this.carry(direction, deliver, tries + 1));
    }
    const delay = this.strikes('delay') ? random.minutes(10, 360) : 0;
    clearAt[direction] = Math.max(clearAt[direction], agenda.now + minute + delay);
    const arrival = clearAt[direction] + (this.strikes('reorder') ? random.minutes(20, 180) : 0);
    agenda.at(arrival, deliver);
    if (this.strikes('repeat')) agenda.at(arrival + random.minutes(1, 24 * 60), deliver);
  }

  private strikes(fault: keyof LinkFaults): boolean {
    const strikes = this.random.chance(this.rates[fault] ?? 0);
    if (strikes) this.faults[fault]++;
    return strikes;
  }
}
