import type { Instant } from '../../market/dates.js';
import { dataOfKind } from '../../rules/family/record.js';
import { keys } from '../../rules/journal/keys.js';
import { rankOfTime } from '../../rules/journal/rank.js';
import {
  ordinaryPremise,
  owedMark,
  premiseKind,
  rankOfPremise,
  type PremiseData,
} from '../../rules/premise/premise-record.js';
import { powers } from '../../rules/premise/power.js';
import { summaryOf, type PremiseFilter, type PremiseSummary } from '../../rules/premise/premise.js';
import { checkChoice, checked } from '../arguments.js';
import type { JournalView } from '../journal/journal-view.js';
import { recordOfRow, recordsAt } from '../state/records.js';
import { comparePlaces, everyRow, type ListPlace, type StoreReader } from '../store.js';
import { placedAfter, type Pager, type Placed } from './places.js';
import { premisesOfAccount } from './premise.js';

/** Premises that are on and owed nothing come last, in order of ESI ID. Their ranks all begin with this. */
const calm = rankOfPremise(ordinaryPremise(''));

const wantsCalm = ({ power, powerOwed }: PremiseFilter): boolean => (power ?? 'on') === 'on' && !powerOwed;

const place = (premise: PremiseData, now: Instant): Placed<PremiseSummary> => ({
  place: [rankOfPremise(premise), 0],
  item: summaryOf(premise, now),
});

/** Those that are off or owed power, which all have a record of their own. */
async function troubled(
  reader: StoreReader,
  filter: PremiseFilter,
  after: string,
  limit: number,
  now: Instant,
): Promise<PremiseData[]> {
  const wanted = {
    kind: premiseKind.name,
    status: filter.power,
    purpose: filter.powerOwed ? owedMark : undefined,
  };
  // They are in order of when power is owed from, so those that are not owed it yet come after all that are.
  const unowed = rankOfTime(now);
  const found: PremiseData[] = [];
  for (let from = filter.powerOwed === false && after < unowed ? unowed : after; found.length < limit;) {
    const rows = await reader.statesInOrder([from, Number.MAX_SAFE_INTEGER], limit, wanted);
    const page = dataOfKind(rows.map(recordOfRow), premiseKind).filter((one) => rankOfPremise(one) < calm);
    for (const one of page) {
      if (filter.powerOwed !== !summaryOf(one, now).powerOwed) found.push(one);
      from = rankOfPremise(one);
    }
    if (page.length < limit) break;
  }
  return found.slice(0, limit);
}

/** An ordinary premise has no record of its own, and is found by its orders. */
async function untroubled(reader: StoreReader, after: string, limit: number): Promise<PremiseData[]> {
  const found: PremiseData[] = [];
  for (let last = after; found.length < limit;) {
    const esiIds = await reader.esiIdsAfter(last, limit);
    const records = await reader.statesInOrder([calm + last, Number.MAX_SAFE_INTEGER], limit, {
      kind: premiseKind.name,
    });
    const own = new Map(dataOfKind(records.map(recordOfRow), premiseKind).map((one) => [one.esiId, one]));
    const others = await reader.statesAt(esiIds.filter((esiId) => !own.has(esiId)).map(keys.premise));
    const elsewhere = dataOfKind(
      others.filter(({ kind }) => kind === premiseKind.name).map(recordOfRow),
      premiseKind,
    );
    const listed = new Set(elsewhere.map(({ esiId }) => esiId));
    for (const esiId of esiIds) if (!listed.has(esiId)) found.push(own.get(esiId) ?? ordinaryPremise(esiId));
    if (esiIds.length < limit) break;
    last = esiIds.at(-1) ?? last;
  }
  return found.slice(0, limit);
}

/** Those that an account or the end of an ESI ID leads to, in order. */
async function searched(
  journal: JournalView,
  { account, endsWith = '', power, powerOwed }: PremiseFilter,
  now: Instant,
): Promise<Placed<PremiseSummary>[]> {
  const { reader } = journal;
  const named =
    account === undefined
      ? await reader.esiIdsAfter('', everyRow, endsWith)
      : await premisesOfAccount(journal, account);
  const esiIds = named.filter((esiId) => esiId.endsWith(endsWith));
  const own = dataOfKind(await recordsAt(reader, esiIds.map(keys.premise)), premiseKind);
  return [
    ...new Map([...esiIds.map(ordinaryPremise), ...own].map((one) => [one.esiId, place(one, now)])).values(),
  ]
    .filter(
      ({ item }) => item.power === (power ?? item.power) && item.powerOwed === (powerOwed ?? item.powerOwed),
    )
    .sort((a, b) => comparePlaces(a.place, b.place));
}

async function premisesAfter(
  journal: JournalView,
  filter: PremiseFilter,
  [after]: ListPlace,
  limit: number,
  now: Instant,
): Promise<Placed<PremiseSummary>[]> {
  checkChoice('state of power', filter.power, powers);
  if ((filter.account ?? filter.endsWith) !== undefined) {
    return placedAfter(await searched(journal, filter, now), [after, 0], limit);
  }
  const { reader } = journal;
  const first = after < calm ? await troubled(reader, filter, after, limit, now) : [];
  const rest =
    first.length < limit && wantsCalm(filter)
      ? await untroubled(reader, after < calm ? '' : after.slice(calm.length), limit - first.length)
      : [];
  return [...first, ...rest].map((one) => place(one, now));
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
