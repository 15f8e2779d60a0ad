import { decodeSet, type Transaction } from '../../edi/decode.js';
import { placeOf } from '../../edi/x12/open-set.js';
import { isError, quote, type Problem } from '../../edi/x12/problem.js';
import type { SetOrProblem } from '../../edi/x12/set-assembler.js';
import type { RawSet } from '../../edi/x12/types.js';
import type { Market } from '../../market/market.js';
import { entryOfTransaction, type Entry } from '../journal/entry.js';
import { JournalDraft } from '../journal/journal-draft.js';
import { keysForArrivals } from '../journal/related.js';
import type { QueuedAcknowledgement } from '../requests/outbox-items.js';
import { settle } from '../state/settlement.js';
import type { Occasion } from '../state/state-batch.js';
import { isAddressedToTdsp, queueAcknowledgements } from './acknowledger.js';
import { admit } from './admit.js';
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
  /** Hears how many sets have been dealt with so far. */
  onProgress(sets: number): void;
}

function reuseProblem({ content }: Entry, set: RawSet): Problem {
  const reference = quote(content && 'reference' in content ? content.reference : '');
  const message = `Reference ${reference} was already used by this sender for other content, and the first stands. Have this one sent again under a new reference.`;
  return { severity: 'error', code: 'referenceReused', message, ...placeOf(set), segment: 2 };
}

/** Null for a kind of transaction that we do not handle. */
function entryFor(market: Market, transaction: Transaction): Entry | null {
  const { message, set, problems } = transaction;
  if (message === null && !problems.some(isError)) return null;
  const entry = entryOfTransaction(transaction);
  if (message?.type !== '997') return entry;
  if (message.functionalId !== 'MO' || (set.group && isAddressedToTdsp(market, set.group))) return null;
  if (set.group) return entry;
  const cause =
    'This 997 has no GS, so the partner whose group it acknowledges is unknown. Ingest it with its envelope.';
  problems.push({ severity: 'error', code: 'unidentified', message: cause, ...placeOf(set), segment: 1 });
  return { ...entry, content: null, meta: { ...entry.meta, refused: 'syntax' } };
}

/** @param problems - Each set's, to be reported in the order of the file. */
async function applySlice(
  journal: JournalDraft,
  sets: readonly RawSet[],
  occasion: Occasion,
  result: BatchResult,
  problems: Map<SetOrProblem, Problem[]>,
): Promise<void> {
  const { market } = journal.rules;
  const arrivals: { entry: Entry; set: RawSet }[] = [];
  for (const set of sets) {
    const transaction = decodeSet(set, market.layout);
    const entry = entryFor(market, transaction);
    if (transaction.problems.length > 0) problems.set(set, transaction.problems);
    if (entry) arrivals.push({ entry, set });
    else result.skipped++;
  }

  await journal.load(keysForArrivals(arrivals.map(({ entry }) => entry)));
  const fresh: Entry[] = [];
  for (const { entry, set } of arrivals) {
    const admission = admit(journal, entry);
    result[admission === 'new' ? 'applied' : admission === 'duplicate' ? 'duplicate' : 'refused']++;
    if (admission === 'reusesReference') {
      problems.set(set, [...(problems.get(set) ?? []), reuseProblem(entry, set)]);
    }
    if (admission === 'new') fresh.push(entry);
  }
  const parked = await settle(journal, occasion);
  const parkedIds = fresh.filter((entry) => parked.has(entry)).map(({ id }) => id);
  if (parkedIds.length > 0) result.parkedIds.push(parkedIds);
}

/** Puts a batch in the book. It changes nothing outside the store, so it can be run again after a clash. */
export async function applyBatch(
  { writer, rules }: JournalDraft,
  batch: Batch,
  occasion: Occasion,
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
    await applySlice(new JournalDraft(writer, rules), slice, occasion, result, problems);
    batch.onProgress((done += slice.length));
  }
  await queueAcknowledgements(writer, batch.acknowledgements);
  for (const item of batch.items) {
    if (!('text' in item)) result.problems.push(item);
    else if (problems.size > 0) result.problems.push(...(problems.get(item) ?? []));
  }
  return result;
}
