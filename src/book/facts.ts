import * as z from 'zod';
import { hash53 } from '../edi/x12/hash.js';
import { plainProblem, quote, type Problem } from '../edi/x12/problem.js';
import { parseInstant } from '../market/central-time.js';
import { counties, countyKey, isCounty } from '../market/counties.js';
import { hour, isDate } from '../market/dates.js';
import { entryOfNote, is, only } from './journal/entry.js';
import type { JournalDraft } from './journal/journal-draft.js';
import { keys } from './journal/keys.js';
import {
  premiseFactWords,
  type MoratoriumNote,
  type Note,
  type PremiseFactKind,
  type PremiseFactNote,
} from './journal/notes.js';
import { esiIdSchema } from './requests/esi-id.js';
import type { Session } from './session.js';
import { alertsOf, homeOf, recordOfRow } from './state/records.js';
import { settle } from './state/settlement.js';
import { describeIssues, nearMiss } from './validation.js';

/** Something that happened at a premise, which no 650 shows. */
export interface PremiseFact {
  kind: PremiseFactKind;
  esiId: string;
  /** A time with no offset is Central time. */
  at: Date | string;
  /** For a payment on prepaid service, which must be reconnected within the hour. */
  prepaid?: boolean;
  note?: string;
}

/** A county's weather moratorium on disconnects. Both dates are included. */
export interface Moratorium {
  kind: 'moratorium';
  county: string;
  from: string;
  to: string;
  note?: string;
}

/** What a back end can record. */
export type Fact = PremiseFact | Moratorium;

/** What came of recording, retracting or resolving. Doing the same again gives `duplicate` and the same id. */
export type NoteResult =
  | { outcome: 'recorded' | 'duplicate'; id: string; problems: Problem[] }
  | { outcome: 'refused'; id: null; problems: Problem[] };

export const dateSchema = z.string().refine(isDate, 'must be a date, written YYYY-MM-DD');
const noteText = z.string().trim().max(2000).optional();
export const notATime =
  'must be a date and time such as 2026-03-03T09:30, which is Central time unless it has an offset';
const instant = z.union([z.string(), z.date()], notATime).transform(parseInstant).pipe(z.number(notATime));

/** A misspelt county would protect no one. */
export const countySchema = z
  .string()
  .trim()
  .refine(isCounty, {
    error({ input }) {
      const meant = nearMiss(countyKey(String(input)), counties);
      return `${quote(String(input))} is no Texas county. ${meant ? `Did you mean "${meant}"?` : 'Give one at a time.'}`;
    },
  });

const premiseFactSchema = z
  .strictObject({
    kind: z.enum(Object.keys(premiseFactWords) as PremiseFactKind[]),
    esiId: esiIdSchema,
    at: instant,
    prepaid: z.boolean().optional(),
    note: noteText,
  })
  .refine(({ kind, prepaid }) => !prepaid || kind === 'payment', {
    path: ['prepaid'],
    error: 'applies to a payment only',
  });

const moratoriumSchema = z
  .strictObject({
    kind: z.literal('moratorium'),
    county: countySchema,
    from: dateSchema,
    to: dateSchema,
    note: noteText,
  })
  .refine(({ from, to }) => from <= to, { path: ['to'], error: 'is before the first day' });

const refusal = (problems: Problem[]): NoteResult => ({ outcome: 'refused', id: null, problems });
const notFound = (message: string): NoteResult => refusal([plainProblem('error', 'notFound', message)]);
const idOf = (kind: string, ...values: unknown[]): string =>
  `${kind}-${hash53(JSON.stringify(values)).toString(36)}`;

/** The id follows from the content, which is what makes a repeat safe. */
function noteOf(fact: Fact): PremiseFactNote | MoratoriumNote | Problem[] {
  const schema = fact?.kind === 'moratorium' ? moratoriumSchema : premiseFactSchema;
  const result = schema.safeParse(fact);
  if (!result.success) {
    return describeIssues(result.error, schema).map(({ path, message }) => ({
      ...plainProblem('error', 'invalidField', message),
      field: path,
    }));
  }
  const { data } = result;
  const note = data.note || null;
  if (data.kind === 'moratorium') {
    const { county, from, to } = data;
    return {
      type: 'moratorium',
      id: idOf('moratorium', countyKey(county), from, to, note),
      county,
      from,
      to,
      note,
    };
  }
  const { kind, esiId, at, prepaid = false } = data;
  return { type: 'fact', id: idOf(kind, esiId, at, prepaid, note), kind, esiId, at, prepaid, note };
}

async function append(session: Session, journal: JournalDraft, note: Note): Promise<NoteResult> {
  const known = await journal.read(keys.note(note.id));
  if (only(known, note.type).length === 0) {
    journal.add(entryOfNote(note));
    await settle(journal, { now: session.now() });
    return { outcome: 'recorded', id: note.id, problems: [] };
  }
  const isRetracted = note.type !== 'retraction' && only(known, 'retraction').length > 0;
  const warning =
    'This was recorded and then retracted, and a repeat does not bring it back. To record it anew, give it a note.';
  return {
    outcome: 'duplicate',
    id: note.id,
    problems: isRetracted ? [plainProblem('warning', 'retracted', warning)] : [],
  };
}

export async function recordFact(session: Session, fact: Fact): Promise<NoteResult> {
  const note = noteOf(fact);
  if (Array.isArray(note)) return refusal(note);
  const result = await session.write(async (journal) => {
    await journal.load([keys.note(note.id), ...(note.type === 'fact' ? [keys.premise(note.esiId)] : [])]);
    return append(session, journal, note);
  });
  if (note.type === 'fact' && note.at > session.now() + hour) {
    const warning = `This is dated in the future, but takes effect now. If it has not happened yet, retract ${note.id}.`;
    result.problems.push({ ...plainProblem('warning', 'inTheFuture', warning), field: 'at' });
  }
  return result;
}

export function retractFact(session: Session, id: string): Promise<NoteResult> {
  return session.write(async (journal) => {
    const fact = (await journal.read(keys.note(id))).find(
      (entry) => is(entry, 'fact') || is(entry, 'moratorium'),
    );
    if (!fact) {
      return notFound(`Nothing was recorded with id ${id}. A premise's history lists the ids of its facts.`);
    }
    const home = is(fact, 'fact') ? keys.premise(fact.content.esiId) : keys.moratoriums;
    return append(session, journal, { type: 'retraction', id, home, at: session.now() });
  });
}

export async function resolveException(session: Session, id: string, note: string): Promise<NoteResult> {
  if (typeof note !== 'string' || note.trim() === '' || note.length > 2000) {
    return refusal([
      {
        ...plainProblem('error', 'invalidField', 'Say in at most 2,000 characters what was done.'),
        field: 'note',
      },
    ]);
  }
  return session.write(async (journal) => {
    const at = session.now();
    if (only(await journal.read(keys.note(id)), 'resolution').length > 0) {
      return { outcome: 'duplicate', id, problems: [] };
    }
    const row = (await journal.reader.statesDue('alertAt', at)).find((candidate) =>
      alertsOf(recordOfRow(candidate), journal.rules).some((alert) => alert.id === id && alert.from <= at),
    );
    if (!row) {
      return notFound(
        `No open exception has id ${id}. It may have cleared itself; list the exceptions again.`,
      );
    }
    return append(session, journal, {
      type: 'resolution',
      id,
      home: homeOf(recordOfRow(row)),
      note: note.trim(),
      at,
    });
  });
}
