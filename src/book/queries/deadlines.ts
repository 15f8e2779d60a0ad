import type { Instant } from '../../market/dates.js';
import {
  deadlineKindNames,
  deadlineKinds,
  outcomes,
  owners,
  toDeadline,
  type Deadline,
  type DeadlineFilter,
} from '../../rules/deadlines/deadline.js';
import {
  Scorecard,
  scoredColumns,
  type ScorecardOptions,
  type ScorecardRow,
} from '../../rules/deadlines/scorecard.js';
import { recordsOfKind } from '../../rules/family/record.js';
import { partsOfRank, rankOf, rankOfTime, timeOfRank } from '../../rules/journal/rank.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import { checkChoice, checked } from '../arguments.js';
import type { JournalView } from '../journal/journal-view.js';
import { recordsAt, selectInPages } from '../state/records.js';
import { waitForUpgrade } from '../state/standing.js';
import { comparePlaces, type ListPlace } from '../store.js';
import { matcherFor, type Where } from '../table.js';
import { deadlinesTable, type DeadlineRow } from '../tables.js';
import { checkDates, dunsOfTdsp, timesWithin } from './conditions.js';
import type { Pager } from './places.js';

const orderBy = ['dueAt', 'esiId', 'position'] as const;

const placeOf = ({ dueAt, esiId, position }: DeadlineRow): ListPlace => [
  rankOf(rankOfTime(dueAt), esiId),
  position,
];

/** The stretches of the table that a filter takes. One that has not ended is missed once it is past due. */
function runsFor({ rules }: JournalView, filter: DeadlineFilter, now: Instant): Where<DeadlineRow>[] {
  const { kind, owner, outcome } = filter;
  checkChoice('kind of deadline', kind, deadlineKindNames);
  checkChoice('owner', owner, owners);
  checkChoice('outcome', outcome, outcomes);
  checkDates(filter);
  const [tdsp, dueAt] = [dunsOfTdsp(rules.market, filter.tdsp), timesWithin(filter)];
  const results: Where<DeadlineRow>[] = (outcome ? [outcome] : outcomes).map((result) => ({
    result,
    dueAt: outcome === 'open' ? { ...dueAt, atLeast: Math.max(now, dueAt.atLeast ?? now) } : dueAt,
  }));
  if (outcome === 'missed') {
    results.push({ result: 'open', dueAt: { ...dueAt, below: Math.min(now, dueAt.below ?? now) } });
  }
  return deadlineKindNames
    .filter(
      (one) => one === (kind ?? one) && deadlineKinds[one].owner === (owner ?? deadlineKinds[one].owner),
    )
    .flatMap((one) => results.map((where) => ({ ...where, kind: one, tdsp })));
}

async function atPremise(
  journal: JournalView,
  esiId: string,
  runs: readonly Where<DeadlineRow>[],
): Promise<DeadlineRow[]> {
  const ids = recordsOfKind(await recordsAt(journal, [esiId]), premiseKind).map(({ id }) => id);
  const matchers = runs.map((where) => matcherFor(where));
  const rows = await journal.reader.select(deadlinesTable, { among: ['recordId', ids] });
  return rows.filter((row) => matchers.some((matches) => matches(row)));
}

const inOrder = (rows: readonly DeadlineRow[]): { row: DeadlineRow; place: ListPlace }[] =>
  rows.map((row) => ({ row, place: placeOf(row) })).sort((a, b) => comparePlaces(a.place, b.place));

export const pageOfDeadlines: Pager<DeadlineFilter> = (session, filter, place, limit) =>
  checked('deadlines', filter, () =>
    session.read(async (journal) => {
      const now = session.now();
      const runs = runsFor(journal, filter, now);
      const [time = '', esiId] = partsOfRank(place[0]);
      const after = esiId === undefined ? esiId : [timeOfRank(time), esiId, place[1]];
      const rows = filter.esiId === undefined ? [] : await atPremise(journal, filter.esiId, runs);
      for (const where of filter.esiId === undefined ? runs : []) {
        rows.push(...(await journal.reader.select(deadlinesTable, { where, orderBy, after, limit })));
      }
      return inOrder(rows)
        .filter((one) => comparePlaces(one.place, place) > 0)
        .slice(0, limit)
        .map(({ row, place: own }) => ({
          place: own,
          item: toDeadline(journal.rules.market, row.esiId, row, now),
        }));
    }),
  );

export async function listDeadlines(
  journal: JournalView,
  filter: DeadlineFilter,
  now: Instant,
): Promise<Deadline[]> {
  const runs = runsFor(journal, filter, now);
  waitForUpgrade(journal, 'finished');
  const rows = filter.esiId === undefined ? [] : await atPremise(journal, filter.esiId, runs);
  for (const where of filter.esiId === undefined ? runs : []) {
    for await (const page of selectInPages(journal.reader, deadlinesTable, { where, orderBy })) {
      rows.push(...page);
    }
  }
  return inOrder(rows).map(({ row }) => toDeadline(journal.rules.market, row.esiId, row, now));
}

export async function readScorecard(
  journal: JournalView,
  { per, ...filter }: ScorecardOptions,
  now: Instant,
): Promise<ScorecardRow[]> {
  const runs = runsFor(journal, filter, now);
  waitForUpgrade(journal, 'finished');
  const [scorecard, only] = [
    new Scorecard(journal.rules.market, now, per),
    [...new Set([...scoredColumns, ...orderBy])],
  ];
  for (const where of runs) {
    for await (const page of selectInPages(journal.reader, deadlinesTable, { where, orderBy, only })) {
      for (const row of page) scorecard.add(row);
    }
  }
  return scorecard.rows;
}
