import type { Instant } from '../../market/dates.js';
import { causeOf, departureOf } from '../../rules/family/changes.js';
import type { Entry } from '../../rules/journal/entry.js';
import { keysForPremise, type PremiseSources } from '../../rules/premise-state.js';
import { JournalDraft } from '../journal/journal-draft.js';
import { premisesOf } from '../journal/related.js';
import { reachOut } from './backlog.js';
import { Derivation } from './derivation.js';
import { packChange } from './feed-rows.js';
import { loadPremise } from './premise-loader.js';
import { contextOfRebuild } from './rebuild.js';
import { recordsAt } from './records.js';
import type { ChangeContext } from './save-records.js';

/** Derives some premises by the present rules, ahead of an unfinished rebuild, so that a write finds them as they are. */
async function catchUp(
  { transaction, unfinished, caughtUp }: JournalDraft,
  esiIds: readonly string[],
  now: Instant,
): Promise<void> {
  const behind = unfinished ? esiIds.filter((esiId) => caughtUp.size < caughtUp.add(esiId).size) : [];
  if (!unfinished || behind.length === 0) return;
  // A draft of its own has only what is stored, so what the write adds is still news.
  const journal = new JournalDraft(transaction);
  await journal.load(behind.flatMap(keysForPremise));
  const owners = new Set(
    (await recordsAt(journal, behind)).map(({ kind, data }) => kind.index(data).ownerKey),
  );
  await journal.load(owners);
  const derivation = new Derivation(journal, contextOfRebuild(unfinished, now));
  await derivation.deriveEntries([...owners].flatMap((key) => journal.under(key)));
  await derivation.deriveOnly(behind);
  await derivation.save();
}

/** A premise, for a write to decide by. */
export async function currentPremise(
  journal: JournalDraft,
  esiId: string,
  now: Instant,
): Promise<PremiseSources> {
  await catchUp(journal, [esiId], now);
  return loadPremise(journal, esiId);
}

async function announceDepartures(
  { writer, departures }: JournalDraft,
  { now, backfill = false, cause }: ChangeContext,
): Promise<void> {
  const changes = departures.splice(0).flatMap((entry) => {
    const change = departureOf(entry);
    return change ? [packChange(change, now, cause ?? causeOf(entry), backfill)] : [];
  });
  if (changes.length > 0) await writer.appendFeed(changes);
}

/** Saves a draft, and with it every order, premise, exception and feed entry that follows. Gives the parked entries. */
export async function deriveAndSave(
  journal: JournalDraft,
  context: ChangeContext,
): Promise<ReadonlySet<Entry>> {
  const seeds = journal.unsaved;
  if (journal.unfinished) await catchUp(journal, premisesOf(seeds), context.now);
  const added = await journal.save(context.now);
  const derivation = new Derivation(journal, context);
  await derivation.deriveEntries(seeds, added, await reachOut(journal, seeds, context));
  await derivation.derivePremises();
  await announceDepartures(journal, context);
  await derivation.save();
  return derivation.parked;
}
