import { formatProblem, type Problem } from '../edi/x12/problem.js';
import { hash53 } from '../edi/x12/hash.js';
import type { Instant } from '../market/dates.js';
import { isInForce, markOf, remediesAt, restraintAt, type Remedy } from '../rules/automatic/remedies.js';
import { factKeys } from '../rules/facts/family.js';
import { entryOfFact } from '../rules/journal/entry.js';
import { keys } from '../rules/journal/keys.js';
import { isSentBy } from '../rules/requests/plan-reconnect.js';
import { RequestProblems, type RequestFields } from '../rules/requests/request-fields.js';
import type { Retailer } from '../rules/settings.js';
import { giveWay } from './give-way.js';
import { JournalDraft } from './journal/journal-draft.js';
import type { Act, Deed, Session } from './session.js';
import { currentPremise, deriveAndSave } from './state/derive-and-save.js';
import { submitOne } from './submit.js';

const inWords = (problems: readonly Problem[]): string =>
  problems
    .filter(({ severity }) => severity === 'error')
    .slice(0, 1)
    .map(formatProblem)
    .join();

/** Gives what was queued, or else why nothing was. */
async function carryOut(
  session: Session,
  journal: JournalDraft,
  esiId: string,
  remedy: Remedy,
  now: Instant,
): Promise<Deed | string> {
  const { purpose, undoes, key, setting, why, id: ground } = remedy;
  const retailer = session.retailer as Retailer;
  const restraint =
    undoes && !isSentBy(undoes, retailer.duns)
      ? `Disconnect ${undoes.reference} is another retailer's.`
      : restraintAt(remedy, now);
  if (restraint !== null) return restraint;
  const problems = new RequestProblems();
  const result = await submitOne(
    journal,
    { retailer, outbound: session.outbound, now, automatic: { setting, why } },
    {
      esiId,
      purpose: purpose as RequestFields['purpose'],
      reference: undoes?.reference,
      idempotencyKey: key,
    },
    problems,
    { chooses: undoes ? 'reconnect' : 'holdRemoval' },
    () => session.unusedReference(journal),
  );
  if (!result?.reference) return `The book could not make the request. ${inWords(problems.list)}`;
  if (result.outcome === 'duplicate') {
    return `${result.reference} was queued for this already, and was withdrawn or has failed.`;
  }
  return { purpose, reference: result.reference, esiId, ground, problems: problems.list };
}

async function noteRestraint(
  journal: JournalDraft,
  esiId: string,
  { about, key }: Remedy,
  reason: string,
  now: Instant,
): Promise<void> {
  const id = `restraint-${hash53(`${esiId} ${key} ${reason}`).toString(36)}`;
  if ((await journal.read(factKeys.id(id))).length > 0) return;
  journal.add(entryOfFact({ type: 'restraint', id, ownerKey: keys.premise(esiId), at: now, about, reason }));
  await deriveAndSave(journal, { now });
}

/** Queues the remedies that a write has brought about, in its transaction. What it does brings about no more. */
export const actOnNews: Act = async (session, transaction, marks, now) => {
  const deeds: Deed[] = [];
  const journal = new JournalDraft({ ...transaction, by: 'automatic', act: undefined });
  for (const [esiId, fresh] of marks) {
    await giveWay();
    const remedies = remediesAt((await currentPremise(journal, esiId, now)).run()).filter(
      (one) => session.automatic[one.setting] && fresh.includes(markOf(one)) && isInForce(one, now),
    );
    for (const remedy of remedies.filter(
      (one) => one === remedies.find(({ about }) => about === one.about),
    )) {
      const done = await carryOut(session, journal, esiId, remedy, now);
      if (typeof done === 'string') await noteRestraint(journal, esiId, remedy, done, now);
      else deeds.push(done);
    }
  }
  return deeds;
};
