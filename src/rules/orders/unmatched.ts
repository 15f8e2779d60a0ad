import { startOfDay } from '../../market/central-time.js';
import { newException } from '../exceptions/exception.js';
import type { Derived } from '../family/family.js';
import { parkedException, unmatchedRecord } from '../family/unmatched.js';
import { exactTimeOf } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { keys } from '../journal/keys.js';
import { originalOf, requestAnsweredBy, type RequestEntry, type ResponseEntry } from './chain.js';
import { orderKeys } from './keys.js';
import { parkedResponseKind, parkedResponseOf } from './parked-response.js';
import { describeViolations } from './run-order.js';

/** The record of a change or cancel that is parked, or that can never lead to an original. */
export function unmatchedAmendment(journal: Journal, entry: RequestEntry): Derived | null {
  const { content } = entry;
  const { action, reference, cites, retailer } = content;
  const original = originalOf(journal, entry);
  if (typeof original === 'object') return null;
  const violations = [...entry.violations, 'It leads to no original, so it has no effect.'];
  return unmatchedRecord(
    orderKeys.order(reference),
    original === 'missing'
      ? parkedException(
          content,
          `The ${action} ${reference} cites ${cites}, whose order the book does not have`,
        )
      : newException('ruleViolation', {
          about: content,
          cause: retailer.duns,
          since: startOfDay(content.date),
          message: describeViolations(entry, violations),
        }),
  );
}

export function unmatchedResponse(journal: Journal, entry: ResponseEntry): Derived | null {
  const { content } = entry;
  const request = requestAnsweredBy(journal, entry);
  if (request && originalOf(journal, request) !== 'missing') return null;
  const cause = `Response ${content.reference} answers ${content.cites}, whose order the book does not have`;
  const exception = parkedException(content, cause);
  const data = request ? null : parkedResponseOf(content, exactTimeOf(entry));
  return data
    ? { kind: parkedResponseKind, data, exceptions: [exception] }
    : unmatchedRecord(keys.fromTdsp(content.reference), exception);
}
