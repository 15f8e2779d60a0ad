import { possibleVerdictsOn } from '../acknowledgements/verdicts.js';
import { familyOfTypes, type Derived } from '../family/family.js';
import { hasType, is } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { chainOf, type RequestEntry, type ResponseEntry } from './chain.js';
import { chainExceptions } from './exceptions.js';
import { keysOfRequest, keysOfResponse } from './keys.js';
import { orderKind } from './order-record.js';
import { summarize } from './order-summary.js';
import { parkedResponseKind } from './parked-response.js';
import { OrderRun } from './run-order.js';
import { unmatchedAmendment, unmatchedResponse } from './unmatched.js';

function deriveOrder(journal: Journal, original: RequestEntry): Derived {
  const { market } = journal.rules;
  const run = new OrderRun(journal, chainOf(journal, original));
  const data = summarize(market, run);
  return {
    kind: orderKind,
    data,
    exceptions: chainExceptions(journal, data, run),
    movedBy: run.steps.filter(({ step, from }) => step.next !== from).map(({ entry }) => entry),
  };
}

/** Service orders: the 650_01 and its 650_02. */
export const orderFamily = familyOfTypes(['650_01', '650_02'], {
  recordKinds: [orderKind, parkedResponseKind],
  seriesOf: ({ content }) => (content.type === '650_01' ? content.retailer.duns : `650 ${content.tdsp.duns}`),
  keysOf: (entry) =>
    hasType(entry, '650_01') ? keysOfRequest(entry) : keysOfResponse(entry as ResponseEntry),
  derive(journal, entry) {
    if (!is(entry, '650_01')) return unmatchedResponse(journal, entry as ResponseEntry);
    return entry.content.action === 'original'
      ? deriveOrder(journal, entry)
      : unmatchedAmendment(journal, entry);
  },
  releases: (journal, entry) =>
    is(entry, '650_01')
      ? possibleVerdictsOn(journal, entry).map(({ acknowledgement }) => acknowledgement)
      : [],
  // A premise lists its orders apart, each with a history of its own.
  describe: () => [],
});
