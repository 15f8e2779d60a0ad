import { encodeMessage, envelopeFor } from '../edi/write.js';
import { setControlNumber, writeEnvelope } from '../edi/x12/write.js';
import { centralDate } from '../market/central-time.js';
import type { Instant } from '../market/dates.js';
import { baseDuns } from '../market/tdsps.js';
import { transmissionKeys, transmissionName } from '../rules/acknowledgements/keys.js';
import { isStaleReconnect, keysForLastCheck, reasonToWithdraw } from '../rules/guards/last-check.js';
import { keys } from '../rules/journal/keys.js';
import { requestsWith, type RequestEntry } from '../rules/orders/chain.js';
import { orderKeys } from '../rules/orders/keys.js';
import type { ClaimedInterchange, OutboundInterchange, QueuedItem, Route } from '../rules/outbox/items.js';
import { delimitersOf, storedTextOf } from '../rules/requests/submission.js';
import { TxsetError } from './errors.js';
import type { JournalDraft } from './journal/journal-draft.js';
import type { Session } from './session.js';
import { deriveAndSave } from './state/derivation.js';
import { loadPremise } from './state/records.js';
import type { OutboxRow } from './store.js';

/** A request that was taken back before it left. Its order is `cancelled`. */
export interface Withdrawal {
  reference: string;
  esiId: string;
  reason: string;
}

/** What a claim found. Send the interchanges in order, and confirm each. */
export interface OutboxClaim {
  interchanges: OutboundInterchange[];
  withdrawn: Withdrawal[];
}

/** How to claim. */
export interface ClaimOptions {
  /**
   * Keeps other claims off these interchanges, and off later ones for their partners, for this long.
   * Give it when several workers send. Without it, every claim repeats whatever is unconfirmed.
   */
  leaseSeconds?: number;
}

interface Parcel {
  route: Route;
  items: { item: QueuedItem; entry?: RequestEntry }[];
}

const outboxLock = 'outbox';
const itemsPerClaim = 1000;
const everything = 2 ** 31 - 1;
const cause = { type: 'outbox', reference: null };

const claimedIn = ({ body }: OutboxRow): ClaimedInterchange => JSON.parse(body) as ClaimedInterchange;

function publicForm(row: OutboxRow): OutboundInterchange {
  const { entryIds, leasedUntil, ...interchange } = claimedIn(row);
  return { id: row.id, ...interchange };
}

/** Never one that we have used, nor one that the book has seen another system use, so that an acknowledgement has one meaning. */
async function nextControlNumber(
  session: Session,
  journal: JournalDraft,
  { sender, receiver }: Route,
): Promise<number> {
  const key = `control:${baseDuns(receiver)}`;
  let number = Math.max(
    Number((await journal.writer.value(key)) ?? 0) + 1,
    session.outbound.firstControlNumber ?? 1,
  );
  while (
    (await journal.read(transmissionKeys(transmissionName(sender, receiver, String(number))).sent)).length > 0
  ) {
    number++;
  }
  await journal.writer.setValue(key, String(number));
  return number;
}

async function seal(
  session: Session,
  journal: JournalDraft,
  { route, items }: Parcel,
  now: Instant,
  leasedUntil: Instant,
): Promise<OutboxRow> {
  const controlNumber = await nextControlNumber(session, journal, route);
  const messages = items.flatMap(
    ({ item, entry }) => entry?.content ?? (item.kind === 'acknowledgement' ? item.message : []),
  );
  const sets = messages.map((message) => encodeMessage(message, journal.rules.market.layout));
  const envelope = envelopeFor(sets, { ...route, controlNumber, at: new Date(now) });
  const entries = items.flatMap(({ entry }) => entry ?? []);
  entries.forEach((entry, index) =>
    journal.change(entry, () => entry.envelopes.push({ ...envelope, control: setControlNumber(index) })),
  );
  const claimed: ClaimedInterchange = {
    name: `${route.receiver.replace(/[^A-Za-z0-9]/g, '_')}-${envelope.interchange.control}.edi`,
    partner: route.receiver,
    controlNumber,
    edi: writeEnvelope(sets, envelope, delimitersOf(session.outbound)),
    references: entries.map(({ content }) => content.reference),
    entryIds: entries.map(({ id }) => id),
    leasedUntil,
  };
  const [id = 0] = await journal.writer.reserveIds(1);
  return { id, stage: 'claimed', body: JSON.stringify(claimed) };
}

/** Runs the guards again on what is queued, and sorts what may leave into parcels, keeping its order. */
async function sortQueue(
  session: Session,
  journal: JournalDraft,
  rows: readonly OutboxRow[],
  now: Instant,
): Promise<{ parcels: Parcel[]; withdrawn: Withdrawal[] }> {
  const queue = rows.map(({ id, body }) => ({ id, item: JSON.parse(body) as QueuedItem }));
  await journal.load(
    queue.flatMap(({ item }) =>
      item.kind === 'request' ? [orderKeys.order(item.reference), keys.premise(item.esiId)] : [],
    ),
  );
  const parcels = new Map<string, Parcel>();
  const withdrawn: Withdrawal[] = [];
  for (const { id, item } of queue) {
    const entry =
      item.kind === 'request'
        ? requestsWith(journal, item.reference).find((request) => request.id === id)
        : undefined;
    let reason: string | null = null;
    if (entry && item.kind === 'request') {
      const sources = await loadPremise(journal, item.esiId);
      const premise = sources.run({ retailer: item.route.sender, without: item.reference });
      await journal.load(keysForLastCheck(entry, premise));
      reason = reasonToWithdraw(journal, entry, item, premise, now);
    }
    if (entry?.meta.dispatch && reason !== null) {
      journal.change(entry, () => Object.assign(entry.meta.dispatch ?? {}, { withdrawn: reason }));
      withdrawn.push({ reference: entry.content.reference, esiId: entry.content.esiId, reason });
      continue;
    }
    if (entry && isStaleReconnect(entry, now)) {
      journal.change(entry, () => {
        entry.content.requestedDate = centralDate(now);
        entry.text = storedTextOf(entry.content, journal.rules.market.layout, delimitersOf(session.outbound));
      });
    }
    const key = item.kind + JSON.stringify(item.route);
    const parcel = parcels.get(key) ?? { route: item.route, items: [] };
    parcels.set(key, parcel).get(key)?.items.push({ item, entry });
  }
  return { parcels: [...parcels.values()], withdrawn };
}

export async function claimOutbox(
  session: Session,
  { leaseSeconds = 0 }: ClaimOptions,
): Promise<OutboxClaim> {
  if (session.driver.isJoined) {
    const cause =
      'The outbox cannot be sent from inside your transaction: a rollback would use its control numbers again.';
    throw new TxsetError('invalidArgument', `${cause} Use a book on a URL or a pool.`);
  }
  return session.write(async (journal) => {
    const { writer } = journal;
    const now = session.now();
    const leasedUntil = leaseSeconds > 0 ? now + leaseSeconds * 1000 : 0;
    await writer.lock([outboxLock]);
    const unconfirmed = await writer.outbox('claimed', everything);
    const busy = new Set(
      unconfirmed
        .map(claimedIn)
        .filter((one) => one.leasedUntil > now)
        .map(({ partner }) => baseDuns(partner)),
    );
    const claimed = unconfirmed
      .filter((row) => !busy.has(baseDuns(claimedIn(row).partner)))
      .map((row) => ({ ...row, body: JSON.stringify({ ...claimedIn(row), leasedUntil }) }));

    const queued = (await writer.outbox('queued', busy.size > 0 ? everything : itemsPerClaim))
      .filter(({ body }) => !busy.has(baseDuns((JSON.parse(body) as QueuedItem).route.receiver)))
      .slice(0, itemsPerClaim);
    const { parcels, withdrawn } = await sortQueue(session, journal, queued, now);
    for (const parcel of parcels) claimed.push(await seal(session, journal, parcel, now, leasedUntil));
    await writer.putOutbox([...queued.map((row): OutboxRow => ({ ...row, stage: 'done' })), ...claimed]);
    await deriveAndSave(journal, { now, cause });
    return { interchanges: claimed.map(publicForm), withdrawn };
  });
}

export function confirmOutbox(session: Session, id: number): Promise<boolean> {
  return session.write(async (journal) => {
    const now = session.now();
    await journal.writer.lock([outboxLock]);
    const row = (await journal.writer.outbox('claimed', everything)).find((candidate) => candidate.id === id);
    if (!row) return false;
    const { references, entryIds } = claimedIn(row);
    await journal.load(references.map(orderKeys.order));
    references.forEach((reference, index) => {
      const entry = requestsWith(journal, reference).find((request) => request.id === entryIds[index]);
      if (entry) journal.change(entry, () => Object.assign(entry.meta.dispatch ?? {}, { sentAt: now }));
    });
    await journal.writer.putOutbox([{ ...row, stage: 'done' }]);
    await deriveAndSave(journal, { now, cause });
    return true;
  });
}

export async function drainOutbox(
  session: Session,
  send: (interchange: OutboundInterchange) => unknown,
  options: ClaimOptions,
): Promise<OutboxClaim> {
  const all: OutboxClaim = { interchanges: [], withdrawn: [] };
  for (;;) {
    const { interchanges, withdrawn } = await claimOutbox(session, options);
    if (interchanges.length + withdrawn.length === 0) return all;
    all.withdrawn.push(...withdrawn);
    for (const interchange of interchanges) {
      await send(interchange);
      await confirmOutbox(session, interchange.id);
      all.interchanges.push(interchange);
    }
  }
}
