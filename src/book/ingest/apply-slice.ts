import { decodeSet } from '../../edi/decode.js';
import type { Problem } from '../../edi/x12/problem.js';
import { isEnvelopeSegment } from '../../edi/x12/set-assembler.js';
import type { RawSet } from '../../edi/x12/types.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import { judgementOf, type Judgement } from '../../rules/acknowledgements/acknowledger.js';
import { admit, entryFor, reuseProblem } from '../../rules/admission.js';
import { wasSent, type Entry } from '../../rules/journal/entry.js';
import { giveWay, isTimeToGiveWay } from '../give-way.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { keysForArrivals } from '../journal/related.js';
import { deriveAndSave } from '../state/derive-and-save.js';
import type { ChangeContext } from '../state/save-records.js';
import type { IngestReport } from './types.js';

/** What came of one slice. Whatever was parked counts as applied here, since a later slice may release it. */
export interface SliceResult extends Omit<IngestReport, 'parked' | 'problems'> {
  problems: Map<RawSet, Problem[]>;
  /** Of each set, if they are to be acknowledged. */
  judgements: Map<RawSet, Judgement>;
  /** The sets that name another retailer than the book's, each with that one's DUNS. */
  otherRetailers: [RawSet, string][];
  parkedIds: number[];
  /** Of our own requests that came in it, though the book did not know that they had left. */
  unconfirmedIds: number[];
}

/** Puts a slice in the book. It changes nothing outside the store, so it can be run again after a clash. */
export async function applySlice(
  journal: JournalDraft,
  sets: readonly RawSet[],
  context: ChangeContext & { isProduction: boolean; acknowledges: boolean; retailer?: string },
): Promise<SliceResult> {
  const [counts, problems] = [
    { applied: 0, duplicate: 0, refused: 0, skipped: 0 },
    new Map<RawSet, Problem[]>(),
  ];
  const otherRetailers: SliceResult['otherRetailers'] = [];
  const unconfirmedIds: number[] = [];
  const judgements = new Map<RawSet, Judgement>();
  const { market } = journal.rules;
  const arrivals: { entry: Entry; set: RawSet }[] = [];
  for (const set of sets) {
    if (isTimeToGiveWay()) await giveWay();
    const transaction = decodeSet(set, market.layout);
    if (context.acknowledges) judgements.set(set, judgementOf(transaction));
    const entry = entryFor(market, transaction, context.isProduction);
    if (transaction.problems.length > 0) problems.set(set, transaction.problems);
    const named =
      transaction.message && 'retailer' in transaction.message && transaction.message.retailer?.duns;
    if (named && context.retailer && !mayBeSameParty(named, context.retailer)) {
      otherRetailers.push([set, named]);
    }
    if (entry) arrivals.push({ entry, set });
    else if (!isEnvelopeSegment(set)) counts.skipped++;
  }

  await journal.load(keysForArrivals(arrivals.map(({ entry }) => entry)));
  const fresh: Entry[] = [];
  for (const { entry, set } of arrivals) {
    const { outcome, entry: added, copy, newEnvelope, reusesReference, isRedated } = admit(journal, entry);
    const isCounted = !isEnvelopeSegment(set);
    if (isCounted) counts[outcome]++;
    if (added) journal.add(added);
    if (copy && newEnvelope) {
      journal.note(copy, { is: 'enveloped', envelope: newEnvelope }, context.now, entry.meta);
    }
    if (copy && isRedated) {
      const { file, component } = entry.meta;
      journal.note(copy, { is: 'redated', text: entry.text, from: { file, component } }, context.now);
    }
    if (copy && !wasSent(copy)) unconfirmedIds.push(copy.id);
    if (reusesReference) problems.set(set, [...(problems.get(set) ?? []), reuseProblem(entry, set)]);
    if (outcome === 'applied' && isCounted) fresh.push(entry);
  }
  const parked = await deriveAndSave(journal, context);
  const parkedIds = fresh.filter((entry) => parked.has(entry)).map(({ id }) => id);
  return { ...counts, problems, parkedIds, unconfirmedIds, judgements, otherRetailers };
}
