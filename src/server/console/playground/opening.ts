import { isDate, type IsoDate } from '../../../market/dates.js';
import { Market, type Tdsp } from '../../../market/market.js';
import { isKnownPurpose } from '../../../market/purposes.js';
import { defaults } from '../../../testing/builders.js';
import { Refusal } from '../../refusal.js';
import type { Visit } from '../visit.js';

/** The playground goes by the market's own facts, so that a link to it shows everyone the same. */
export const plainMarket = new Market();

/** The request with which a play starts. */
export interface Opening {
  purpose: string;
  tdsp: Tdsp;
  date: IsoDate;
  fridayAuthorized: boolean;
}

export const cannotPlay = (cause: string): Refusal =>
  new Refusal(400, 'That cannot be played', `${cause} Open the playground again to start afresh.`);

export function openingOf({ param }: Visit): Opening {
  const purpose = param('purpose') || 'DC001';
  const tdsp = plainMarket.tdspNamed(param('tdsp') || 'CenterPoint');
  const date = param('date') || defaults.date;
  if (!isKnownPurpose(purpose)) throw cannotPlay(`There is no purpose code "${purpose}".`);
  if (!tdsp) throw cannotPlay(`There is no TDSP "${param('tdsp')}".`);
  if (!isDate(date) || !date.startsWith('20')) throw cannotPlay(`"${date}" is no date of this century.`);
  return { purpose, tdsp, date, fridayAuthorized: param('friday') === 'Y' };
}
