import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { baseDuns } from '../../market/tdsps.js';
import type { ClaimedInterchange, OutboundInterchange } from '../../rules/journal/outbox-items.js';
import type { RequestEntry } from '../../rules/orders/chain.js';
import { Holdups, isUrgent, type Place } from '../../rules/outbox/lanes.js';
import { isLeased, isVoid, leaseFrom, noLease, type Lease } from '../../rules/outbox/leases.js';
import { parcelsOf } from '../../rules/outbox/parcels.js';
import { TxsetError } from '../errors.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import type { Session } from '../session.js';
import { deriveAndSave } from '../state/derive-and-save.js';
import { everyRow, type OutboxRow } from '../store.js';
import { nextInQueue } from './queue.js';
import { claimedIn, OutboxReview, requestsIn } from './review.js';
import { seal, type Sealed } from './seal.js';
import type { ClaimOptions, OutboxClaim } from './types.js';

export const outboxLock = 'outbox';
const cause = { type: 'outbox', reference: null };

/** An interchange that a sender has claimed. The end of its lease tells that claim from a later one. */
export interface Held extends Place {
  interchange: OutboundInterchange;
  leasedUntil: Instant;
}

type Claim = Omit<OutboxClaim, 'interchanges'> & { held: Held[] };

export const done = (row: OutboxRow): OutboxRow => ({ ...row, stage: 'done' });

const leased = (row: OutboxRow, lease: Lease): OutboxRow => ({
  ...row,
  body: JSON.stringify({ ...claimedIn(row), ...lease }),
});

/** The GS02 of an interchange that we wrote. An ISA has a fixed length, and ends with the terminator. */
const senderOf = (edi: string): string => edi.slice(106).split(edi.charAt(3), 3)[2] ?? '';

function heldIn(row: OutboxRow, entries: readonly RequestEntry[], now: Instant): Held {
  const { entryIds, leasedAt, leasedUntil, claimedAt, ...interchange } = claimedIn(row);
  return {
    interchange: { id: row.id, sender: senderOf(interchange.edi), ...interchange },
    leasedUntil,
    partner: interchange.partner,
    premises: entries.map(({ content }) => content.esiId),
    isUrgent: entries.some(({ content }) => isUrgent(content, centralDate(now))),
  };
}

function withOutbox<T>(
  session: Session,
  work: (journal: JournalDraft, now: Instant) => Promise<T>,
): Promise<T> {
  return session.write(
    async (journal) => {
      await journal.writer.lock([outboxLock]);
      return work(journal, session.now());
    },
    { isUrgent: true },
  );
}

async function rowWith({ writer }: JournalDraft, id: number): Promise<OutboxRow | undefined> {
  const rows = Number.isSafeInteger(id) ? await writer.outboxPage(id - 1, 1) : [];
  // One that was never claimed is no interchange.
  return rows.find((row) => row.id === id && 'entryIds' in claimedIn(row));
}

/** @param failed - What this sender has failed to send. They stay where they are, with all that they hold up. */
export async function claim(
  session: Session,
  { leaseSeconds = 0 }: ClaimOptions,
  mostItems: number,
  failed: readonly Place[] = [],
): Promise<Claim> {
  if (session.driver.isJoined) {
    const cause =
      'The outbox cannot be sent from inside your transaction: a rollback would use its control numbers again.';
    throw new TxsetError('invalidArgument', `${cause} Use a book on a URL or a pool.`);
  }
  return withOutbox(session, async (journal, now) => {
    const { writer } = journal;
    const lease = leaseFrom(now, leaseSeconds);
    const unconfirmed = await writer.outbox('claimed', everyRow);
    const others = unconfirmed.map(claimedIn).filter((one) => isLeased(one, now));
    const busy = new Set(others.map(({ partner }) => baseDuns(partner)));
    const holdups = new Holdups();
    for (const place of failed) holdups.add(place);

    const review = new OutboxReview(session, journal, now);
    const [rows, held, voided]: [OutboxRow[], Held[], string[]] = [[], [], []];
    const take = (row: OutboxRow, entries: readonly RequestEntry[]): void => {
      rows.push(row);
      held.push(heldIn(row, entries, now));
    };
    for (const row of unconfirmed) {
      const body = claimedIn(row);
      if (busy.has(baseDuns(body.partner))) continue;
      const entries = await requestsIn(journal, body);
      if (holdups.stops(heldIn(row, entries, now))) continue;
      if (isVoid(body, now)) voided.push(body.name);
      if (await review.keeps(row)) take(leased(row, lease), entries);
      else rows.push(done(row));
    }
    const queued = await nextInQueue(writer, mostItems, busy, holdups);
    await review.check(queued);

    const sealed: Sealed[] = [];
    for (const parcel of parcelsOf(review.outgoing)) sealed.push(await seal(session, journal, parcel, now));
    await deriveAndSave(journal, { now, cause });
    const ids = await writer.reserveIds(sealed.length);
    sealed.forEach(({ entries, ...interchange }, index) => {
      const entryIds = entries.map(({ id }) => id);
      const body: ClaimedInterchange = { ...interchange, entryIds, ...lease, claimedAt: now };
      take({ id: ids[index] ?? 0, stage: 'claimed', body: JSON.stringify(body) }, entries);
    });
    await writer.putOutbox([...queued.map(done), ...rows]);
    const { withdrawn, heldBack } = review;
    return {
      held,
      withdrawn,
      ...(heldBack.length > 0 && { heldBack }),
      ...(voided.length > 0 && { voided }),
    };
  });
}

export async function claimOutbox(session: Session, options: ClaimOptions): Promise<OutboxClaim> {
  const { held, ...rest } = await claim(session, options, 1000);
  return { interchanges: held.map(({ interchange }) => interchange), ...rest };
}

/**
 * Gives a claim a new lease, or with no seconds lets go of it. False if another sender has taken it over, or
 * if it ran out and the rules would no longer send it as it is.
 */
export async function renewClaim(session: Session, held: Held, seconds: number): Promise<boolean> {
  const renewed = await withOutbox(session, async (journal, now) => {
    const row = await rowWith(journal, held.interchange.id);
    if (row?.stage !== 'claimed' || claimedIn(row).leasedUntil !== held.leasedUntil) return null;
    const hasRunOut = seconds > 0 && held.leasedUntil <= now;
    const isGood = !hasRunOut || (await new OutboxReview(session, journal, now).wouldKeep(row));
    const lease = isGood ? leaseFrom(now, seconds) : noLease;
    if (hasRunOut) await deriveAndSave(journal, { now, cause });
    if (lease.leasedUntil !== held.leasedUntil) await journal.writer.putOutbox([leased(row, lease)]);
    return isGood ? lease : null;
  });
  if (renewed) held.leasedUntil = renewed.leasedUntil;
  return renewed !== null;
}

export function confirmOutbox(session: Session, id: number): Promise<boolean> {
  return withOutbox(session, async (journal, now) => {
    const row = await rowWith(journal, id);
    if (!row) return false;
    const isOpen = row.stage === 'claimed';
    for (const entry of await requestsIn(journal, claimedIn(row))) {
      const { heldBack, leftLateAt } = entry.meta.dispatch ?? {};
      // Its sender had stalled, and another had given it up. So it has left after whatever was sent since.
      const hasLeftLate = heldBack !== undefined && leftLateAt === undefined;
      if (!isOpen && !hasLeftLate) continue;
      journal.note(entry, { is: isOpen ? 'sent' : 'leftLate' }, now);
    }
    if (isOpen) await journal.writer.putOutbox([done(row)]);
    await deriveAndSave(journal, { now, cause });
    return isOpen;
  });
}
