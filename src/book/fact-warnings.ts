import { plainProblem, type Problem } from '../edi/x12/problem.js';
import { paymentsIn } from '../rules/facts/happenings.js';
import { showsPremise } from '../rules/facts/stray-payments.js';
import { whyUncounted } from '../rules/facts/uncounted.js';
import { mayBeRounded, roundedWords } from '../rules/input/esi-id.js';
import { invoiceKeys } from '../rules/invoices/family.js';
import { keys } from '../rules/journal/keys.js';
import { standing } from '../rules/journal/standing.js';
import type { StoredPremiseFact } from '../rules/journal/stored-facts.js';
import { premiseKind } from '../rules/premise/premise-record.js';
import type { JournalView } from './journal/journal-view.js';
import { PremiseLoader } from './state/premise-loader.js';
import { allRecordsAt } from './state/records.js';

/** Whether an ESI ID looks rounded, and only a list can have told the book of it. */
export async function isLikelyRounded(journal: JournalView, esiId: string): Promise<boolean> {
  return (
    mayBeRounded(esiId) &&
    !showsPremise(await journal.read(keys.premise(esiId))) &&
    (await allRecordsAt(journal, [esiId])).every(({ kind }) => kind === premiseKind) &&
    (await journal.read(invoiceKeys.billing(esiId))).length === 0
  );
}

/** Why each of some saved facts may not do what it was meant to, by its id. */
export async function warningsOnSaved(
  journal: JournalView,
  facts: readonly StoredPremiseFact[],
): Promise<Map<string, Problem[]>> {
  const loader = new PremiseLoader(journal);
  const premises = await loader.load([...new Set(facts.map(({ esiId }) => esiId))]);
  const strays = await loader.strays(premises);
  const warnings = new Map(facts.map(({ id }): [string, Problem[]] => [id, []]));
  for (const sources of premises) {
    const { esiId, entries, orders } = sources;
    const isRounded = await isLikelyRounded(journal, esiId);
    const run = orders.length > 0 ? sources.run() : null;
    for (const fact of standing(entries, 'fact').filter(({ id }) => warnings.has(id))) {
      const warn = (code: string, field: string, message: string): unknown =>
        warnings.get(fact.id)?.push({ ...plainProblem('warning', code, message), field });
      if (isRounded) {
        warn(
          'esiIdRounded',
          'esiId',
          `${roundedWords(esiId)} If it is wrong, retract ${fact.id} and give the right one.`,
        );
      }
      const stray = strays.get(esiId)?.get(fact.id);
      if (stray) warn('premiseUnknown', 'esiId', stray.message);
      const [payment] = paymentsIn(fact);
      const why = run && payment && whyUncounted(run, payment);
      if (why) {
        warn('paymentNotCounted', 'at', `${why} If it is wrong, retract ${fact.id} and record it again.`);
      }
    }
  }
  return warnings;
}
