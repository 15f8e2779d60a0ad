import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { isStaleReconnect, keysForLastCheck, reasonToWithdraw } from '../../rules/guards/last-check.js';
import { isGuarded } from '../../rules/guards/objections.js';
import { keys } from '../../rules/journal/keys.js';
import type { ClaimedInterchange, QueuedItem } from '../../rules/journal/outbox-items.js';
import { requestsWith, type RequestEntry } from '../../rules/orders/chain.js';
import { orderKeys } from '../../rules/orders/keys.js';
import { routeOfClaimed, type Outgoing } from '../../rules/outbox/parcels.js';
import { needsSecondLook, renewed, secondOffer, type SecondOffer } from '../../rules/outbox/second-offer.js';
import type { PremiseRun } from '../../rules/premise/premise-run.js';
import { delimitersOf, storedTextOf } from '../../rules/requests/stored-text.js';
import { giveWay } from '../give-way.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { loadRelated } from '../journal/related.js';
import type { Session } from '../session.js';
import { currentPremise } from '../state/derive-and-save.js';
import { waitForUpgrade } from '../state/standing.js';
import type { OutboxRow } from '../store.js';
import { parseStored } from '../stored-json.js';
import { countDisconnect } from './daily-count.js';
import type { Withdrawal } from './types.js';

export const claimedIn = ({ body }: OutboxRow): ClaimedInterchange => parseStored(body) as ClaimedInterchange;

export const queuedIn = ({ body }: OutboxRow): QueuedItem => parseStored(body) as QueuedItem;

export async function requestsIn(
  journal: JournalDraft,
  { references, entryIds }: Pick<ClaimedInterchange, 'references' | 'entryIds'>,
): Promise<RequestEntry[]> {
  await journal.load(references.map(orderKeys.order));
  return references.flatMap((reference, index) =>
    requestsWith(journal, reference).filter(({ id }) => id === entryIds[index]),
  );
}

/** A disconnect that is withdrawn no longer counts toward its day's limit. */
export async function noteWithdrawn(
  journal: JournalDraft,
  entry: RequestEntry,
  reason: string,
  now: Instant,
): Promise<void> {
  const { isCounted, queuedAt = now } = entry.meta.dispatch ?? {};
  journal.note(entry, { is: 'withdrawn', reason }, now);
  if (isCounted) await countDisconnect(journal.writer, entry.content.retailer.duns, queuedAt, -1);
}

const areAllOffered = (offers: ReadonlyMap<RequestEntry, SecondOffer>): boolean =>
  [...offers.values()].every(({ fate }) => fate === 'offer');

/** Has the rules look again at what is waiting in the outbox, and gathers what may leave. */
export class OutboxReview {
  readonly outgoing: Outgoing[] = [];
  readonly withdrawn: Withdrawal[] = [];
  readonly heldBack: Withdrawal[] = [];

  constructor(
    private readonly session: Session,
    private readonly journal: JournalDraft,
    private readonly now: Instant,
  ) {}

  /** Whether an unconfirmed interchange can be offered again as it is. If not, what remains of it is outgoing. */
  async keeps(row: OutboxRow): Promise<boolean> {
    const entries = await requestsIn(this.journal, claimedIn(row));
    const offers = await this.secondOffers(entries);
    // A request never leaves ahead of one that it cites.
    const mustFollow = entries.some(({ content }) =>
      this.outgoing.some(({ entry }) => entry?.content.reference === content.cites),
    );
    if (!mustFollow && areAllOffered(offers)) return true;
    for (const entry of entries) await this.carryOut(entry, offers.get(entry) ?? { fate: 'offer' });
    return false;
  }

  /** The same question, with nothing done about the answer. */
  async wouldKeep(row: OutboxRow): Promise<boolean> {
    return areAllOffered(await this.secondOffers(await requestsIn(this.journal, claimedIn(row))));
  }

  private async secondOffers(entries: readonly RequestEntry[]): Promise<Map<RequestEntry, SecondOffer>> {
    const { journal, now } = this;
    const offers = new Map<RequestEntry, SecondOffer>();
    for (const entry of entries.filter((one) => needsSecondLook(one, now))) {
      await loadRelated(journal, [entry]);
      offers.set(entry, secondOffer(journal, entry, await this.premiseWithout(entry), now));
    }
    return offers;
  }

  /** Runs the guards again on what is queued. */
  async check(rows: readonly OutboxRow[]): Promise<void> {
    const { journal, now } = this;
    const queue = rows.map((row) => ({ id: row.id, item: queuedIn(row) }));
    await journal.load(
      queue.flatMap(({ item }) =>
        item.kind === 'request' ? [orderKeys.order(item.reference), keys.premise(item.esiId)] : [],
      ),
    );
    for (const { id, item } of queue) {
      if (item.kind !== 'request') {
        this.outgoing.push(item);
        continue;
      }
      for (const entry of requestsWith(journal, item.reference).filter((request) => request.id === id)) {
        // It has come back in a file, as to a restored book, so it has left whatever its row says.
        if (entry.envelopes.length > 0) {
          journal.note(entry, { is: 'delivered' }, now);
          continue;
        }
        const reason = reasonToWithdraw(journal, entry, item, await this.premiseWithout(entry), now);
        if (reason !== null) await this.withdraw(entry, reason);
        else this.outgoing.push({ route: item.route, message: this.upToDate(entry).content, entry });
      }
    }
  }

  async premiseWithout(entry: RequestEntry): Promise<PremiseRun> {
    const { esiId, reference, retailer } = entry.content;
    await giveWay();
    if (isGuarded(entry.content)) waitForUpgrade(this.journal, 'finished');
    const premise = (await currentPremise(this.journal, esiId, this.now)).run({
      retailer: retailer.duns,
      without: reference,
    });
    await this.journal.load(keysForLastCheck(entry, premise, this.now));
    return premise;
  }

  async carryOut(entry: RequestEntry, offer: SecondOffer, route = routeOfClaimed(entry)): Promise<void> {
    const { journal, session, now } = this;
    const { reference, esiId } = entry.content;
    if (offer.fate === 'offer') this.outgoing.push({ route, message: entry.content, entry });
    else if (offer.fate === 'withdraw') await this.withdraw(entry, offer.reason);
    else if (offer.fate === 'renew') {
      const { layout } = journal.rules.market;
      const fresh = renewed(
        entry,
        await session.unusedReference(journal),
        centralDate(now),
        layout,
        delimitersOf(session.outbound),
      );
      journal.add(fresh);
      this.outgoing.push({ route, message: fresh.content, entry: fresh });
      await this.withdraw(entry, `${offer.reason}, so ${fresh.content.reference} goes in its place.`);
    } else if (offer.fate === 'delivered') {
      journal.note(entry, { is: 'delivered' }, now);
    } else {
      journal.note(entry, { is: 'heldBack', reason: offer.reason }, now);
      this.heldBack.push({ reference, esiId, reason: offer.reason });
    }
  }

  private async withdraw(entry: RequestEntry, reason: string): Promise<void> {
    const { reference, esiId } = entry.content;
    await noteWithdrawn(this.journal, entry, reason, this.now);
    this.withdrawn.push({ reference, esiId, reason });
  }

  /** No one has seen a queued reconnect yet, so its date can still change. */
  private upToDate(entry: RequestEntry): RequestEntry {
    const { journal, session, now } = this;
    if (!isStaleReconnect(entry, now)) return entry;
    const redated = { ...entry.content, requestedDate: centralDate(now) };
    const text = storedTextOf(redated, journal.rules.market.layout, delimitersOf(session.outbound));
    journal.note(entry, { is: 'redated', text }, now);
    return entry;
  }
}
