import { addDays, day, type IsoDate } from '../../market/dates.js';

/** A county's moratorium on non-pay disconnects. Both dates are included. */
export interface CountyMoratorium {
  county: string;
  from: IsoDate;
  to: IsoDate;
}

/** How long a storm keeps a reconnect pending. It is made up. */
export const stormLength = 3 * day;

/** A heat advisory also covers the two days after it (PUCT 25.483(j)(1)(B)). */
export function daysCovered({
  county,
  from,
  to,
  cause,
}: CountyMoratorium & { cause?: 'heat' }): CountyMoratorium {
  return { county, from, to: cause === 'heat' ? addDays(to, 2) : to };
}
