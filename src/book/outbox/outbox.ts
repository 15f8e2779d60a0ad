import { baseDuns } from '../../market/tdsps.js';
import type { ClaimedInterchange, OutboundInterchange } from '../../rules/journal/outbox-items.js';
import { parcelsOf } from '../../rules/outbox/parcels.js';
import { TxsetError } from '../errors.js';
import type { Session } from '../session.js';
import { deriveAndSave } from '../state/derivation.js';
import { catchUp } from '../state/rebuild.js';
import { everyRow, type OutboxRow } from '../store.js';
import { claimedIn, noteDispatch, OutboxReview, queuedIn, requestsIn } from './review.js';
import { seal, type Sealed } from './seal.js';
import type { ClaimOptions, OutboxClaim } from './types.js';

export const outboxLock = 'outbox';
const itemsPerClaim = 1000;
const cause = { type: 'outbox', reference: null };

function publicForm(row: OutboxRow): OutboundInterchange {
  const { entryIds, leasedUntil, claimedAt, ...interchange } = claimedIn(row);
  return { id: row.id, ...interchange };
}

export const done = (row: OutboxRow): OutboxRow => ({ ...row, stage: 'done' });

/** @param leftOut - The base DUNS of partners whose interchanges should stay where they are. */
export async function claimOutbox(
  session: Session,
  { leaseSeconds = 0 }: ClaimOptions,
  leftOut: Iterable<string> = [],
): Promise<OutboxClaim> {
  if (session.driver.isJoined) {
    const cause =
      'The outbox cannot be sent from inside your transaction: a rollback would use its control numbers again.';
    throw new TxsetError('invalidArgument', `${cause} Use a book on a URL or a pool.`);
  }
  const skipped = [...leftOut];
  return session.write(
    async (journal) => {
      const { writer } = journal;
      const now = session.now();
      const leasedUntil = leaseSeconds > 0 ? now + leaseSeconds * 1000 : 0;
      await writer.lock([outboxLock]);
      const unconfirmed = await writer.outbox('claimed', everyRow);
      const leased = unconfirmed.map(claimedIn).filter((one) => one.leasedUntil > now);
      const busy = new Set([...skipped, ...leased.map(({ partner }) => baseDuns(partner))]);

      const review = new OutboxReview(session, journal, now);
      const [claimed, finished]: [OutboxRow[], OutboxRow[]] = [[], []];
      for (const row of unconfirmed.filter((one) => !busy.has(baseDuns(claimedIn(one).partner)))) {
        if (await review.keeps(row)) {
          claimed.push({ ...row, body: JSON.stringify({ ...claimedIn(row), leasedUntil }) });
        } else finished.push(row);
      }
      const queued = (await writer.outbox('queued', busy.size > 0 ? everyRow : itemsPerClaim))
        .filter((row) => !busy.has(baseDuns(queuedIn(row).route.receiver)))
        .slice(0, itemsPerClaim);
      await review.check(queued);

      const sealed: Sealed[] = [];
      for (const parcel of parcelsOf(review.outgoing)) sealed.push(await seal(session, journal, parcel, now));
      await deriveAndSave(journal, { now, cause });
      const ids = await writer.reserveIds(sealed.length);
      sealed.forEach(({ entries, ...interchange }, index) => {
        const body: ClaimedInterchange = {
          ...interchange,
          entryIds: entries.map(({ id }) => id),
          leasedUntil,
          claimedAt: now,
        };
        claimed.push({ id: ids[index] ?? 0, stage: 'claimed', body: JSON.stringify(body) });
      });
      await writer.putOutbox([...finished.map(done), ...queued.map(done), ...claimed]);
      const { withdrawn, heldBack } = review;
      return { interchanges: claimed.map(publicForm), withdrawn, ...(heldBack.length > 0 && { heldBack }) };
    },
    { catchesUp: true },
  );
}

export function confirmOutbox(session: Session, id: number): Promise<boolean> {
  return session.write(
    async (journal) => {
      const now = session.now();
      await journal.writer.lock([outboxLock]);
      const row = (await journal.writer.outbox('claimed', everyRow)).find((candidate) => candidate.id === id);
      if (!row) return false;
      for (const entry of await requestsIn(journal, claimedIn(row))) {
        await catchUp(journal, entry.content.esiId, { now, isUrgent: true });
        noteDispatch(journal, entry, { sentAt: now, sentBy: journal.by });
      }
      await journal.writer.putOutbox([done(row)]);
      await deriveAndSave(journal, { now, cause });
      return true;
    },
    { catchesUp: true },
  );
}

/** How to drain. */
export interface DrainOptions extends ClaimOptions {
  /** Hears what came of the drain, even if it then throws because `send` failed for some partner. */
  onDone?: (result: OutboxClaim) => void;
}

export async function drainOutbox(
  session: Session,
  send: (interchange: OutboundInterchange) => unknown,
  { onDone, ...options }: DrainOptions,
): Promise<OutboxClaim> {
  const all: OutboxClaim = { interchanges: [], withdrawn: [] };
  // A partner's interchanges go in order, so its first failure stops the rest of its own and no others.
  const failures = new Map<string, unknown>();
  for (let isEmpty = false; !isEmpty;) {
    const { interchanges, withdrawn, heldBack = [] } = await claimOutbox(session, options, failures.keys());
    isEmpty = interchanges.length + withdrawn.length + heldBack.length === 0;
    all.withdrawn.push(...withdrawn);
    if (heldBack.length > 0) (all.heldBack ??= []).push(...heldBack);
    for (const interchange of interchanges) {
      if (failures.has(baseDuns(interchange.partner))) continue;
      try {
        await send(interchange);
      } catch (error) {
        failures.set(baseDuns(interchange.partner), error);
        continue;
      }
      await confirmOutbox(session, interchange.id);
      all.interchanges.push(interchange);
    }
  }
  onDone?.(all);
  if (failures.size === 0) return all;
  const errors = [...new Set(failures.values())];
  if (errors.length === 1) throw errors[0];
  const messages = new Set(errors.map((error) => (error instanceof Error ? error.message : String(error))));
  throw new AggregateError(errors, [...messages].join('\n'));
}
