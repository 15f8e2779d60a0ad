import type { Instant } from '../../market/dates.js';
import {
  cares,
  hashInId,
  kindOfId,
  rankedAt,
  urgencies,
  type OrderException,
  type RankedException,
  type StoredException,
} from '../../rules/exceptions/exception.js';
import {
  exceptionKindNames,
  severities,
  type ExceptionKind,
  type Severity,
} from '../../rules/exceptions/kinds.js';
import { exceptionsOf, type StateRecord } from '../../rules/family/record.js';
import { hasAccount } from '../../rules/journal/keys.js';
import { partsOfRank, rankOf, rankOfTime, timeOfRank } from '../../rules/journal/rank.js';
import { checkChoice } from '../arguments.js';
import type { JournalView } from '../journal/journal-view.js';
import { exceptionOfRow } from '../state/exception-rows.js';
import { oldQueries, oldRecords } from '../state/old-rows.js';
import { orderShelf, recordKeys } from '../state/record-rows.js';
import { recordsById } from '../state/records.js';
import { everyRow } from '../store.js';
import type { Query, Where } from '../table.js';
import {
  exceptionsTable,
  ordersTable,
  standInColumns,
  standInKinds,
  type ExceptionRow,
  type OrderRow,
  type StandInKind,
} from '../tables.js';
import { premisesOfAccount } from './premise.js';

/** Which exceptions to list. */
export interface ExceptionFilter {
  kind?: ExceptionKind;
  severity?: Severity;
  esiId?: string;
  account?: string;
  /** Only the one with this id, if it is still open. */
  id?: string;
  /** Those that someone is working on, in place of those that are showing. */
  inHand?: boolean;
  /** Only those that have `care`. */
  needsCare?: boolean;
}

/** An order's row stands in for its deadlines' exceptions until a tick has spelt them out, so a search has two parts. */
interface Search {
  rows: Query<ExceptionRow>[];
  standIns?: (columns: (typeof standInColumns)[StandInKind]) => Query<OrderRow>;
}

interface Found {
  recordId: number;
  exception: StoredException;
}

/** Those that are showing. */
async function search(
  { reader, rules }: JournalView,
  { kind, severity, id, inHand }: ExceptionFilter,
  { rows, standIns }: Search,
  now: Instant,
): Promise<Found[]> {
  const found: Found[] = [];
  const showing: Where<ExceptionRow> = inHand
    ? { id, kind, inHandUntil: { above: now } }
    : { id, kind, severity, shownFrom: { atMost: now }, shownUntil: { above: now } };
  for (const query of rows) {
    for (const row of await reader.select(exceptionsTable, {
      ...query,
      where: { ...showing, ...query.where },
    })) {
      const exception = exceptionOfRow(row);
      exception.account = row.account ?? undefined;
      found.push({ recordId: row.recordId, exception });
    }
  }
  if (!standIns || severity === 'critical' || (id !== undefined && found.length > 0)) return found;
  for (const wanted of standInKinds.filter(
    (one) => one === (kind ?? one) && one === kindOfId(id ?? `${one}-`),
  )) {
    const columns = standInColumns[wanted];
    const where = { [columns.dueAt]: { atMost: now }, [columns.hash]: id === undefined ? id : hashInId(id) };
    for (const row of await reader.select(ordersTable, { ...standIns(columns), where })) {
      for (const exception of exceptionsOf(orderShelf.recordOf(row), rules)) {
        if (exception.kind === wanted) found.push({ recordId: row.id, exception });
      }
    }
  }
  return found;
}

const anywhere: Search = { rows: [{}], standIns: () => ({}) };

/** So many retailers in one book may use the same reference, and their rows are in no order among themselves. */
const mostTies = 16;

/** The first of one degree of urgency that come after a rank. It reads no row that is yet to fall due. */
function firstOf(urgency: string, after: string, limit: number, now: Instant): Search {
  const above = after > urgency ? after : urgency;
  const [, due, reference = ''] = partsOfRank(above);
  const rows = [
    { waitsUntilDue: true, rank: { above, below: rankOf(urgency, rankOfTime(now + 1)) } },
    { waitsUntilDue: false, rank: { above, below: rankOf(urgency, '~') } },
  ].map((where): Query<ExceptionRow> => ({ where, orderBy: ['rank'], limit }));
  if (urgency !== urgencies.warning) return { rows };
  return {
    rows,
    standIns: ({ dueAt, hash }) => ({
      orderBy: [dueAt, 'reference', hash],
      after: due === undefined ? undefined : [timeOfRank(due), reference, -1],
      limit: Math.min(everyRow, limit + mostTies),
    }),
  };
}

async function candidates(
  journal: JournalView,
  filter: ExceptionFilter,
  after: string,
  limit: number,
  now: Instant,
): Promise<Found[]> {
  const { esiId, account, id } = filter;
  if (filter.inHand) return search(journal, filter, { rows: [{}] }, now);
  if (filter.needsCare) {
    return search(journal, filter, { rows: cares.map((care) => ({ where: { care } })) }, now);
  }
  if (id !== undefined) return search(journal, filter, anywhere, now);
  if ((esiId ?? account) !== undefined) {
    const esiIds = esiId === undefined ? await premisesOfAccount(journal, account ?? '') : [esiId];
    const ids = await journal.reader.idsLinkedTo(
      esiIds.flatMap((one) => Object.values(recordKeys).map((key) => key(one))),
    );
    return search(
      journal,
      filter,
      { rows: [{ among: ['esiId', esiIds] }], standIns: () => ({ among: ['id', [...new Set(ids)]] }) },
      now,
    );
  }
  let found: Found[] = [];
  const { stranded, critical, warning } = urgencies;
  for (const urgency of {
    critical: [stranded, critical],
    warning: [stranded, warning],
    any: [stranded, critical, warning],
  }[filter.severity ?? 'any']) {
    if (found.length >= limit || after > rankOf(urgency, '~')) continue;
    found = found.concat(await search(journal, filter, firstOf(urgency, after, limit, now), now));
  }
  return found;
}

/** Up to `limit` that come after a rank, most urgent first. */
export async function exceptionsAfter(
  journal: JournalView,
  filter: ExceptionFilter,
  after: string,
  limit: number,
  now: Instant,
): Promise<RankedException[]> {
  const { kind, severity, esiId, account, id } = filter;
  checkChoice('kind of exception', kind, exceptionKindNames);
  checkChoice('severity', severity, severities);
  const all = [
    ...(await oldRecords(journal, oldQueries.watched)).flatMap((record) =>
      exceptionsOf(record, journal.rules),
    ),
    ...(await candidates(journal, filter, after, limit, now)).map(({ exception }) => exception),
  ].filter(
    (one) =>
      one.kind === (kind ?? one.kind) &&
      one.esiId === (esiId ?? one.esiId) &&
      one.id === (id ?? one.id) &&
      (!filter.needsCare || one.care !== undefined) &&
      hasAccount(one, account),
  );
  return rankedAt(all, now, filter.inHand)
    .filter(({ rank, exception }) => rank > after && exception.severity === (severity ?? exception.severity))
    .slice(0, limit);
}

export const listExceptions = async (
  journal: JournalView,
  filter: ExceptionFilter,
  now: Instant,
): Promise<OrderException[]> =>
  (await exceptionsAfter(journal, filter, '', everyRow, now)).map(({ exception }) => exception);

/** The records that show an exception with an id, or of a kind. An upgrade must have moved them. */
export async function recordsShowing(
  journal: JournalView,
  filter: Pick<ExceptionFilter, 'id' | 'kind'>,
  now: Instant,
): Promise<StateRecord[]> {
  return recordsById(
    journal,
    (await search(journal, filter, anywhere, now)).map(({ recordId }) => recordId),
  );
}
