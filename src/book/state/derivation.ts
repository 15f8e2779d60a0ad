import { deriveEntry, releasedBy, type Update } from '../../rules/derive.js';
import { keysOfStrayPayments, standingPayments } from '../../rules/facts/stray-payments.js';
import { keysOf } from '../../rules/families.js';
import { causeOf, type ChangeCause } from '../../rules/family/changes.js';
import { dataOfKind, recordsOfKind, type StateRecord } from '../../rules/family/record.js';
import type { Entry } from '../../rules/journal/entry.js';
import { premiseOfKey } from '../../rules/journal/keys.js';
import type { PremiseSources } from '../../rules/premise-state.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import { giveWay, isTimeToGiveWay } from '../give-way.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { loadRelated } from '../journal/related.js';
import { possibleStraysAt, PremiseLoader } from './premise-loader.js';
import { lockedRecords, lookupOf, recordOfRow } from './records.js';
import { saveUpdates, type ChangeContext } from './state-batch.js';

export const rebuildCause: ChangeCause = { type: 'rebuild', reference: null };

const hasSameData = ({ before, after }: Update): boolean =>
  before !== undefined &&
  after !== undefined &&
  before.body?.startsWith(`[${JSON.stringify(after.kind.pack(after.data))},`) === true;

const isOff = (record: StateRecord | undefined): boolean =>
  dataOfKind(record ? [record] : [], premiseKind).some(({ power }) => power !== 'on');

/** Loads what some entries can affect, has the rules derive it again, and stores the differences. */
export class Derivation {
  /** The entries found to be parked. */
  readonly parked = new Set<Entry>();
  /** By record id. */
  private readonly updates = new Map<number, Update>();
  /** The premises to derive again, each with what brought that about. */
  private readonly premises = new Map<string, ChangeCause>();

  constructor(
    private readonly journal: JournalDraft,
    private readonly context: ChangeContext,
  ) {}

  /** @param added - Entries too new to have a record. */
  async deriveEntries(seeds: readonly Entry[], added: ReadonlySet<Entry> = new Set()): Promise<void> {
    const { journal } = this;
    const related = await loadRelated(journal, seeds);
    const released = releasedBy(journal, seeds).filter(([entry]) => !related.has(entry));
    const ids = released.map(([{ id }]) => id);
    for (const entry of related.keys()) if (!added.has(entry)) ids.push(entry.id);
    const stored = new Map((await journal.reader.statesById(ids)).map((row) => [row.id, recordOfRow(row)]));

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

  /** @param only - Takes the place of the premises that were marked. */
  async derivePremises(only?: Iterable<string>): Promise<void> {
    const marked = only ? new Map([...only].map((esiId) => [esiId, rebuildCause])) : this.premises;
    const loader = new PremiseLoader(this.journal, this.updates);
    const leads = await this.derive(loader, await loader.load([...marked.keys()]), marked);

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
      loader,
      others.filter((one) => possibleStraysAt(one).length > 0),
      reached,
    );
  }

  /** Gives the keys of the payments that may have been meant for one of them. */
  private async derive(
    loader: PremiseLoader,
    premises: readonly PremiseSources[],
    causes: ReadonlyMap<string, ChangeCause>,
  ): Promise<Map<string, ChangeCause>> {
    const { journal, updates } = this;
    const leads = new Map<string, ChangeCause>();
    if (premises.length === 0) return leads;
    const strays = await loader.strays(premises);
    const fresh: Update[] = [];
    for (const sources of premises) {
      if (isTimeToGiveWay()) await giveWay();
      const cause = causes.get(sources.esiId) ?? rebuildCause;
      const [before] = recordsOfKind(sources.records, premiseKind);
      const { premise: after, remuted } = sources.derive(strays.get(sources.esiId)?.values());
      for (const record of remuted) await this.mute(record, cause);
      if (before) updates.set(before.id, { before, after: after && { ...after, id: before.id }, cause });
      else if (after) fresh.push({ before, after, cause });
      if (isOff(before) || isOff(after)) {
        for (const key of keysOfStrayPayments(sources)) leads.set(key, cause);
      }
    }
    const ids = await journal.writer.reserveIds(fresh.length);
    fresh.forEach((update, index) => {
      const id = ids[index] ?? 0;
      updates.set(id, { ...update, after: update.after && { ...update.after, id } });
    });
    return leads;
  }

  /** Gives the number of feed entries written. */
  save(): Promise<number> {
    return saveUpdates(this.journal.writer, this.updates.values(), this.context);
  }

  private async mute(record: StateRecord, cause: ChangeCause): Promise<void> {
    const { id, muted } = record;
    const update = this.updates.get(id);
    const [before] = update ? [update.before] : await lockedRecords(this.journal, [record]);
    const after = update ? update.after : before;
    if (after) this.updates.set(id, { before, after: { ...after, muted }, cause: update?.cause ?? cause });
  }

  private take(entry: Entry, update: Update): void {
    const { before, after, cause } = update;
    this.updates.set(entry.id, update);
    if (after?.kind.index(after.data).isParked) this.parked.add(entry);
    const premises = [before, after].map((record) => premiseOfKey(record ? lookupOf(record) : null));
    if (premises.every((esiId) => esiId === null) || hasSameData(update)) return;
    for (const esiId of premises) this.markPremise(esiId, cause);
  }
}

/** Saves a draft, and with it every order, premise, exception and feed entry that follows from it. */
export async function deriveAndSave(
  journal: JournalDraft,
  context: ChangeContext,
): Promise<ReadonlySet<Entry>> {
  const { added, changed } = await journal.save(context.now);
  const derivation = new Derivation(journal, context);
  await derivation.deriveEntries([...added, ...changed], added);
  await derivation.derivePremises();
  await derivation.save();
  return derivation.parked;
}
