import type { Decoding } from './decoding.js';
import { valueAt, valuesFrom } from './elements.js';
import type { Customer, OrderRequest } from './messages.js';
import type { Segment } from './x12/types.js';

/** Takes a segment of the N1~8R loop. Its problems never quote it: it is a person's name and address. */
export function readCustomerSegment(decoding: Decoding, request: OrderRequest, segment: Segment): boolean {
  const customer = (request.customer ??= {
    name: null,
    additionalNames: [],
    address: [],
    city: null,
    state: null,
    zip: null,
    contactName: null,
    phones: [],
  });
  switch (segment[0]) {
    case 'N1':
      customer.name = valueAt(segment, 2);
      if (customer.name?.length === 1 && /[^\p{L}\d]/u.test(customer.name)) {
        decoding.violation(
          [segment, 2],
          "The customer's name is one punctuation mark, which the TDSP rejects.",
        );
      }
      return true;
    case 'N2':
      customer.additionalNames.push(...valuesFrom(segment, 1));
      return true;
    case 'N3':
      customer.address.push(...valuesFrom(segment, 1));
      return true;
    case 'N4':
      customer.city = valueAt(segment, 1);
      customer.state = valueAt(segment, 2);
      customer.zip = valueAt(segment, 3);
      if (customer.state && /[a-z]/.test(customer.state)) {
        decoding.violation([segment, 2], 'The state is in lower case, which the TDSP rejects.');
      }
      return true;
    case 'PER':
      if (valueAt(segment, 1) !== 'IC' || customer.contactName !== null) return false;
      customer.contactName = valueAt(segment, 2);
      for (let index = 3; index < segment.length; index += 2) {
        const phone = valueAt(segment, index + 1);
        if (phone && valueAt(segment, index) === 'TE') customer.phones.push(phone);
      }
      return true;
    default:
      return false;
  }
}

function inPairs(tag: string, values: readonly string[]): Segment[] {
  return values.flatMap((value, index) => (index % 2 ? [] : [[tag, value, values[index + 1] ?? '']]));
}

export function writeCustomer({
  name,
  additionalNames,
  address,
  city,
  state,
  zip,
  contactName,
  phones,
}: Customer): Segment[] {
  return [
    ['N1', '8R', name ?? ''],
    ...inPairs('N2', additionalNames),
    ...inPairs('N3', address),
    ...(city || state || zip ? [['N4', city ?? '', state ?? '', zip ?? '']] : []),
    ...(contactName || phones.length
      ? [['PER', 'IC', contactName ?? '', ...phones.flatMap((phone) => ['TE', phone])]]
      : []),
  ];
}
