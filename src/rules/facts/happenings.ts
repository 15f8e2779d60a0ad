import { wellFormed } from '../../edi/x12/well-formed.js';
import type { Happening, Payment } from '../family/happening.js';
import type { Entry } from '../journal/entry.js';
import { standing } from '../journal/standing.js';
import type { StoredPremiseFact } from '../journal/stored-facts.js';

function happeningsOfFact({
  kind,
  id,
  at,
  prepaid,
  postpaid,
  hold,
  reason = 'other',
  until,
  retailer,
}: StoredPremiseFact): Happening[] {
  switch (kind) {
    case 'payment':
      return [
        {
          type: 'payment.received',
          id,
          at,
          prepaid: prepaid || postpaid ? prepaid : null,
          charges: 'service',
        },
      ];
    case 'tamperingPaid':
      return [
        { type: 'payment.received', id, at, prepaid: null, charges: 'tampering' },
        { type: 'charges.paid', id, at, hold: 'tampering' },
      ];
    case 'planPaid':
      return [{ type: 'charges.paid', id, at, hold: 'paymentPlan' }];
    case 'energized':
      return [{ type: 'power.confirmed', id, at }];
    case 'holdAdded':
    case 'holdRemoved':
      return [{ type: kind === 'holdAdded' ? 'hold.added' : 'hold.removed', id, at, hold: hold ?? null }];
    case 'specialNeedsAdded':
    case 'specialNeedsRemoved':
      return [{ type: kind === 'specialNeedsAdded' ? 'needs.added' : 'needs.removed', id, at }];
    case 'protected':
      return [{ type: 'customer.protected', id, at, reason, until: until ?? null }];
    case 'movedIn':
    case 'switchedIn':
    case 'movedOut':
    case 'switchedAway':
      return [{ type: `customer.${kind}`, id, at, retailer: retailer ?? null }];
  }
}

export const paymentsIn = (fact: StoredPremiseFact): Payment[] =>
  happeningsOfFact(fact).filter((one) => one.type === 'payment.received');

/** A departure may be dated on the next customer's first day, so its account names no one who is there. */
const labelIn = ({ kind, id, at, account }: StoredPremiseFact): Happening[] =>
  account === undefined || kind === 'movedOut' || kind === 'switchedAway'
    ? []
    : [{ type: 'customer.named', id, at, account: wellFormed(account) }];

/** What a premise's recorded facts and resolutions say, less those that were retracted. */
export function happeningsOfFacts(entries: readonly Entry[]): Happening[] {
  const confirmations = standing(entries, 'resolution')
    .filter(({ outcome }) => outcome === 'powerOn')
    .map(({ id, at, covers }): Happening => ({ type: 'power.confirmed', id, at, covers }));
  const facts = standing(entries, 'fact');
  return [...facts.flatMap(happeningsOfFact), ...facts.flatMap(labelIn), ...confirmations];
}
