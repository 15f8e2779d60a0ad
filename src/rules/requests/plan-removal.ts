import { laterDate, type IsoDate } from '../../market/dates.js';
import { holdRequestedBy, removalOf } from '../../market/purposes.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import type { Journal } from '../journal/journal.js';
import { runOrderWith } from '../orders/find-order.js';
import type { OrderSummary } from '../orders/order-summary.js';
import type { PremiseRun } from '../premise/premise-run.js';
import type { Plan } from './compose.js';
import type { RequestFields, RequestProblems } from './request-fields.js';

/** The present customer's last order from each retailer. A new customer inherits no name. */
export const basesOfRemoval = ({ customer }: PremiseRun): OrderSummary[] => [
  ...new Map(customer.orders.filter(({ isParked }) => !isParked).map((one) => [one.retailer, one])).values(),
];

function choosePurpose({ holds }: PremiseRun, problems: RequestProblems): string | null {
  const due = holds.filter(({ state }) => state.hasTag('holdRemovalDue'));
  const [one, other] = due.length > 0 ? due : holds.filter(({ isOn }) => isOn);
  if (one && !other) return removalOf[one.kind];
  const cause = one ? 'Either hold may be on there' : 'The book shows no hold there';
  return problems.refuse('missingField', `is required. ${cause}, so give paymentPlan or tampering.`, 'hold');
}

/** Chooses the code, and takes the customer from their last order. */
export function planRemoval(
  journal: Journal,
  {
    fields,
    premise,
    retailer,
    today,
  }: { fields: RequestFields; premise: PremiseRun; retailer: string; today: IsoDate },
  problems: RequestProblems,
): Plan | null {
  const purpose = fields.purpose ?? choosePurpose(premise, problems);
  if (purpose === null) return null;
  if (holdRequestedBy(purpose) !== false) {
    return problems.refuse('invalidField', `${purpose} removes no hold.`, 'purpose');
  }
  const source = basesOfRemoval(premise).find((one) => mayBeSameParty(one.retailer, retailer));
  const { customer, tdsp } =
    (source && runOrderWith(journal, source.reference, { only: source.retailer })?.details) ?? {};
  return {
    action: 'original',
    purpose,
    esiId: premise.esiId,
    cites: null,
    requestedDate: laterDate(fields.requestedDate ?? today, today),
    basis: { customer, tdsp, specialNeeds: premise.customer.specialNeeds },
  };
}
