import { plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { hour, type Instant } from '../../market/dates.js';
import { looksLikeEsiId } from '../input/esi-id.js';
import { keysInReachOf } from '../journal/county-keys.js';
import { only } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { serialOf, standing } from '../journal/standing.js';
import type { StoredFact } from '../journal/stored-facts.js';
import { factKeys, ownerKeyOf } from './family.js';

/** What came of recording, retracting or resolving. Doing the same again gives `duplicate` and the same id. */
export type NoteResult =
  | { outcome: 'recorded' | 'duplicate'; id: string; problems: Problem[]; queued?: QueuedByItself[] }
  | { outcome: 'refused'; id: null; problems: Problem[]; queued?: QueuedByItself[] };

/** A request that a fact caused, under `automatic`. The result of a fact lists them, and that of a repeat lists none. */
export interface QueuedByItself {
  purpose: string;
  reference: string;
}

/** The answer to the caller, and what to put in the journal, if anything. */
export interface FactDecision {
  result: NoteResult;
  fact?: StoredFact;
}

export const refusal = (problems: Problem[]): NoteResult => ({ outcome: 'refused', id: null, problems });
export const notFound = (message: string): FactDecision => ({
  result: refusal([plainProblem('error', 'notFound', message)]),
});

function warningsOn({ rules }: Journal, fact: StoredFact, now: Instant): Problem[] {
  if (fact.type !== 'fact') return [];
  const warnings: Problem[] = [];
  const warn = (code: string, field: string, message: string): unknown =>
    warnings.push({ ...plainProblem('warning', code, message), field });
  if (!looksLikeEsiId(rules.market, fact.esiId)) {
    warn(
      'notAnEsiId',
      'esiId',
      `${quote(fact.esiId)} does not look like an ESI ID, so no premise may hear of this. If it is an account number, retract ${fact.id} and give the ESI ID.`,
    );
  }
  if (fact.at > now + hour && fact.kind !== 'protected') {
    warn(
      'inTheFuture',
      'at',
      `This is dated in the future, but takes effect now. If it has not happened yet, retract ${fact.id}.`,
    );
  }
  return warnings;
}

/** Two facts with one id differ in this only if the id came from a key. */
const whatItSays = (fact: StoredFact): string =>
  JSON.stringify(
    fact.type === 'fact'
      ? [fact.at, fact.hold, fact.reason, fact.until]
      : fact.type === 'moratorium' && [fact.from, fact.to],
  );

export function decideFact(journal: Journal, fact: StoredFact, now: Instant): FactDecision {
  const known = journal.under(factKeys.id(fact.id));
  const problems = warningsOn(journal, fact, now);
  if (only(known, fact.type).length === 0) {
    return { result: { outcome: 'recorded', id: fact.id, problems }, fact };
  }
  if (only(known, fact.type).some(({ content }) => whatItSays(content) !== whatItSays(fact))) {
    const warning =
      'It was already used for a fact whose details differ, and those stand. Give each fact a key of its own.';
    problems.unshift({ ...plainProblem('warning', 'keyReused', warning), field: 'idempotencyKey' });
  }
  if (only(known, 'retraction').length > 0) {
    const warning =
      'This was recorded and then retracted, and a repeat does not bring it back. To record it anew, give it a new idempotencyKey.';
    problems.unshift(plainProblem('warning', 'retracted', warning));
  }
  return { result: { outcome: 'duplicate', id: fact.id, problems } };
}

/** @param single - The number of the one resolution to take back. Unless given, all of them go. */
export function decideRetraction(journal: Journal, id: string, now: Instant, single?: number): FactDecision {
  const known = journal.under(factKeys.id(id));
  const recorded = [...only(known, 'fact'), ...only(known, 'moratorium'), ...only(known, 'resolution')];
  const last = recorded
    .map(({ content }) => content)
    .filter((one) => serialOf(one) === (single ?? serialOf(one)))
    .sort((a, b) => serialOf(a) - serialOf(b))
    .at(-1);
  if (!last) {
    return notFound(`Nothing was recorded or resolved with id ${id}. A premise's history lists the ids.`);
  }
  const stands = standing(known, last.type).some((one) => single === undefined || one === last);
  if (!stands) return { result: { outcome: 'duplicate', id, problems: [] } };
  const serial = last.type === 'resolution' ? serialOf(last) : undefined;
  const isSingle = (last.type === 'resolution' && single !== undefined) || undefined;
  const reaches = last.type === 'moratorium' ? keysInReachOf(last) : undefined;
  const fact = {
    type: 'retraction',
    id,
    ownerKey: ownerKeyOf(last),
    at: now,
    serial,
    reaches,
    isSingle,
  } as const;
  return { result: { outcome: 'recorded', id, problems: [] }, fact };
}
