import { deriveEntry, releasedBy, type Update } from '../../rules/derive.js';
import { keysOf } from '../../rules/families.js';
import { causeOf, type ChangeCause } from '../../rules/family/changes.js';
import { recordsOfKind, type StateRecord } from '../../rules/family/record.js';
import type { Entry } from '../../rules/journal/entry.js';
import { keys, premiseOfKey } from '../../rules/journal/keys.js';
import { keysForPremise, PremiseSources } from '../../rules/premise-state.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import { giveWay, isTimeToGiveWay } from '../give-way.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { loadRelated } from '../journal/related.js';
import { lockedRecords, lookupOf, recordOfRow } from './records.js';
import { saveUpdates, type ChangeContext } from './state-batch.js';

export const rebuildCause: ChangeCause = { type: 'rebuild', reference: null };

const hasSameData = ({ before, after }: Update): boolean =>
  before !== undefined &&
  after !== undefined &&
  before.body?.startsWith(`[${JSON.stringify(after.kind.pack(after.data))},`) === true;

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
    const { journal, updates } = this;
    const marked = only ? new Map([...only].map((esiId) => [esiId, rebuildCause])) : this.premises;
    const esiIds = [...marked.keys()];
    await journal.load(esiIds.flatMap(keysForPremise));
    const recordsByKey = new Map<string | null, StateRecord[]>(
      esiIds.map((esiId) => [keys.premise(esiId), []]),
    );
    const file = (record: StateRecord): unknown => recordsByKey.get(lookupOf(record))?.push(record);
    for (const row of await journal.reader.statesAt(esiIds.map(keys.premise))) {
      if (!updates.has(row.id)) file(recordOfRow(row));
    }
    for (const { after } of updates.values()) if (after) file(after);

    const premises = [...marked].map(([esiId, cause]) => {
      const records = recordsByKey.get(keys.premise(esiId)) ?? [];
      return { records, cause, sources: new PremiseSources(journal, esiId, records) };
    });
    await journal.load(premises.flatMap(({ sources }) => sources.moreKeys));

    const fresh: Update[] = [];
    for (const { records, cause, sources } of premises) {
      if (isTimeToGiveWay()) await giveWay();
      const [before] = recordsOfKind(records, premiseKind);
      const { premise: after, remuted } = sources.derive();
      for (const record of remuted) await this.mute(record, cause);
      if (before) updates.set(before.id, { before, after: after && { ...after, id: before.id }, cause });
      else if (after) fresh.push({ before, after, cause });
    }
    const ids = await journal.writer.reserveIds(fresh.length);
    fresh.forEach((update, index) => {
      const id = ids[index] ?? 0;
      updates.set(id, { ...update, after: update.after && { ...update.after, id } });
    });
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
