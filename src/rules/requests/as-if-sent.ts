import type { OrderRequest } from '../../edi/messages.js';
import { isError, type Problem } from '../../edi/x12/problem.js';
import { defaultDelimiters } from '../../edi/x12/write.js';
import type { Market } from '../../market/market.js';
import { isReconnect } from '../../market/purposes.js';
import { compose, requireDate } from './compose.js';
import { readRequestFields, RequestProblems } from './request-fields.js';

/** Why the book would not send a request with these fields. What depends on its premise or the day is left out. */
export function refusalsOfSending(market: Market, request: OrderRequest): Problem[] {
  const { action, purpose, esiId, cites, requestedDate, customer, retailer, tdsp, date, reference } = request;
  const problems = new RequestProblems();
  const { name: customerName, address = [], city, state, zip, contactName, phones = [] } = customer ?? {};
  const given = {
    esiId,
    customerName,
    address: address.join(' '),
    city,
    state,
    zip,
    contactName,
    phone: phones[0],
    tdsp: tdsp?.duns,
  };
  const fields = readRequestFields(given, problems);
  const sender = {
    market,
    retailer: { name: retailer.name ?? '', duns: retailer.duns },
    delimiters: defaultDelimiters,
    today: date,
  };
  if (action === 'original' && !isReconnect(purpose)) requireDate(purpose, requestedDate, problems);
  if (fields) {
    compose(sender, fields, { action, purpose, esiId, cites, requestedDate, basis: {} }, reference, problems);
  }
  // Reading has checked these two already.
  return problems.list.filter(
    (problem) => isError(problem) && problem.field !== 'comments' && problem.field !== 'meter',
  );
}
