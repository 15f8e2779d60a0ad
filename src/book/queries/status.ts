import type { Instant } from '../../market/dates.js';
import { isReconnect } from '../../market/purposes.js';
import { tradingPartners } from '../../rules/acknowledgements/acknowledger.js';
import { exceptionKindNames, severities } from '../../rules/exceptions/kinds.js';
import { jobs, statusOf, type Status, type Upkeep } from '../../rules/health/status.js';
import type { HealthLimits } from '../../rules/settings.js';
import { pollingName } from '../../rules/weather/polling.js';
import type { JournalView } from '../journal/journal-view.js';
import { readKept } from '../keeping.js';
import { firstInBacklog } from '../state/backlog.js';
import { countNames, countsAt } from '../state/counts.js';
import { isAbandoned } from '../state/standing.js';
import { lastMaintenance, notedProblems, upkeepKeys } from '../state/upkeep.js';
import { waitingIn } from './outbox.js';

export async function readStatus(journal: JournalView, limits: HealthLimits, now: Instant): Promise<Status> {
  const { reader, rules, unfinished: progress } = journal;
  const timeOf = async (key: string): Promise<Instant | null> => Number(await reader.value(key)) || null;
  const tdsps: Upkeep['tdsps'] = [];
  for (const { name, duns } of tradingPartners(rules.market)) {
    tdsps.push({ name, duns, lastFileAt: await timeOf(upkeepKeys.heardFrom(duns)) });
  }
  const [loop, reported] = [{} as Upkeep['loop'], [] as Upkeep['reported']];
  for (const job of jobs) {
    loop[job] = await timeOf(upkeepKeys.duty(job));
    if (loop[job] !== null) reported.push(...(await notedProblems(reader, job)));
  }
  const upkeep: Upkeep = {
    lastTickAt: await timeOf(upkeepKeys.tick),
    loop,
    reported,
    tdsps,
    outbox: (await waitingIn(journal)).map(({ queuedAt, purpose }) => ({
      queuedAt,
      isReconnect: isReconnect(purpose ?? ''),
    })),
    rebuild: !progress ? 'none' : isAbandoned(progress) ? 'abandoned' : 'running',
    isUpgrading: progress?.isUpgrade ?? false,
    backlogSince: (await firstInBacklog(reader))?.since ?? null,
    polling: await readKept(reader, pollingName),
  };
  const counts = await countsAt(journal, now);
  const exceptions: Status['exceptions'] = {};
  for (const kind of exceptionKindNames) {
    const [critical = 0, warning = 0] = severities.map((one) => counts.get(countNames.exceptions(kind, one)));
    if (critical + warning > 0) exceptions[kind] = { critical, warning };
  }
  return {
    ...statusOf(rules.market, upkeep, limits, now),
    exceptions,
    powerOwed: counts.get(countNames.powerOwed) ?? 0,
    maintenance: await lastMaintenance(reader),
  };
}
