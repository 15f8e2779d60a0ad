import type { OrderRequest } from '../../edi/messages.js';
import type { Market } from '../../market/market.js';
import type { Priority } from '../../market/tdsps.js';
import type { ReconnectPreview } from './types.js';

/** @param asked - The priority that was given or planned, which the TDSP may not offer. */
export function previewOf(
  market: Market,
  request: OrderRequest,
  asked: Priority = 'standard',
): ReconnectPreview {
  const { purpose, cites, requestedDate, customer } = request;
  const { name, priorities } = market.tdsp(request.tdsp?.duns ?? '');
  return {
    purpose,
    cites,
    priority: priorities[asked] === request.priority ? asked : 'standard',
    requestedDate,
    tdsp: name,
    customerName: customer?.name ?? null,
    address: customer && [...customer.address, customer.city].filter(Boolean).join(', '),
    phone: customer?.phones[0] ?? null,
  };
}
