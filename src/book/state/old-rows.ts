import type { Instant } from '../../market/dates.js';
import { always, usuallyCriticalAt, type StoredException } from '../../rules/exceptions/exception.js';
import type { ExceptionKind } from '../../rules/exceptions/kinds.js';
import type { Phase } from '../../rules/exceptions/phases.js';
import { recordKindNamed } from '../../rules/families.js';
import { deadlineExceptionsOf, standInsFor, withMuted, type StateRecord } from '../../rules/family/record.js';
import { keys } from '../../rules/journal/keys.js';
import { ordinaryPremise } from '../../rules/premise/premise-record.js';
import type { Rules } from '../../rules/settings.js';
import type { JournalView } from '../journal/journal-view.js';
import { hashOfKey } from '../store.js';
import { parseStored } from '../stored-json.js';
import type { Query, Table } from '../table.js';
import { bareRecord, type Stored } from './record-rows.js';

// Formats 1 and 2 kept every record in one table, as lists of values. An upgrade empties it, and reads it until then.

interface OldRow {
  id: number;
  kind: string;
  lookup: number | null;
  rank: string | null;
  /** From when it has an exception to show. */
  alertAt: Instant | null;
  body: string;
}

export const oldTable: Table<OldRow> = {
  name: 'states',
  key: ['id'],
  columns: { id: 'number', kind: 'text', lookup: 'number', rank: 'text', alertAt: 'number', body: 'text' },
};

const named = (names: string, values: unknown): Record<string, unknown> =>
  Object.fromEntries(names.split(/\s+/).map((name, at) => [name, (values as unknown[])[at] ?? null]));

function oldOrder(packed: unknown, isParked = false): object {
  const { completedAt, inOutbox, ...order } = named(
    `reference retailer tdsp purpose esiId status state date requestedDate time sent cites priority fridayAuthorized
    specialNeeds answeredOn completedDate completedTime serviceOrderNumber reasons confirmed queuedAt answeredAt
    mayHaveLeft undoes place account completedAt inOutbox reportedAt prepaid leftLateAt`,
    packed,
  );
  order.mayHaveLeft ??= order.sent;
  order.undoes ??= order.cites;
  order.prepaid ??= false;
  return { ...order, atPole: false, isParked };
}

function oldPremise(packed: unknown): object {
  if (Array.isArray(packed)) {
    return {
      ...named('esiId power switchHold since owedSince account', packed),
      isBooked: packed[6] === true,
      powerDueAt: null,
      remedies: null,
    };
  }
  const { esiId, disconnected, switchHold } = packed as {
    esiId: string;
    disconnected: boolean;
    switchHold: unknown;
  };
  return { ...ordinaryPremise(esiId), power: disconnected ? 'off' : 'on', switchHold };
}

const oldData: Record<string, (packed: never) => unknown> = {
  order: (packed) => oldOrder(packed),
  premise: oldPremise,
  parkedResponse: ([reference, order]: unknown[]) => ({ reference, order: oldOrder(order, true) }),
  invoice: (packed) => named('date number tdsp esiId ownerKey', packed),
  unmatched: ({ home, parked }: Record<string, unknown>) => ({ ownerKey: home, parked }),
};

/** Format 1 stopped after the message. */
type OldException = [
  id: string,
  kind: ExceptionKind,
  esiId: string | null,
  reference: string | null,
  from: Instant,
  dueAt: Instant | null,
  message: string,
  since?: Instant | null,
  causesOrPositionOfSame?: string[] | number | null,
  criticalAt?: Instant | null,
  calmAt?: Instant | null,
  until?: Instant | null,
  remarks?: string | null,
];

function oldException(
  [id, kind, esiId, reference, from, dueAt, message, ...later]: OldException,
  earlier: readonly StoredException[],
): StoredException {
  const [since, causes, criticalAt = usuallyCriticalAt(kind, dueAt), calmAt = null, until = null, remarks] =
    later;
  return {
    ...{
      id,
      kind,
      esiId,
      reference,
      since: since ?? Infinity,
      from,
      dueAt,
      criticalAt,
      calmAt,
      until,
      message,
    },
    causes: typeof causes === 'number' ? earlier[causes]?.causes : (causes ?? undefined),
    remarks: remarks ?? undefined,
  };
}

type OldBody = [
  data: never,
  deadline: Instant | null,
  OldException[]?,
  Record<string, Phase>?,
  ExceptionKind[]?,
];

export function recordOfOldRow(
  { id, kind, body }: Pick<OldRow, 'id' | 'kind' | 'body'>,
  rules: Rules,
): StateRecord {
  const [packed, deadline, exceptions = [], announced = {}, muted = []] = parseStored(body) as OldBody;
  const name = kind === 'loose' ? 'unmatched' : kind;
  const record = bareRecord(id, recordKindNamed(name), oldData[name]?.(packed) ?? packed);
  for (const one of exceptions) record.exceptions.push(oldException(one, record.exceptions));
  const standIns = deadline === null ? [] : standInsFor(deadlineExceptionsOf(record, rules));
  return withMuted({ ...record, announced, standIns, stored: 'inOldTable' satisfies Stored }, muted, rules);
}

/** None, unless an upgrade has yet to move them all. */
export async function oldRecords(
  { reader, rules, unfinished }: JournalView,
  query: Query<OldRow>,
): Promise<StateRecord[]> {
  if (unfinished?.stage !== 'move') return [];
  return (await reader.select(oldTable, query)).map((row) => recordOfOldRow(row, rules));
}

export const oldQueries = {
  at: (esiIds: readonly string[], withFieldOrders: boolean): Query<OldRow> => ({
    among: [
      'lookup',
      esiIds
        .flatMap((esiId) => [keys.premise(esiId), ...(withFieldOrders ? [`f:${esiId}`] : [])])
        .map(hashOfKey),
    ],
  }),
  /** Those that have an exception, now or to come. */
  watched: { where: { alertAt: { atLeast: always } }, orderBy: ['alertAt'] } satisfies Query<OldRow>,
  /** Format 1 did not say. */
  owed: { where: { kind: 'premise', rank: { below: 'not' } } } satisfies Query<OldRow>,
};
