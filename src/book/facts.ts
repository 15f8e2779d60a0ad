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
import { catchUp } from './state/rebuild.js';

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
  return session.write(
    async (journal) => {
      const now = session.now();
      await journal.load(keysForArrivals([entryOfFact(fact)]));
      await catchUp(journal, 'esiId' in fact ? fact.esiId : undefined, { now, isUrgent: true });
      return carryOut(journal, decideFact(journal, fact, now), now);
    },
    { catchesUp: true },
  );
}

export function retractFact(session: Session, id: string): Promise<NoteResult> {
  return session.write(async (journal) => {
    const now = session.now();
    await journal.load([factKeys.id(id)]);
    return carryOut(journal, decideRetraction(journal, id, now), now);
  });
}
