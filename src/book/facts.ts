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
import type { JournalDraft } from './journal/journal-draft.js';
import { keysForArrivals } from './journal/related.js';
import type { Session } from './session.js';
import { deriveAndSave } from './state/derivation.js';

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

export async function recordFact(session: Session, given: Fact): Promise<NoteResult> {
  const fact = readFact(given);
  if (Array.isArray(fact)) return refusal(fact);
  return session.write(async (journal) => {
    const now = session.now();
    await journal.load(keysForArrivals([entryOfFact(fact)]));
    return carryOut(journal, decideFact(journal, fact, now), now);
  });
}

export function retractFact(session: Session, id: string): Promise<NoteResult> {
  return session.write(async (journal) => {
    const now = session.now();
    await journal.load([factKeys.id(id)]);
    return carryOut(journal, decideRetraction(journal, id, now), now);
  });
}
