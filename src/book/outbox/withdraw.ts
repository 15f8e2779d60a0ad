import { plainProblem, type Problem } from '../../edi/x12/problem.js';
import type { Instant } from '../../market/dates.js';
import { isNonPayDisconnect, isReconnect } from '../../market/purposes.js';
import { automaticObjection } from '../../rules/guards/last-check.js';
import { requestsWith, type RequestEntry } from '../../rules/orders/chain.js';
import { orderKeys } from '../../rules/orders/keys.js';
import { isInOutbox } from '../../rules/orders/order-summary.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import type { Session } from '../session.js';
import { currentPremise, deriveAndSave } from '../state/derive-and-save.js';
import { done, outboxLock } from './outbox.js';
import { OutboxReview, noteWithdrawn } from './review.js';
import type { WithdrawResult } from './types.js';

const requestsPerTransaction = 100;
const cause = { type: 'outbox', reference: null };

/** False if a sender has claimed it. The outbox must be locked. */
async function takeBack(
  journal: JournalDraft,
  entry: RequestEntry,
  reason: string,
  now: Instant,
): Promise<boolean> {
  const { writer } = journal;
  const [row] = await writer.outboxPage(entry.id - 1, 1);
  // One that came back in a file has left, whatever its row says.
  if (row?.id !== entry.id || row.stage !== 'queued' || entry.envelopes.length > 0) return false;
  await noteWithdrawn(journal, entry, reason, now);
  await writer.putOutbox([done(row)]);
  return true;
}

function tooLate({ content: { purpose, reference } }: RequestEntry): Problem {
  const remedy = isNonPayDisconnect(purpose)
    ? 'Send a reconnect to stop it.'
    : 'Cancel it, if it is still pending.';
  return plainProblem('error', 'notAllowed', `${reference} has left, or a sender has claimed it. ${remedy}`);
}

async function withdrawOne(
  session: Session,
  journal: JournalDraft,
  reference: string,
  all: readonly string[],
): Promise<Problem[]> {
  const own = session.retailer?.duns;
  const entry = requestsWith(journal, reference).find(
    ({ content }) => content.retailer.duns === (own ?? content.retailer.duns),
  );
  if (!entry) {
    return [
      plainProblem(
        'error',
        'notFound',
        `The book has no request ${reference} of this retailer's. Check the reference.`,
      ),
    ];
  }
  if (entry.meta.dispatch?.withdrawn) return [];
  if (!(await takeBack(journal, entry, 'It was taken back.', session.now()))) return [tooLate(entry)];
  const { purpose, cites } = entry.content;
  if (!isReconnect(purpose) || cites === null || all.includes(cites)) return [];
  return [
    plainProblem(
      'warning',
      'disconnectStands',
      `Disconnect ${cites} stands, and ${reference} will not undo it now.`,
    ),
  ];
}

export async function withdraw(session: Session, references: readonly string[]): Promise<WithdrawResult[]> {
  const results: WithdrawResult[] = [];
  for (let from = 0; from < references.length; from += requestsPerTransaction) {
    const some = references.slice(from, from + requestsPerTransaction);
    const work = async (journal: JournalDraft): Promise<WithdrawResult[]> => {
      await journal.writer.lock([outboxLock]);
      await journal.load(some.map(orderKeys.order));
      const found: WithdrawResult[] = [];
      for (const reference of some) {
        const problems = await withdrawOne(session, journal, reference, references);
        found.push({
          reference,
          outcome: problems[0]?.severity === 'error' ? 'refused' : 'withdrawn',
          problems,
        });
      }
      await deriveAndSave(journal, { now: session.now(), cause });
      return found;
    };
    results.push(...(await session.write(work, { isBulk: from > 0, isUrgent: true, acts: true })));
  }
  return results;
}

/** Takes back what the book queued by itself at a premise, if it has lost its reason. */
export async function withdrawGroundless(
  session: Session,
  journal: JournalDraft,
  esiId: string,
  now: Instant,
): Promise<void> {
  const references = (await currentPremise(journal, esiId, now)).orders
    .filter(isInOutbox)
    .map(({ reference }) => reference);
  await journal.load(references.map(orderKeys.order));
  for (const entry of references
    .flatMap((one) => requestsWith(journal, one))
    .filter(({ meta }) => meta.dispatch?.automatic)) {
    const reason = automaticObjection(
      entry,
      await new OutboxReview(session, journal, now).premiseWithout(entry),
      now,
    );
    if (reason === null) continue;
    await journal.writer.lock([outboxLock]);
    if (await takeBack(journal, entry, reason, now)) await deriveAndSave(journal, { now, cause });
  }
}
