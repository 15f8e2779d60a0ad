import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import { hour, type Instant } from '../../market/dates.js';
import { is, only } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import type { StoredFact } from '../journal/stored-facts.js';
import { factKeys, ownerKeyOf } from './family.js';

/** What came of recording, retracting or resolving. Doing the same again gives `duplicate` and the same id. */
export type NoteResult =
  | { outcome: 'recorded' | 'duplicate'; id: string; problems: Problem[] }
  | { outcome: 'refused'; id: null; problems: Problem[] };

/** The answer to the caller, and what to put in the journal, if anything. */
export interface FactDecision {
  result: NoteResult;
  fact?: StoredFact;
}

export const refusal = (problems: Problem[]): NoteResult => ({ outcome: 'refused', id: null, problems });
const notFound = (message: string): FactDecision => ({
  result: refusal([plainProblem('error', 'notFound', message)]),
});

function warningsOn(fact: StoredFact, now: Instant): Problem[] {
  if (fact.type !== 'fact' || fact.at <= now + hour) return [];
  const warning = `This is dated in the future, but takes effect now. If it has not happened yet, retract ${fact.id}.`;
  return [{ ...plainProblem('warning', 'inTheFuture', warning), field: 'at' }];
}

export function decideFact(journal: Journal, fact: StoredFact, now: Instant): FactDecision {
  const known = journal.under(factKeys.id(fact.id));
  const problems = warningsOn(fact, now);
  if (only(known, fact.type).length === 0) {
    return { result: { outcome: 'recorded', id: fact.id, problems }, fact };
  }
  if (fact.type !== 'retraction' && only(known, 'retraction').length > 0) {
    const warning =
      'This was recorded and then retracted, and a repeat does not bring it back. To record it anew, give it a note.';
    problems.unshift(plainProblem('warning', 'retracted', warning));
  }
  return { result: { outcome: 'duplicate', id: fact.id, problems } };
}

export function decideRetraction(journal: Journal, id: string, now: Instant): FactDecision {
  const fact = journal.under(factKeys.id(id)).find((entry) => is(entry, 'fact') || is(entry, 'moratorium'));
  if (!fact) {
    return notFound(`Nothing was recorded with id ${id}. A premise's history lists the ids of its facts.`);
  }
  return decideFact(journal, { type: 'retraction', id, ownerKey: ownerKeyOf(fact.content), at: now }, now);
}

/** @param ownerKey - Of the record that has the exception open, if one has. */
export function decideResolution(
  journal: Journal,
  { id, note, ownerKey }: { id: string; note: string; ownerKey: string | undefined },
  now: Instant,
): FactDecision {
  if (typeof note !== 'string' || note.trim() === '' || note.length > 2000) {
    const problem = plainProblem('error', 'invalidField', 'Say in at most 2,000 characters what was done.');
    return { result: refusal([{ ...problem, field: 'note' }]) };
  }
  if (only(journal.under(factKeys.id(id)), 'resolution').length > 0) {
    return { result: { outcome: 'duplicate', id, problems: [] } };
  }
  if (ownerKey === undefined) {
    return notFound(`No open exception has id ${id}. It may have cleared itself; list the exceptions again.`);
  }
  return decideFact(journal, { type: 'resolution', id, ownerKey, note: note.trim(), at: now }, now);
}
