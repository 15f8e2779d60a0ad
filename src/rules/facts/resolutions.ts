import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import { wellFormed } from '../../edi/x12/well-formed.js';
import type { Instant } from '../../market/dates.js';
import { kindOfId, type StoredException } from '../exceptions/exception.js';
import { outcomesOf } from '../exceptions/kinds.js';
import { phaseAt, severityOf } from '../exceptions/phases.js';
import { exceptionsOf, type StateRecord } from '../family/record.js';
import type { Attribution } from '../input/attribution.js';
import { only } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { serialOf, standing } from '../journal/standing.js';
import type { ResolutionOutcome } from '../journal/stored-facts.js';
import { rulesVersion, type Rules } from '../settings.js';
import { notFound, refusal, type FactDecision } from './decisions.js';
import { factKeys } from './family.js';

/** What a person found, in closing an exception. */
export interface ResolveOptions extends Attribution {
  /**
   * For an exception about power or a switch hold. `powerOn`: they have checked that the power is on. `notOwed`:
   * it should stay as it is. With neither, it comes back after 24 hours, or at its deadline if that is sooner.
   */
  outcome?: ResolutionOutcome;
}

/** An exception that is showing, with the key of the record that has it. */
export interface OpenException {
  exception: StoredException;
  ownerKey: string;
}

export function noteProblem(note: unknown): Problem | null {
  if (typeof note === 'string' && note.trim() !== '' && note.length <= 2000) return null;
  return {
    ...plainProblem('error', 'invalidField', 'Say in at most 2,000 characters what was done.'),
    field: 'note',
  };
}

export function outcomeProblem(kind: string, outcome: ResolutionOutcome | undefined): Problem | null {
  if (outcome === undefined || outcomesOf(kind).includes(outcome)) return null;
  const remedy = outcomesOf(kind).length > 0 ? 'Give notOwed, or none.' : 'Leave it out.';
  const message = `${outcome} says what was found of the power, and ${kind} is not about power. ${remedy}`;
  return { ...plainProblem('error', 'invalidField', message), field: 'outcome' };
}

/** The warning for a person who found the power on, where that leaves the exception showing. */
export const stillOpen = plainProblem(
  'warning',
  'stillOpen',
  'The power is recorded as on, but the exception stays: it may still be cut. Only a reconnect stops a crew, and only a cancel stops a move-out.',
);

/** The exceptions that some records show at a time. */
export const openExceptionsIn = (
  records: readonly StateRecord[],
  rules: Rules,
  now: Instant,
): OpenException[] =>
  records.flatMap((record) =>
    exceptionsOf(record, rules)
      .filter((exception) => severityOf(phaseAt(exception, now)) !== null)
      .map((exception) => ({ exception, ownerKey: record.kind.index(record.data).ownerKey })),
  );

/** @param open - The exception with this id, if it is showing. */
export function decideResolution(
  journal: Journal,
  { id, note, outcome, by }: { id: string; note: string } & ResolveOptions,
  open: OpenException | undefined,
  now: Instant,
): FactDecision {
  const known = journal.under(factKeys.id(id));
  const earlier = standing(known, 'resolution')
    .sort((a, b) => serialOf(a) - serialOf(b))
    .at(-1);
  const ownerKey = open?.ownerKey ?? earlier?.ownerKey;
  const problem = noteProblem(note) ?? (ownerKey && outcomeProblem(kindOfId(id), outcome));
  if (problem) return { result: refusal([problem]) };
  if (ownerKey === undefined) {
    return notFound(`No open exception has id ${id}. It may have cleared itself; list the exceptions again.`);
  }
  // Whoever was working on one can still say what they found.
  if (!open && (outcome ?? earlier?.outcome) === earlier?.outcome) {
    return { result: { outcome: 'duplicate', id, problems: [] } };
  }
  const covers = open ? open.exception.causes : earlier?.covers;
  const serial = Math.max(0, ...only(known, 'resolution').map(({ content }) => serialOf(content))) + 1;
  return {
    result: { outcome: 'recorded', id, problems: [] },
    fact: {
      type: 'resolution',
      id,
      ownerKey,
      note: wellFormed(note.trim()),
      at: now,
      serial,
      outcome,
      covers,
      by: by && wellFormed(by),
      about: open?.exception.kind === 'unmatched' ? open.exception.message : undefined,
      rules: open ? rulesVersion : earlier?.rules,
    },
  };
}
