import type { Instant } from '../../market/dates.js';
import { cares } from '../../rules/exceptions/exception.js';
import { dataOfKind } from '../../rules/family/record.js';
import { rankOfTime } from '../../rules/journal/rank.js';
import {
  ordinaryPremise,
  premiseKind,
  rankOfPremise,
  type PremiseData,
} from '../../rules/premise/premise-record.js';
import { powers } from '../../rules/premise/power.js';
import { summaryOf, type PremiseFilter, type PremiseSummary } from '../../rules/premise/premise.js';
import { checkChoice, checked } from '../arguments.js';
import { giveWay } from '../give-way.js';
import type { JournalView } from '../journal/journal-view.js';
import { oldQueries, oldRecords } from '../state/old-rows.js';
import { recordsAt } from '../state/records.js';
import { waitForUpgrade } from '../state/standing.js';
import { comparePlaces, everyRow, type ListPlace } from '../store.js';
import { premisesTable } from '../tables.js';
import { placedAfter, type Pager, type Placed } from './places.js';
import { premisesOfAccount } from './premise.js';

/** Premises that are on and owed nothing come last, in order of ESI ID. Their ranks all begin with this. */
const firstCalm = rankOfPremise(ordinaryPremise(''));
const firstUnowed = 'not';
const mostRowsAtOnce = 1000;

function matching(
  premises: readonly PremiseData[],
  { power, powerOwed, switchHold, needsCare, endsWith = '' }: PremiseFilter,
  now: Instant,
): Placed<PremiseSummary>[] {
  return premises
    .map((one): Placed<PremiseSummary> => ({ place: [rankOfPremise(one), 0], item: summaryOf(one, now) }))
    .filter(
      ({ item }) =>
        item.power === (power ?? item.power) &&
        item.powerOwed === (powerOwed ?? item.powerOwed) &&
        item.switchHold === (switchHold ?? item.switchHold) &&
        (!needsCare || item.care !== undefined) &&
        item.esiId.endsWith(endsWith),
    );
}

/** It reads only the stretch of the list in which they can be. */
async function listed(
  { reader }: JournalView,
  filter: PremiseFilter,
  after: string,
  limit: number,
  now: Instant,
): Promise<Placed<PremiseSummary>[]> {
  const { power, powerOwed, switchHold, needsCare, endsWith } = filter;
  if (needsCare) return matching(await reader.select(premisesTable, { among: ['care', cares] }), filter, now);
  const below = powerOwed ? firstUnowed : (power ?? 'on') === 'on' ? undefined : firstCalm;
  const [found, size] = [[] as Placed<PremiseSummary>[], Math.min(limit, mostRowsAtOnce)];
  // They are in order of when power is owed from, so those that are not owed it yet come after all that are.
  for (
    let above = powerOwed === false && after < rankOfTime(now) ? rankOfTime(now) : after;
    ;
    await giveWay()
  ) {
    const where = {
      rank: { above, below },
      power,
      switchHold,
      esiId: endsWith === undefined ? endsWith : { endsWith },
    };
    const rows = await reader.select(premisesTable, { where, orderBy: ['rank'], limit: size });
    found.push(...matching(rows, filter, now));
    if (rows.length < size || found.length >= limit) return found;
    above = rows.at(-1)?.rank ?? above;
  }
}

async function ofAccount(journal: JournalView, account: string): Promise<PremiseData[]> {
  const esiIds = await premisesOfAccount(journal, account);
  const own = dataOfKind(await recordsAt(journal, esiIds), premiseKind);
  return [...new Map([...esiIds.map(ordinaryPremise), ...own].map((one) => [one.esiId, one])).values()];
}

async function premisesAfter(
  journal: JournalView,
  filter: PremiseFilter,
  [after]: ListPlace,
  limit: number,
  now: Instant,
): Promise<Placed<PremiseSummary>[]> {
  const { power, powerOwed, account } = filter;
  checkChoice('state of power', power, powers);
  if (!powerOwed && account === undefined) waitForUpgrade(journal, 'moved');
  const found =
    account === undefined
      ? [
          ...matching(dataOfKind(await oldRecords(journal, oldQueries.owed), premiseKind), filter, now),
          ...(await listed(journal, filter, after, limit, now)),
        ]
      : matching(await ofAccount(journal, account), filter, now);
  return placedAfter(
    found.sort((a, b) => comparePlaces(a.place, b.place)),
    [after, 0],
    limit,
  );
}

export const pageOfPremises: Pager<PremiseFilter> = (session, filter, after, limit) =>
  checked('premises', filter, () =>
    session.read((journal) => premisesAfter(journal, filter, after, limit, session.now())),
  );

export async function listPremises(
  journal: JournalView,
  filter: PremiseFilter,
  now: Instant,
): Promise<PremiseSummary[]> {
  return (await premisesAfter(journal, filter, ['', 0], everyRow, now)).map(({ item }) => item);
}
