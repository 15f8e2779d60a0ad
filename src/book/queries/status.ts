import type { Instant } from '../../market/dates.js';
import { isReconnect } from '../../market/purposes.js';
import { tradingPartners } from '../../rules/acknowledgements/acknowledger.js';
import { exceptionsOf } from '../../rules/family/record.js';
import { statusOf, type Status, type Upkeep } from '../../rules/health/status.js';
import type { HealthLimits } from '../../rules/settings.js';
import type { JournalView } from '../journal/journal-view.js';
import { recordOfRow } from '../state/records.js';
import { isAbandoned, usableStanding } from '../state/standing.js';
import { lastMaintenance, notedProblems, upkeepKeys } from '../state/upkeep.js';
import { waitingIn } from './outbox.js';

export async function readStatus(
  { reader, rules }: JournalView,
  limits: HealthLimits,
  now: Instant,
): Promise<Status> {
  const timeOf = async (key: string): Promise<Instant | null> => Number(await reader.value(key)) || null;
  const tdsps: Upkeep['tdsps'] = [];
  for (const { name, duns } of tradingPartners(rules.market)) {
    tdsps.push({ name, duns, lastFileAt: await timeOf(upkeepKeys.heardFrom(duns)) });
  }
  const progress = (await usableStanding(reader))?.rebuild;
  const upkeep: Upkeep = {
    lastTickAt: await timeOf(upkeepKeys.tick),
    loop: {
      sending: await timeOf(upkeepKeys.duty('sending')),
      receiving: await timeOf(upkeepKeys.duty('receiving')),
    },
    reported: [...(await notedProblems(reader, 'sending')), ...(await notedProblems(reader, 'receiving'))],
    tdsps,
    outbox: (await waitingIn(reader)).map(({ queuedAt, purpose }) => ({
      queuedAt,
      isReconnect: isReconnect(purpose ?? ''),
    })),
    rebuild: !progress ? 'none' : isAbandoned(progress) ? 'abandoned' : 'running',
  };
  const exceptions = (await reader.statesDue('exceptionAt', now)).flatMap((row) =>
    exceptionsOf(recordOfRow(row), rules),
  );
  return {
    ...statusOf(rules.market, upkeep, { exceptions, limits }, now),
    maintenance: await lastMaintenance(reader),
  };
}
