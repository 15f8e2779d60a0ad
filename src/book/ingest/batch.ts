import { decodeSet } from '../../edi/decode.js';
import type { Problem } from '../../edi/x12/problem.js';
import { isEnvelopeSegment, type SetOrProblem } from '../../edi/x12/set-assembler.js';
import type { RawSet } from '../../edi/x12/types.js';
import { admit, entryFor, reuseProblem } from '../../rules/admission.js';
import type { Entry } from '../../rules/journal/entry.js';
import type { QueuedAcknowledgement } from '../../rules/journal/outbox-items.js';
import { JournalDraft } from '../journal/journal-draft.js';
import { keysForArrivals } from '../journal/related.js';
import { deriveAndSave } from '../state/derivation.js';
import type { ChangeContext } from '../state/state-batch.js';
import { queueAcknowledgements } from './queue-acknowledgements.js';
import { slicesOf } from './slices.js';
import type { IngestReport } from './types.js';

/** What came of one batch. Whatever was parked counts as applied here, since a later batch may release it. */
export interface BatchResult extends Omit<IngestReport, 'parked'> {
  parkedIds: number[][];
}

export interface Batch {
  items: readonly SetOrProblem[];
  acknowledgements: readonly QueuedAcknowledgement[];
  sliceSize: number;
  isProduction: boolean;
  /** Hears how many sets have been dealt with so far. */
  onProgress(sets: number): void;
}

/** @param problems - Each set's, to be reported in the order of the file. */
async function applySlice(
  journal: JournalDraft,
  sets: readonly RawSet[],
  context: ChangeContext & { isProduction: boolean },
  result: BatchResult,
  problems: Map<SetOrProblem, Problem[]>,
): Promise<void> {
  const { market } = journal.rules;
  const arrivals: { entry: Entry; set: RawSet }[] = [];
  for (const set of sets) {
    const transaction = decodeSet(set, market.layout);
    const entry = entryFor(market, transaction, context.isProduction);
    if (transaction.problems.length > 0) problems.set(set, transaction.problems);
    if (entry) arrivals.push({ entry, set });
    else if (!isEnvelopeSegment(set)) result.skipped++;
  }

  await journal.load(keysForArrivals(arrivals.map(({ entry }) => entry)));
  const fresh: Entry[] = [];
  for (const { entry, set } of arrivals) {
    const { outcome, entry: added, resent, reusesReference } = admit(journal, entry);
    const isCounted = !isEnvelopeSegment(set);
    if (isCounted) result[outcome]++;
    if (added) journal.add(added);
    if (resent) journal.change(resent.copy, () => resent.copy.envelopes.push(resent.envelope));
    if (reusesReference) problems.set(set, [...(problems.get(set) ?? []), reuseProblem(entry, set)]);
    if (outcome === 'applied' && isCounted) fresh.push(entry);
  }
  const parked = await deriveAndSave(journal, context);
  const parkedIds = fresh.filter((entry) => parked.has(entry)).map(({ id }) => id);
  if (parkedIds.length > 0) result.parkedIds.push(parkedIds);
}

/** Puts a batch in the book. It changes nothing outside the store, so it can be run again after a clash. */
export async function applyBatch(
  { writer, rules }: JournalDraft,
  batch: Batch,
  context: ChangeContext,
): Promise<BatchResult> {
  const result: BatchResult = {
    applied: 0,
    duplicate: 0,
    refused: 0,
    skipped: 0,
    problems: [],
    parkedIds: [],
  };
  const problems = new Map<SetOrProblem, Problem[]>();
  let done = 0;
  for (const slice of slicesOf(
    batch.items.filter((item) => 'text' in item),
    batch.sliceSize,
  )) {
    await applySlice(
      new JournalDraft(writer, rules),
      slice,
      { ...context, isProduction: batch.isProduction },
      result,
      problems,
    );
    batch.onProgress((done += slice.length));
  }
  await queueAcknowledgements(writer, batch.acknowledgements);
  for (const item of batch.items) {
    if (!('text' in item)) result.problems.push(item);
    else if (problems.size > 0) result.problems.push(...(problems.get(item) ?? []));
  }
  return result;
}
