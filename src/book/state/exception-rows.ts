import { always, rankOfException, type StoredException } from '../../rules/exceptions/exception.js';
import {
  showingsOf,
  startOfPhaseAfter,
  phaseAt,
  severityOf,
  type Showing,
} from '../../rules/exceptions/phases.js';
import type { StateRecord } from '../../rules/family/record.js';
import { parseStored } from '../stored-json.js';
import type { ExceptionRow } from '../tables.js';
import { storedOf } from './record-rows.js';

/** After any date that we read. */
const never = -always;

export function exceptionRowsOf(record: StateRecord): ExceptionRow[] {
  const { id: recordId, kind: recordKind, data, exceptions, muted, announced } = record;
  const rows: ExceptionRow[] = [];
  if (exceptions.length === 0) return rows;
  const { account = null } = recordKind.index(data);
  const firstWith = new Map<StoredException['causes'], number>();
  for (const exception of exceptions) {
    const { id, kind, esiId, reference, since, dueAt, message, from, criticalAt, calmAt, until, causes } =
      exception;
    const [told, isMuted] = [announced[id], muted.includes(kind)];
    const next = isMuted ? null : startOfPhaseAfter(exception, told);
    const showings: (Showing | undefined)[] = isMuted ? [] : showingsOf(exception);
    const toldOf =
      showings.find((one) => one && phaseAt(exception, one.from) === told) ??
      showings.find((one) => one?.severity === severityOf(told));
    const shared = firstWith.get(causes);
    if (shared === undefined) firstWith.set(causes, rows.length);
    (showings.length > 0 ? showings : [undefined]).forEach((showing, index) => {
      const isFirst = index === 0;
      rows.push({
        recordId,
        position: rows.length,
        severity: showing?.severity ?? null,
        rank: showing ? rankOfException(exception, showing.severity) : null,
        shownFrom: showing?.from ?? null,
        shownUntil: showing ? (showing.until ?? never) : null,
        waitsUntilDue: dueAt !== null && (showing?.from ?? always) >= dueAt,
        isTold: showing !== undefined && showing === toldOf,
        id,
        kind,
        esiId,
        reference,
        account,
        since: since === Infinity ? null : since,
        dueAt,
        message,
        remarks: exception.remarks ?? null,
        raisedAt: from,
        criticalAt,
        calmAt,
        endsAt: until,
        isFirst,
        told: isFirst ? (told ?? null) : null,
        tickAt: isFirst && next !== null ? Math.max(next, from) : null,
        causes: isFirst && causes ? JSON.stringify(shared ?? causes) : null,
        inHand: isFirst && exception.inHand ? JSON.stringify(exception.inHand) : null,
        inHandUntil: isFirst && exception.inHand ? from : null,
        care: exception.care ?? null,
      });
    });
  }
  return rows;
}

/** As a list shows it. */
export const exceptionOfRow = (row: ExceptionRow): StoredException => ({
  id: row.id,
  kind: row.kind,
  esiId: row.esiId,
  reference: row.reference,
  since: row.since ?? Infinity,
  from: row.raisedAt,
  dueAt: row.dueAt,
  criticalAt: row.criticalAt,
  calmAt: row.calmAt,
  until: row.endsAt,
  message: row.message,
  causes: undefined,
  remarks: row.remarks ?? undefined,
  inHand: row.inHand === null ? undefined : (parseStored(row.inHand) as StoredException['inHand']),
  care: row.care ?? undefined,
});

/** Gives some records their exceptions, and what the feed has been told of each. */
export function addExceptions(records: readonly StateRecord[], rows: ExceptionRow[]): void {
  const byId = new Map(records.map((record) => [record.id, record]));
  const causesAt: StoredException['causes'][] = [];
  for (const row of rows.sort((a, b) => a.recordId - b.recordId || a.position - b.position)) {
    const record = byId.get(row.recordId);
    const stored = storedOf(record);
    if (typeof stored === 'object') stored?.exceptions.push(row);
    if (!record || !row.isFirst) continue;
    const exception = exceptionOfRow(row);
    const causes = row.causes === null ? undefined : (parseStored(row.causes) as string[] | number);
    exception.causes = causesAt[row.position] = typeof causes === 'number' ? causesAt[causes] : causes;
    record.exceptions.push(exception);
    if (row.told) record.announced[row.id] = row.told;
  }
}
