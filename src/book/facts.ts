import type { Problem } from '../edi/x12/problem.js';
import type { Instant } from '../market/dates.js';
import {
  decideFact,
  decideRetraction,
  refusal,
  type FactDecision,
  type NoteResult,
} from '../rules/facts/decisions.js';
import { factKeys } from '../rules/facts/family.js';
import { readFact, type Fact } from '../rules/facts/read-fact.js';
import { entryOfFact } from '../rules/journal/entry.js';
import { warningsOnSaved } from './fact-warnings.js';
import type { JournalDraft } from './journal/journal-draft.js';
import { keysForArrivals } from './journal/related.js';
import type { Session } from './session.js';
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

const factsPerTransaction = 100;

function recordTogether(session: Session, given: readonly Fact[], isBulk: boolean): Promise<NoteResult[]> {
  const read = given.map(readFact);
  const facts = read.flatMap((fact) => (Array.isArray(fact) ? [] : [fact]));
  if (facts.length === 0) return Promise.resolve((read as Problem[][]).map(refusal));
  return session.write(
    async (journal) => {
      const now = session.now();
      await journal.load(keysForArrivals(facts.map(entryOfFact)));
      if (facts.some(({ type }) => type !== 'fact')) waitForUpgrade(journal, 'finished');
      const results = read.map((one) => {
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
      for (const { id, problems } of results) problems.push(...(warnings.get(id ?? '') ?? []));
      return results;
    },
    { isBulk, isUrgent: true },
  );
}

export async function recordFacts(session: Session, given: readonly Fact[]): Promise<NoteResult[]> {
  const isBulk = given.length > factsPerTransaction;
  const results: NoteResult[] = [];
  for (let from = 0; from < given.length; from += factsPerTransaction) {
    results.push(...(await recordTogether(session, given.slice(from, from + factsPerTransaction), isBulk)));
  }
  if (isBulk) await session.driver.settle?.();
  return results;
}

export function retractFact(session: Session, id: string): Promise<NoteResult> {
  return session.write(async (journal) => {
    const now = session.now();
    await journal.load([factKeys.id(id)]);
    return carryOut(journal, decideRetraction(journal, id, now), now);
  });
}
