import { hash53 } from '../../edi/x12/hash.js';
import type { OrderException } from '../../rules/exceptions/exception.js';
import type { Premise } from '../../rules/premise/premise.js';

// A form carries a fingerprint of what its page showed. If the book now gives another, the page was stale.

export const fingerprint = (...shown: unknown[]): string => hash53(JSON.stringify(shown)).toString(36);

export const seenOfPremise = ({ power, powerOwed, orders, history }: Premise): string =>
  fingerprint(
    power,
    powerOwed,
    history.length,
    orders.map(({ reference, status, inOutbox }) => [reference, status, inOutbox]),
  );

export const seenOfException = ({ id, since, message, inHand }: OrderException): string =>
  fingerprint(id, since, message, inHand);
