import { hour } from '../../market/dates.js';
import { isReconnect } from '../../market/purposes.js';
import { verdictsOn, wasAccepted } from '../acknowledgements/verdicts.js';
import { always, newException, type StoredException } from '../exceptions/exception.js';
import { timeOf, wasSent } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import type { RequestEntry } from './chain.js';
import type { OrderSummary } from './order-summary.js';

/** The exception for a request with no response that the TDSP may never have read. Doubt counts as not delivered. */
export function notAcknowledged(
  journal: Journal,
  order: OrderSummary,
  request: RequestEntry,
): StoredException[] {
  const { market, expectAcknowledgements } = journal.rules;
  const verdicts = verdictsOn(journal, request);
  const isDoubted = verdicts.some(({ says }) => says === 'doubted');
  if (!(isDoubted || (expectAcknowledgements && wasSent(request))) || wasAccepted(verdicts)) return [];

  const { reference, action, purpose } = request.content;
  const { name } = market.tdsp(order.tdsp);
  const what = action === 'original' ? `${purpose} ${reference}` : `the ${action} ${reference}`;
  const remedy = `Ask ${name} whether it has it. If not, send a new one.`;
  const dueAt = timeOf(request) + market.deadlines.acknowledgementHours * hour;
  const details = isDoubted
    ? {
        since: timeOf(request),
        message: `A 997 from ${name} rejects part of the group that held ${what}, and does not say which. ${remedy}`,
      }
    : {
        since: dueAt,
        from: dueAt + 1,
        dueAt,
        message: `${name} has sent neither a 997 nor a response for ${what}. ${remedy}`,
      };
  const criticalAt = action === 'original' && isReconnect(purpose) ? always : null;
  return [
    newException('notAcknowledged', {
      ...details,
      about: order,
      cause: `${order.retailer} ${reference} ${isDoubted}`,
      criticalAt,
    }),
  ];
}
