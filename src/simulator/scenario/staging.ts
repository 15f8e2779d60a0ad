import { TxsetError } from '../../book/errors.js';
import { scheduleNewCustomer } from '../tdsp/field.js';
import type { Meter } from '../tdsp/records.js';
import { daysCovered } from '../tdsp/weather.js';
import type { World } from '../world.js';
import { obstacleWords } from './narration.js';
import type { Scenario, ScenarioStep } from './types.js';

/** Gives the TDSPs a scenario's premises, and gives back a way to find the one that a step means. */
export function stagePremises(
  { market, office }: World,
  { name, premises }: Scenario,
): (esiId?: string) => Meter {
  const meters = premises.map(({ esiId, county = null, meter, backlogDays = 0 }, index) => {
    const tdsp = market.tdspServing(esiId);
    if (!tdsp) {
      const prefixes = market.tdsps.flatMap(({ esiIdPrefixes }) => esiIdPrefixes).join(', ');
      throw new TxsetError(
        'invalidArgument',
        `${name}: premises[${index}].esiId: no TDSP has ESI IDs like ${esiId}. Start it with one of ${prefixes}, or add its TDSP to the settings.`,
      );
    }
    return Object.assign(office.meterAt(esiId, tdsp), { county, isRemote: meter !== 'crew', backlogDays });
  });
  return (esiId) => (meters.find((meter) => meter.esiId === esiId) ?? meters[0]) as Meter;
}

/** Does the TDSP's part of a step, and says what happened out of the retailer's sight, if anything. */
export function stageAtTdsp(
  { office }: World,
  { moratorium, obstacle, notice }: ScenarioStep,
  meterAt: (esiId?: string) => Meter,
): string | null {
  if (notice) office.giveNotice(meterAt(notice.esiId), notice.action);
  if (obstacle) {
    const meter = meterAt(obstacle.esiId);
    if (obstacle.on) scheduleNewCustomer(office, meter, obstacle.on);
    else meter.obstacle = obstacle.kind;
    return `${obstacleWords[obstacle.kind]} at ${meter.esiId}${obstacle.on ? ` for ${obstacle.on}` : ''}.`;
  }
  if (!moratorium) return null;
  const { county, from, to } = daysCovered(moratorium);
  office.moratoriums.push({ county, from, to });
  return `A weather moratorium is declared in ${county} from ${from} to ${to}.`;
}
