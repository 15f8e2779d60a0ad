import type { Transaction } from '../edi/decode.js';
import type { Message } from '../edi/messages.js';
import type { Problem } from '../edi/x12/problem.js';
import { defaultDelimiters } from '../edi/x12/write.js';
import { compareText, type Instant } from '../market/dates.js';
import { admit, entryFor, reuseProblem } from './admission.js';
import { deriveEntry } from './derive.js';
import { exceptionsAt, type OrderException } from './exceptions/exception.js';
import { factKeys } from './facts/family.js';
import { readFact, type Fact } from './facts/read-fact.js';
import { linksOf } from './families.js';
import { dataOfKind, exceptionsOf, type StateRecord } from './family/record.js';
import { FiledJournal } from './filed-journal.js';
import { decodeStoredText, entryOfFact, type Entry } from './journal/entry.js';
import { premiseOfKey } from './journal/keys.js';
import { inListOrder, type Order } from './orders/order.js';
import { PremiseSources } from './premise-state.js';
import type { PremiseRun } from './premise/premise-run.js';
import type { Premise } from './premise/premise.js';
import { rankOfRegistration, registrationKind, type Registration } from './registrations/registration.js';
import { storedTextOf } from './requests/stored-text.js';
import type { Rules, RuleSettings } from './settings.js';

/** What `replay` goes by. */
export interface ReplayOptions extends RuleSettings {
  /** The system's clock unless given. A time with no offset is Central time. */
  now?: Date | string;
}

/** Where some messages and facts lead. */
export interface Replay {
  orders: Order[];
  registrations: Registration[];
  premises: Premise[];
  /** Most urgent first. */
  exceptions: OrderException[];
  /** An `error` means that one of them was refused. */
  problems: Problem[];
}

/** A message, a transaction as the reader gives it, or a fact. A 997 needs its envelope, so give its transaction. */
export type ReplayItem = Message | Transaction | Fact;

function journalOf(rules: Rules, items: readonly ReplayItem[], problems: Problem[]): [FiledJournal, Entry[]] {
  const { market } = rules;
  const [journal, entries] = [new FiledJournal(rules, null), [] as Entry[]];
  const add = (entry: Entry): void => {
    entry.id = entries.push(entry);
    journal.file(entry);
  };
  for (const item of items) {
    if ('kind' in item) {
      const fact = readFact(item);
      if (Array.isArray(fact)) problems.push(...fact);
      else if (journal.under(factKeys.id(fact.id)).length === 0) add(entryOfFact(fact));
      continue;
    }
    const transaction =
      'problems' in item
        ? { ...item, problems: [...item.problems] }
        : decodeStoredText(storedTextOf(item, market.layout, defaultDelimiters), market.layout);
    const arriving = entryFor(market, transaction);
    problems.push(...transaction.problems);
    if (!arriving) continue;
    const { entry, copy, newEnvelope, reusesReference } = admit(journal, arriving);
    if (entry) add(entry);
    if (reusesReference) problems.push(reuseProblem(arriving, transaction.set));
    if (copy && newEnvelope) journal.refile(copy, () => copy.envelopes.push(newEnvelope));
  }
  return [journal, entries];
}

/** Each premise's records, but for its own. Those of no premise are under null. */
function recordsOf(journal: FiledJournal, entries: readonly Entry[]): Map<string | null, StateRecord[]> {
  const byPremise = new Map<string | null, StateRecord[]>();
  const recordsAt = (esiId: string | null): StateRecord[] =>
    byPremise.get(esiId) ?? byPremise.set(esiId, []).get(esiId) ?? [];
  for (const entry of entries) {
    const record = deriveEntry(journal, entry, undefined, new Map())?.after;
    if (record) recordsAt(record.kind.index(record.data).esiId ?? null).push(record);
    for (const key of linksOf(entry)) recordsAt(premiseOfKey(key));
  }
  return byPremise;
}

/** Where some messages and facts leave one premise's machines. */
export function replayPremise(rules: Rules, items: readonly ReplayItem[], esiId: string): PremiseRun {
  const [journal, entries] = journalOf(rules, items, []);
  return new PremiseSources(journal, esiId, recordsOf(journal, entries).get(esiId) ?? []).run();
}

/** Derives what a book would, all at once. */
export function replayAt(rules: Rules, items: readonly ReplayItem[], now: Instant): Replay {
  const problems: Problem[] = [];
  const [journal, entries] = journalOf(rules, items, problems);
  const byPremise = recordsOf(journal, entries);
  const premises: Premise[] = [];
  for (const [esiId, records] of byPremise) {
    if (esiId === null) continue;
    const sources = new PremiseSources(journal, esiId, records);
    const { premise, remuted } = sources.derive();
    const settled = [...records.map((one) => remuted.find(({ id }) => id === one.id) ?? one), premise];
    byPremise.set(esiId, settled);
    premises.push(sources.describe(settled, now, false));
  }
  const exceptions = [...byPremise.values()].flat().flatMap((record) => exceptionsOf(record, rules));
  return {
    orders: premises.flatMap(({ orders }) => orders).sort(inListOrder),
    registrations: dataOfKind([...byPremise.values()].flat(), registrationKind).sort((a, b) =>
      compareText(rankOfRegistration(a), rankOfRegistration(b)),
    ),
    premises: premises.sort((a, b) => compareText(a.esiId, b.esiId)),
    exceptions: exceptionsAt(exceptions, now),
    problems,
  };
}
