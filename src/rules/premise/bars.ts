import { midnightAfter, startOfDay } from '../../market/central-time.js';
import { countiesAt, countyKey } from '../../market/counties.js';
import { addDays, type Instant, type IsoDate } from '../../market/dates.js';
import type { MoratoriumStart, Protection, SpecialNeeds } from '../family/happening.js';
import { daysInReachOfMoratorium, lastDayOf } from '../journal/county-keys.js';
import { protectionWords, type ProtectionReason, type StoredMoratorium } from '../journal/stored-facts.js';
import { startDate, type OrderSummary } from '../orders/order-summary.js';

/** A time in which a customer must not be disconnected for non-payment. */
export interface Bar {
  id: string;
  reason: ProtectionReason | 'specialNeeds' | 'moratorium';
  from: Instant;
  /** Infinity if it has no end. */
  until: Instant;
  /** A sentence that says why, without its full stop. */
  words: string;
  /** Whether it may be for a neighbouring county only. It then warns, and makes no power owed. */
  isDoubtful?: boolean;
}

export const coversDay = ({ from, until }: Bar, day: IsoDate): boolean =>
  from < midnightAfter(day) && startOfDay(day) < until;

export function barOfProtection({ id, at, until, reason }: Protection): Bar {
  const words = `The customer is protected by ${protectionWords[reason]}${until ? ` until ${until}` : ''}`;
  return { id, reason, from: at, until: until ? midnightAfter(until) : Infinity, words };
}

export function barOfNeeds({ id, at }: SpecialNeeds): Bar {
  return {
    id: `needs-${id}`,
    reason: 'specialNeeds',
    from: at,
    until: Infinity,
    words: 'The customer has special needs',
  };
}

/** @param place - Of the disconnect that it is held against. */
export function barOfMoratorium(moratorium: StoredMoratorium, place: string | null = null): Bar {
  const { id, county, from } = moratorium;
  const [to, isDoubtful] = [lastDayOf(moratorium), countiesAt(place).length > 1];
  const words = `${county}${isDoubtful ? `, which has part of ZIP code ${place},` : ''} is under a weather moratorium from ${from} to ${to}`;
  return { id, reason: 'moratorium', from: startOfDay(from), until: midnightAfter(to), words, isDoubtful };
}

/** The moratoriums that a premise's disconnects could run into. */
export function moratoriumStarts(
  moratoriums: readonly StoredMoratorium[],
  orders: readonly OrderSummary[],
): MoratoriumStart[] {
  return moratoriums
    .filter((one) => orders.some((order) => reaches(one, order)))
    .map((moratorium) => ({
      type: 'moratorium.began',
      id: moratorium.id,
      at: startOfDay(moratorium.from),
      moratorium,
    }));
}

export const reaches = (moratorium: StoredMoratorium, order: OrderSummary): boolean =>
  startDate(order) <= lastDayOf(moratorium) &&
  moratorium.from <= addDays(startDate(order), daysInReachOfMoratorium) &&
  countiesAt(order.place).includes(countyKey(moratorium.county));
