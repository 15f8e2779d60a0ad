import { deadlineKinds } from '../../rules/deadlines/deadline.js';
import type { Update } from '../../rules/derive.js';
import type { StateRecord } from '../../rules/family/record.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import type { StoreReader } from '../store.js';
import { deadlinesTable, type DeadlineRow } from '../tables.js';
import { isSame, noChanges, type Changes } from './row-changes.js';

function deadlineRowsOf({
  id: recordId,
  kind: recordKind,
  data,
  deadlines = [],
}: StateRecord): DeadlineRow[] {
  const { esiId = '' } = recordKind.index(data);
  return deadlines.map(
    ({ result, kind, dueAt, tdsp, isAssumed, minutes, since, endedAt, reference }, position) => {
      const isOurs = deadlineKinds[kind].owner === 'retailer';
      return {
        recordId,
        position,
        result,
        kind,
        dueAt,
        esiId,
        tdsp,
        isOurs,
        isAssumed,
        minutes,
        since,
        endedAt,
        reference,
      };
    },
  );
}

/** How the deadlines of the premises among some updates differ from the stored ones. */
export async function deadlineChanges(
  reader: StoreReader,
  updates: readonly Pick<Update, 'before' | 'after'>[],
): Promise<Changes<DeadlineRow>> {
  const derived = updates.filter(({ before, after }) =>
    after ? after.deadlines : before?.kind === premiseKind,
  );
  const stored = new Map<number | undefined, DeadlineRow[]>();
  for (const { before } of derived) if (before) stored.set(before.id, []);
  for (const row of await reader.select(deadlinesTable, {
    among: ['recordId', [...stored.keys()] as number[]],
  })) {
    const rows = stored.get(row.recordId) ?? [];
    rows[row.position] = row;
  }
  const changes = noChanges<DeadlineRow>();
  for (const { before, after } of derived) {
    const rows = after ? deadlineRowsOf(after) : [];
    let old = stored.get(before?.id) ?? [];
    if (before && old.length > rows.length) {
      changes.removed.push(before.id);
      old = [];
    }
    for (const row of rows) {
      const was = old[row.position];
      if (!was || !isSame(row, was)) changes[was ? 'updated' : 'inserted'].push(row);
    }
  }
  return changes;
}
