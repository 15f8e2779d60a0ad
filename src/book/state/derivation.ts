import { deriveEntry, releasedBy, type Update } from '../../rules/derive.js';
import { keysOfStrayPayments, standingPayments } from '../../rules/facts/stray-payments.js';
import { keysOf } from '../../rules/families.js';
import { causeOf, type ChangeCause } from '../../rules/family/changes.js';
import {
  dataOfKind,
  premiseBorneOn,
  recordsOfKind,
  withMuted,
  type StateRecord,
} from '../../rules/family/record.js';
import type { Entry } from '../../rules/journal/entry.js';
import { premiseOfKey } from '../../rules/journal/keys.js';
import type { PremiseSources } from '../../rules/premise-state.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import { giveWay, isTimeToGiveWay } from '../give-way.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { loadRelated, premisesOf } from '../journal/related.js';
import { possibleStraysAt, PremiseLoader } from './premise-loader.js';
import { allRecordsAt, lockedRecords, recordsById, unlisted } from './records.js';
import { isSame } from './row-changes.js';
import { saveUpdates, type ChangeContext } from './save-records.js';

export const rebuildCause: ChangeCause = { type: 'rebuild', reference: null };

const hasSameData = ({ before, after }: Update): boolean =>
  before !== undefined && before.kind === after?.kind && isSame(before.data, after.data);

const isOff = (record: StateRecord | undefined): boolean =>
  dataOfKind(record ? [record] : [], premiseKind).some(({ power }) => power !== 'on');

/** By ESI ID, the marks of the remedies that some updates bring about. */
function newRemedies(updates: readonly Update[]): Map<string, string[]> {
  const marks = new Map<string, string[]>();
  for (const { before, after } of updates) {
    const [premise] = after?.kind === premiseKind ? dataOfKind([after], premiseKind) : [];
    if (!premise?.remedies) continue;
    const old = dataOfKind(before ? [before] : [], premiseKind)[0]?.remedies?.split('\n');
    const fresh = premise.remedies.split('\n').filter((mark) => !old?.includes(mark));
    if (fresh.length > 0) marks.set(premise.esiId, fresh);
  }
  return marks;
}

/** Loads what some entries can affect, has the rules derive it again, and stores the differences. */
export class Derivation {
  /** The entries found to be parked. */
  readonly parked = new Set<Entry>();
  /** By record id. */
  private readonly updates = new Map<number, Update>();
  /** The premises to derive again, each with what brought that about. */
  private readonly premises = new Map<string, ChangeCause>();

  /** The premises that the records are at. Each must have a record of its own. */
  private readonly named = new Map<string, ChangeCause>();
  private readonly loader: PremiseLoader;

  constructor(
    private readonly journal: JournalDraft,
    private readonly context: ChangeContext,
  ) {
    this.loader = new PremiseLoader(journal, this.updates);
  }

  /**
   * @param added - Entries too new to have a record.
   * @param reached - More entries to derive, each with the one that reached it.
   */
  async deriveEntries(
    seeds: readonly Entry[],
    added: ReadonlySet<Entry> = new Set(),
    reached?: ReadonlyMap<Entry, Entry>,
  ): Promise<void> {
    const { journal } = this;
    const related = await loadRelated(journal, seeds, reached);
    const released = releasedBy(journal, seeds).filter(([entry]) => !related.has(entry));
    // What is new has its premise derived, and most of the records that are wanted here come with that.
    const stored = new Map<number, StateRecord>();
    for (const record of await this.loader.storedAt(premisesOf(added))) stored.set(record.id, record);
    const ids = released.map(([{ id }]) => id);
    for (const entry of related.keys()) if (!added.has(entry) && !stored.has(entry.id)) ids.push(entry.id);
    for (const record of await recordsById(journal, ids)) stored.set(record.id, record);

    for (const [entry, seed] of related) {
      if (isTimeToGiveWay()) await giveWay();
      const update = deriveEntry(journal, entry, stored.get(entry.id), related);
      if (update) this.take(entry, update);
      const { filedUnder = [], premise = null } = keysOf(entry);
      if (keysOf(seed).informsPremises) this.markPremise(premise, causeOf(seed));
      if (entry === seed) for (const key of filedUnder) this.markPremise(premiseOfKey(key), causeOf(entry));
    }
    for (const [entry, seed] of released) {
      const before = stored.get(entry.id);
      if (before) this.take(entry, { before, after: undefined, cause: causeOf(seed) });
    }
  }

  private markPremise(esiId: string | null, cause: ChangeCause): void {
    if (esiId !== null) this.premises.set(esiId, cause);
  }

  /** Derives the premises that the entries bear on, and any that they are the first to name. */
  async derivePremises(): Promise<void> {
    const { premises, named } = this;
    for (const esiId of await unlisted(
      this.journal,
      [...named.keys()].filter((one) => !premises.has(one)),
    )) {
      premises.set(esiId, named.get(esiId) ?? rebuildCause);
    }
    await this.deriveAround(premises);
  }

  /** For a rebuild, which comes to the others by their records. */
  async deriveUnlistedPremises(): Promise<void> {
    await this.deriveOnly(await unlisted(this.journal, [...this.premises.keys(), ...this.named.keys()]));
  }

  deriveOnly(esiIds: readonly string[]): Promise<void> {
    return this.deriveAround(new Map(esiIds.map((esiId) => [esiId, rebuildCause])));
  }

  private async deriveAround(marked: ReadonlyMap<string, ChangeCause>): Promise<void> {
    const { loader } = this;
    const leads = await this.derive(await loader.load([...marked.keys()]), marked);

    // A premise that is off, or was, bears on the payments that may have been meant for it.
    await this.journal.load(leads.keys());
    const reached = new Map<string, ChangeCause>();
    for (const [key, cause] of leads) {
      for (const { esiId } of standingPayments(this.journal.under(key))) {
        if (!marked.has(esiId)) reached.set(esiId, cause);
      }
    }
    const others = await loader.load([...reached.keys()]);
    await this.derive(
      others.filter((one) => possibleStraysAt(one).length > 0),
      reached,
    );
  }

  /** Gives the keys of the payments that may have been meant for one of them. */
  private async derive(
    premises: readonly PremiseSources[],
    causes: ReadonlyMap<string, ChangeCause>,
  ): Promise<Map<string, ChangeCause>> {
    const { journal, updates, loader } = this;
    const leads = new Map<string, ChangeCause>();
    if (premises.length === 0) return leads;
    const strays = await loader.strays(premises);
    const fresh: Update[] = [];
    for (const sources of premises) {
      if (isTimeToGiveWay()) await giveWay();
      const cause = causes.get(sources.esiId) ?? rebuildCause;
      const [before] = recordsOfKind(sources.records, premiseKind);
      const { premise, remuted } = sources.derive(strays.get(sources.esiId)?.values());
      const isKnown =
        sources.entries.length > 0 ||
        sources.records.length > (before ? 1 : 0) ||
        (await this.hasFieldOrders(sources.esiId));
      const after = isKnown ? premise : undefined;
      for (const record of remuted) await this.mute(record, cause);
      premise.id = before?.id ?? 0;
      if (before) updates.set(before.id, { before, after, cause });
      else if (after) fresh.push({ before, after, cause });
      if (isOff(before) || isOff(after)) {
        for (const key of keysOfStrayPayments(sources)) leads.set(key, cause);
      }
    }
    const ids = await journal.writer.reserveIds(fresh.length);
    fresh.forEach((update, index) => {
      if (update.after) updates.set((update.after.id = ids[index] ?? 0), update);
    });
    return leads;
  }

  private async hasFieldOrders(esiId: string): Promise<boolean> {
    if (this.named.has(esiId)) return true;
    return (await allRecordsAt(this.journal, [esiId])).some(
      ({ kind, data }) => kind.index(data).isFieldOrder,
    );
  }

  /** Stores the differences, and has the book act on them if it may. Gives the number of feed entries written. */
  async save(): Promise<number> {
    const [{ writer, transaction }, { now, backfill, cause }] = [this.journal, this.context];
    const updates = [...this.updates.values()];
    const changes = await saveUpdates(writer, updates, this.context);
    if (!backfill && cause !== rebuildCause) await transaction.act?.(newRemedies(updates), now);
    return changes;
  }

  private async mute(record: StateRecord, cause: ChangeCause): Promise<void> {
    const { id, muted } = record;
    const update = this.updates.get(id);
    const [before] = update ? [update.before] : await lockedRecords(this.journal, [record]);
    const after = update ? update.after : before;
    if (after) {
      this.updates.set(id, {
        before,
        after: withMuted(after, muted, this.journal.rules),
        cause: update?.cause ?? cause,
      });
    }
  }

  private take(entry: Entry, update: Update): void {
    const { before, after, cause } = update;
    this.updates.set(entry.id, update);
    const { esiId, isParked } = after?.kind.index(after.data) ?? {};
    if (isParked) this.parked.add(entry);
    if (esiId !== undefined) this.named.set(esiId, cause);
    if (hasSameData(update)) return;
    this.markPremise(premiseBorneOn(before), cause);
    this.markPremise(premiseBorneOn(after), cause);
  }
}
