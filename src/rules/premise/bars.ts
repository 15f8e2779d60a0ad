import { centralDate } from '../../market/central-time.js';
import { countyKey } from '../../market/counties.js';
import { addDays, compareText, type IsoDate } from '../../market/dates.js';
import type { Protection } from '../family/happening.js';
import { daysInReachOfMoratorium, lastDayOf } from '../journal/county-keys.js';
import { protectionWords, type StoredMoratorium } from '../journal/stored-facts.js';
import { startDate, type OrderSummary } from '../orders/order-summary.js';
import type { Tenancy } from './tenancy.js';

/** Days on which a customer must not be disconnected for non-payment. */
export interface Bar {
  id: string;
  from: IsoDate;
  /** Null if it has no end. */
  to: IsoDate | null;
  /** A sentence that says why, without its full stop. */
  cause: string;
}

export const covers = ({ from, to }: Bar, day: IsoDate): boolean => from <= day && day <= (to ?? day);

export function barOfProtection({ id, at, until, reason }: Protection): Bar {
  const cause = `The customer is protected by ${protectionWords[reason]}${until ? ` until ${until}` : ''}`;
  return { id, from: centralDate(at), to: until, cause };
}

export function barOfMoratorium(moratorium: StoredMoratorium): Bar {
  const { id, county, from } = moratorium;
  const to = lastDayOf(moratorium);
  return { id, from, to, cause: `${county} is under a weather moratorium from ${from} to ${to}` };
}

/** The bars that a disconnect could run into. We know the county only of our own requests. */
export function barsOn(
  order: OrderSummary,
  customer: Tenancy,
  moratoriums: readonly StoredMoratorium[],
): Bar[] {
  const { county } = order;
  const lastDay = addDays(startDate(order), daysInReachOfMoratorium);
  const inCounty =
    county === null
      ? []
      : moratoriums.filter((one) => countyKey(one.county) === county && one.from <= lastDay);
  return [...customer.protections.map(barOfProtection), ...inCounty.map(barOfMoratorium)]
    .filter(({ to }) => to === null || to >= startDate(order))
    .sort((a, b) => compareText(a.from, b.from) || compareText(a.id, b.id));
}
