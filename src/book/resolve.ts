import { parseInstant } from '../market/central-time.js';
import { exceptionKindNames, type ExceptionKind } from '../rules/exceptions/kinds.js';
import type { NoteResult } from '../rules/facts/decisions.js';
import { factKeys } from '../rules/facts/family.js';
import {
  decideResolution,
  noteProblem,
  openExceptionsIn,
  outcomeProblem,
  stillOpen,
  type OpenException,
  type ResolveOptions,
} from '../rules/facts/resolutions.js';
import type { StateRecord } from '../rules/family/record.js';
import { entryOfFact } from '../rules/journal/entry.js';
import type { Rules } from '../rules/settings.js';
import { checkChoice } from './arguments.js';
import { TxsetError } from './errors.js';
import { carryOut } from './facts.js';
import { recordsShowing } from './queries/exceptions.js';
import type { Session } from './session.js';
import { deriveAndSave } from './state/derive-and-save.js';
import { lockedRecords } from './state/records.js';
import { waitForUpgrade } from './state/standing.js';

/** Which exceptions to close together. */
export interface ResolveFilter {
  kind: ExceptionKind;
  /** Only those whose `since` is before this date or time. */
  before?: Date | string;
}

/** How to close them. */
export interface ResolveAllOptions extends ResolveOptions {
  /** Counts them, and closes none. */
  dryRun?: boolean;
}

const exceptionsPerTransaction = 200;

export function resolveException(
  session: Session,
  id: string,
  note: string,
  options: ResolveOptions,
): Promise<NoteResult> {
  return session.write(
    async (journal) => {
      const now = session.now();
      const found = (records: StateRecord[]): OpenException | undefined =>
        openExceptionsIn(records, journal.rules, now).find(({ exception }) => exception.id === id);
      await journal.load([factKeys.id(id)]);
      const [owner] = await recordsShowing(journal, { id: String(id) }, now);
      const open = owner && found(await lockedRecords(journal, [owner]));
      const result = await carryOut(
        journal,
        decideResolution(journal, { id, note, ...options }, open, now),
        now,
      );
      const stays = result.outcome === 'recorded' && owner && found(await lockedRecords(journal, [owner]));
      return stays ? { ...result, problems: [stillOpen] } : result;
    },
    { acts: true },
  );
}

export async function resolveAll(
  session: Session,
  { kind, before }: ResolveFilter,
  note: string,
  { dryRun, ...options }: ResolveAllOptions,
): Promise<{ resolved: number }> {
  checkChoice('kind of exception', kind, exceptionKindNames);
  const limit = before === undefined ? Infinity : parseInstant(before);
  const problem = noteProblem(note) ?? outcomeProblem(kind, options.outcome);
  if (limit === null) throw new TxsetError('invalidArgument', 'before: must be a date, written YYYY-MM-DD.');
  if (problem) throw new TxsetError('invalidArgument', `${problem.field}: ${problem.message}`);

  const now = session.now();
  const matching = (records: readonly StateRecord[], rules: Rules): OpenException[] =>
    openExceptionsIn(records, rules, now).filter(
      ({ exception }) => exception.kind === kind && exception.since < limit,
    );
  const [owners, count] = await session.read(async (journal) => {
    waitForUpgrade(journal, dryRun ? 'moved' : 'finished');
    const [{ rules }, records] = [journal, await recordsShowing(journal, { kind }, now)];
    return [
      records.filter((one) => matching([one], rules).length > 0),
      matching(records, rules).length,
    ] as const;
  });
  if (dryRun) return { resolved: count };

  let resolved = 0;
  for (let from = 0; from < owners.length; from += exceptionsPerTransaction) {
    resolved += await session.write(
      async (journal) => {
        const records = await lockedRecords(journal, owners.slice(from, from + exceptionsPerTransaction));
        const open = matching(records, journal.rules);
        await journal.load(open.map(({ exception }) => factKeys.id(exception.id)));
        for (const one of open) {
          const { fact } = decideResolution(journal, { id: one.exception.id, note, ...options }, one, now);
          if (fact) journal.add(entryOfFact(fact));
        }
        await deriveAndSave(journal, { now });
        const left = new Set(
          matching(await lockedRecords(journal, records), journal.rules).map(({ exception }) => exception.id),
        );
        return open.filter(({ exception }) => !left.has(exception.id)).length;
      },
      { isBulk: true },
    );
  }
  return { resolved };
}
