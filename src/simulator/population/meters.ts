import type { Market, Tdsp } from '../../market/market.js';
import type { Random } from '../random.js';
import type { Office } from '../tdsp/office.js';
import type { Meter } from '../tdsp/records.js';
import { stories } from './stories.js';

/** The book takes only real counties. Their weather here is made up. */
const mildCounty = 'Travis County';
export const coldCounty = 'Dallam County';

/** One ticket for each twentieth of the premises, more or less. The first two TDSPs are the largest. */
const territories = ({ tdsps }: Market): Tdsp[] =>
  tdsps
    .filter(({ esiIdPrefixes }) => esiIdPrefixes.length > 0)
    .flatMap((tdsp, index) => Array<Tdsp>([8, 6, 2][index] ?? 1).fill(tdsp));

/** Makes up a population's premises, and gives them to the TDSPs. */
export function installMeters(office: Office, random: Random, count: number): Meter[] {
  const tickets = territories(office.market);
  return Array.from({ length: count }, (_, index) => {
    const tdsp = random.pick(tickets);
    // The last digit is never 0, since two of those look like a spreadsheet's rounding.
    const esiId = `${tdsp.esiIdPrefixes[0]}${String(index + 1).padStart(9, '0')}1`;
    const meter = office.meterAt(esiId, tdsp);
    meter.county = index >= stories.length && random.chance(0.1) ? coldCounty : mildCounty;
    meter.isRemote = random.chance(0.85);
    meter.backlogDays = random.pick([0, 0, 0, 1, 1, 2, 4]);
    return meter;
  });
}
