import type { Problem } from '../edi/x12/problem.js';
import type { Instant } from '../market/dates.js';
import {
  decideFact,
  decideRetraction,
  refusal,
  type FactDecision,
  type NoteResult,
  type QueuedByItself,
} from '../rules/facts/decisions.js';
import { factKeys, ownerKeyOf } from '../rules/facts/family.js';
import { readFact, type Fact } from '../rules/facts/read-fact.js';
import { entryOfFact } from '../rules/journal/entry.js';
import { premiseOfKey } from '../rules/journal/keys.js';
import type { StoredFact } from '../rules/journal/stored-facts.js';
import { warningsOnSaved } from './fact-warnings.js';
import { JournalDraft } from './journal/journal-draft.js';
import { keysForArrivals } from './journal/related.js';
import { withdrawGroundless } from './outbox/withdraw.js';
import type { Deed, Session } from './session.js';
import { deriveAndSave } from './state/derive-and-save.js';
import { waitForUpgrade } from './state/standing.js';

export async function carryOut(
  journal: JournalDraft,
  { result, fact }: FactDecision,
  now: Instant,
): Promise<NoteResult> {
  if (fact) {
    journal.add(entryOfFact(fact));
    await deriveAndSave(journal, { now });
  }
  return result;
}

/** A request goes with the fact that it rests on, or else with the last one at its premise. */
function addDeeds(
  results: readonly NoteResult[],
  read: readonly (StoredFact | Problem[])[],
  deeds: readonly Deed[],
): NoteResult[] {
  const all = results.map((result) => ({ ...result, queued: [] as QueuedByItself[] }));
  const recorded = all.map(({ outcome }, index) =>
    outcome === 'recorded' ? (read[index] as StoredFact) : undefined,
  );
  for (const { purpose, reference, esiId, ground, problems } of deeds) {
    const own = recorded.findIndex((fact) => fact?.id === ground);
    const result =
      all[own >= 0 ? own : recorded.findLastIndex((fact) => fact?.type === 'fact' && fact.esiId === esiId)];
    result?.queued.push({ purpose, reference });
    result?.problems.push(...problems.filter(({ code }) => code === 'callRequired'));
  }
  return all;
}

async function recordTogether(
  session: Session,
  read: readonly ReturnType<typeof readFact>[],
  isBulk: boolean,
): Promise<NoteResult[]> {
  const facts = read.flatMap((fact) => (Array.isArray(fact) ? [] : [fact]));
  if (facts.length === 0) return addDeeds((read as Problem[][]).map(refusal), read, []);
  const deeds: Deed[] = [];
  // No disconnect locks its county, so one that another worker is storing would neither find a moratorium nor be found.
  const exclusive = !session.driver.isJoined && facts.some(({ type }) => type === 'moratorium');
  const results = await session.write(
    async (journal) => {
      const now = session.now();
      await journal.load(keysForArrivals(facts.map(entryOfFact)));
      if (facts.some(({ type }) => type !== 'fact')) waitForUpgrade(journal, 'finished');
      const decided = read.map((one) => {
        if (Array.isArray(one)) return refusal(one);
        const { result, fact } = decideFact(journal, one, now);
        if (fact) journal.add(entryOfFact(fact));
        return result;
      });
      await deriveAndSave(journal, { now });
      const warnings = await warningsOnSaved(
        journal,
        facts.filter((fact) => fact.type === 'fact'),
      );
      for (const { id, problems } of decided) problems.push(...(warnings.get(id ?? '') ?? []));
      return decided;
    },
    { isBulk, exclusive, isUrgent: true, acts: true, onActed: (deed) => deeds.push(deed) },
  );
  return addDeeds(results, read, deeds);
}

export const recordFacts = (session: Session, given: readonly Fact[]): Promise<NoteResult[]> =>
  recordRead(
    session,
    given.map((fact) => readFact(fact, session.retailer?.duns)),
  );

export async function recordRead(
  session: Session,
  given: readonly ReturnType<typeof readFact>[],
): Promise<NoteResult[]> {
  // Each may bring a request.
  const factsPerTransaction = session.isAutomatic ? 40 : 100;
  const isBulk = given.length > factsPerTransaction;
  const results: NoteResult[] = [];
  for (let from = 0; from < given.length; from += factsPerTransaction) {
    results.push(...(await recordTogether(session, given.slice(from, from + factsPerTransaction), isBulk)));
  }
  if (isBulk) await session.driver.settle?.();
  return results;
}

export function retractFact(session: Session, id: string, serial?: number): Promise<NoteResult> {
  return session.write(
    async (journal) => {
      const now = session.now();
      await journal.load([factKeys.id(id)]);
      const decision = decideRetraction(journal, id, now, serial);
      const result = await carryOut(journal, decision, now);
      const esiId = premiseOfKey(decision.fact ? ownerKeyOf(decision.fact) : null);
      // A draft of its own, since the book may have acted on the retraction.
      if (esiId !== null) {
        await withdrawGroundless(session, new JournalDraft(journal.transaction), esiId, now);
      }
      return result;
    },
    { acts: true },
  );
}
