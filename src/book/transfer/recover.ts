import type { EdiSource } from '../../edi/x12/source.js';
import { isFromRetailer } from '../../rules/acknowledgements/acknowledger.js';
import type { QueuedRequest } from '../../rules/journal/outbox-items.js';
import type { RequestEntry } from '../../rules/orders/chain.js';
import { fateInDoubt, type SecondOffer } from '../../rules/outbox/second-offer.js';
import { markAsCopy } from '../feed-marks.js';
import { ingest } from '../ingest/ingest.js';
import type { EdiFile, IngestReport } from '../ingest/types.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { loadRelated } from '../journal/related.js';
import { done, outboxLock } from '../outbox/outbox.js';
import { queuedRow } from '../outbox/queue.js';
import { claimedIn, OutboxReview, queuedIn, requestsIn } from '../outbox/review.js';
import { controlFloorKey, controlPrefix } from '../outbox/seal.js';
import type { Withdrawal } from '../outbox/types.js';
import type { Session } from '../session.js';
import { deriveAndSave } from '../state/derive-and-save.js';
import { packChange } from '../state/feed-rows.js';
import { forgetProblems, noteMaintenance } from '../state/upkeep.js';
import { everyRow, type OutboxRow, type StoreWriter } from '../store.js';
import { valuePages } from './export.js';

/** What was done to a restored book. */
export interface RecoveryReport {
  /** Of the traffic that was given. */
  ingested: IngestReport;
  /** The references of waiting requests that the traffic shows to have left. */
  sent: string[];
  /** Requests that may have left. They are not sent again, and stay `pending`: ask the TDSP about each. */
  heldBack: Withdrawal[];
  /** Reconnects that may have left. Unless it was cancelled, each is queued again under a new reference. */
  withdrawn: Withdrawal[];
  /** How many waiting 997s were dropped. */
  acknowledgements: number;
  /** No partner is given a lower one from now on. */
  nextControlNumber: number;
}

/** More than a book can have used between a backup and its loss. */
const skipped = { controlNumbers: 100_000, cursors: 100_000_000 };
const cause = { type: 'recovery', reference: null };
const doubt = 'It was waiting when the backup was taken, and may have left since';

/** A book that was restored before has jumped too. Numbers that lie farther ahead than this are another system's. */
const reachOfOurs = 10 * skipped.controlNumbers;

/** Readers' cursors may be past the restored end. After the jump they all lie before the new entries. */
async function jumpAhead(writer: StoreWriter, session: Session): Promise<number> {
  let highest = session.outbound.firstControlNumber ?? 0;
  for await (const values of valuePages(writer)) {
    for (const [key, value] of values) {
      if (key.startsWith(controlPrefix)) highest = Math.max(highest, Number(value));
    }
  }
  await noteMaintenance(writer, 'recover', session.now(), session.author);
  await forgetProblems(writer);
  await markAsCopy(writer);
  await skipControlNumbers(writer, highest, []);
  const body = packChange({ type: 'restored', esiId: null }, session.now(), cause, false);
  await writer.putFeed([{ cursor: (await writer.lastCursor()) + skipped.cursors, body }]);
  return highest;
}

/** Gives the next number. @param used - By the interchanges that have left since the backup. */
async function skipControlNumbers(
  writer: StoreWriter,
  inBackup: number,
  used: readonly number[],
): Promise<number> {
  let floor = inBackup + skipped.controlNumbers;
  for (const number of used.toSorted((a, b) => a - b)) {
    if (number > floor && number <= floor + reachOfOurs) floor = number + skipped.controlNumbers;
  }
  await writer.setValue(controlFloorKey, String(floor));
  return floor + 1;
}

async function requestsWaitingIn(journal: JournalDraft, row: OutboxRow): Promise<RequestEntry[]> {
  if (row.stage === 'claimed') return requestsIn(journal, claimedIn(row));
  const item = queuedIn(row);
  return item.kind === 'request'
    ? requestsIn(journal, { references: [item.reference], entryIds: [row.id] })
    : [];
}

/** Empties the outbox of what the backup had in it. @param seen - The ids of the requests that are known to have left. */
async function settleOutbox(
  session: Session,
  journal: JournalDraft,
  seen: ReadonlySet<number>,
): Promise<Omit<RecoveryReport, 'ingested' | 'nextControlNumber'>> {
  const { writer } = journal;
  const now = session.now();
  await writer.lock([outboxLock]);
  const rows = [...(await writer.outbox('claimed', everyRow)), ...(await writer.outbox('queued', everyRow))];
  const review = new OutboxReview(session, journal, now);
  const sent: string[] = [];
  let acknowledgements = 0;
  for (const row of rows) {
    const entries = await requestsWaitingIn(journal, row);
    if (entries.length === 0) acknowledgements++;
    for (const entry of entries) {
      await loadRelated(journal, [entry]);
      const offer: SecondOffer = seen.has(entry.id)
        ? { fate: 'delivered' }
        : fateInDoubt(journal, entry, doubt);
      if (offer.fate === 'delivered') sent.push(entry.content.reference);
      await review.carryOut(entry, offer, row.stage === 'queued' ? queuedIn(row).route : undefined);
    }
  }
  await deriveAndSave(journal, { now, cause });
  const renewed = review.outgoing.flatMap(({ entry, route }): OutboxRow[] => {
    if (!entry) return [];
    const { reference, esiId } = entry.content;
    const item: QueuedRequest = { kind: 'request', reference, esiId, route, staffedOnWeekends: true };
    return [queuedRow(entry.id, entry.content, item, now)];
  });
  await writer.putOutbox([...rows.map(done), ...renewed]);
  return { sent, heldBack: review.heldBack, withdrawn: review.withdrawn, acknowledgements };
}

export async function recover(
  session: Session,
  traffic: EdiSource | readonly EdiFile[],
): Promise<RecoveryReport> {
  const inBackup = await session.write(({ writer }) => jumpAhead(writer, session), { exclusive: true });
  const { market } = await session.read(async ({ rules }) => rules);
  const [seen, used] = [new Set<number>(), new Set<number>()];
  const ingested = await ingest(session, traffic, {
    // Customers heard of all this when it first came.
    backfill: true,
    onUnconfirmed: (id) => seen.add(id),
    onSet({ interchange, group }) {
      if (group && isFromRetailer(market, group)) used.add(Number(interchange?.control) || 0);
    },
  });
  return session.write(async (journal) => ({
    ingested,
    ...(await settleOutbox(session, journal, seen)),
    nextControlNumber: await skipControlNumbers(journal.writer, inBackup, [...used]),
  }));
}
