import { midnightAfter, startOfDay } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { baseDuns, isDuns } from '../../market/tdsps.js';
import type { Dates } from '../../rules/family/listing.js';
import { checkChoice } from '../arguments.js';
import { TxsetError } from '../errors.js';
import type { Bounds } from '../table.js';

/** A list of nothing would read as "all is well". */
export function checkDates({ from, to }: Dates, name = 'to'): void {
  if (from !== undefined && to !== undefined && to < from) {
    throw new TxsetError('invalidArgument', `${name}: is before the first day.`);
  }
}

export const timesWithin = ({ from, to }: Dates): Bounds<Instant> => ({
  atLeast: from === undefined ? from : startOfDay(from),
  below: to === undefined ? to : midnightAfter(to),
});

/** Any DUNS of the TDSP with a name or a DUNS, whatever its suffix. */
export function dunsOfTdsp(market: Market, given: string | undefined): Bounds<string> | undefined {
  if (given === undefined) return given;
  const duns = isDuns(given) ? given : market.tdspNamed(given)?.duns;
  if (duns === undefined) {
    checkChoice(
      'TDSP',
      given,
      market.tdsps.map(({ name }) => name),
    );
  }
  return { atLeast: baseDuns(duns ?? ''), below: `${baseDuns(duns ?? '')}~` };
}
