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
  private readonly moments: Partial<Record<Direction, { at: Instant; random: Random }>> = {};

  constructor(
    private readonly agenda: Agenda,
    private readonly random: Random,
    private readonly rates: Partial<LinkFaults>,
  ) {}

  carry(direction: Direction, deliver: Task, tries = 1): void {
    const { agenda, clearAt } = this;
    const random = this.chanceNow(direction);
    const strikes = (fault: keyof LinkFaults): boolean => this.strikes(fault, random);
    if (tries < mostTries && strikes('drop')) {
      return agenda.after(resendAfter, () => this.carry(direction, deliver, tries + 1));
    }
    const delay = strikes('delay') ? random.minutes(10, 360) : 0;
    clearAt[direction] = Math.max(clearAt[direction], agenda.now + minute + delay);
    const arrival = clearAt[direction] + (strikes('reorder') ? random.minutes(20, 180) : 0);
    agenda.at(arrival, deliver);
    if (strikes('repeat')) agenda.at(arrival + random.minutes(1, 24 * 60), deliver);
  }

  /** A fault belongs to its moment, so that a policy which sends more does not move it. */
  private chanceNow(direction: Direction): Random {
    const { now } = this.agenda;
    if (this.moments[direction]?.at !== now) {
      this.moments[direction] = { at: now, random: this.random.of(direction, now) };
    }
    return this.moments[direction].random;
  }

  private strikes(fault: keyof LinkFaults, random: Random): boolean {
    const strikes = random.chance(this.rates[fault] ?? 0);
    if (strikes) this.faults[fault]++;
    return strikes;
  }
}
