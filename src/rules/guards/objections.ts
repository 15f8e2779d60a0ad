import type { OrderRequest } from '../../edi/messages.js';
import { centralDate, formatForPeople } from '../../market/central-time.js';
import { placeOf } from '../../market/counties.js';
import { addDays, type Instant } from '../../market/dates.js';
import { noticeDays } from '../../market/deadlines.js';
import { cutsPower, holdRequestedBy, isNonPayDisconnect } from '../../market/purposes.js';
import { keysOfWeatherOn } from '../journal/county-keys.js';
import { responseDueAt } from '../orders/order-clock.js';
import type { Retailer } from '../settings.js';
import { whyUnknown, type Polling } from '../weather/polling.js';
import { nonPayObjections } from './non-pay.js';
import { concern, type GuardContext, type Objection } from './objection.js';

function* otherDisconnects(
  request: OrderRequest,
  { market, premise, now }: GuardContext,
): Generator<Objection> {
  for (const { order: other, isThreat } of premise.disconnects.live) {
    const isSameKind =
      other.purpose === request.purpose ||
      (isNonPayDisconnect(other.purpose) && isNonPayDisconnect(request.purpose));
    if (!isThreat || !isSameKind) continue;
    yield other.sent && now >= responseDueAt(market, other)
      ? concern(
          'responseMissing',
          `unanswered ${other.reference}`,
          `Disconnect ${other.reference} has had no response, and may have been worked.`,
          'Ask the TDSP. If it is right all the same',
        )
      : {
          code: 'disconnectPending',
          cause: `Disconnect ${other.reference} is already pending at this premise.`,
          remedy: 'Wait for its response, or stop it first.',
        };
  }
}

function* specialNeeds(request: OrderRequest, { premise }: GuardContext): Generator<Objection> {
  if (!request.specialNeeds && !premise.customer.specialNeeds) return;
  const duties = isNonPayDisconnect(request.purpose)
    ? `Give ${noticeDays.specialNeeds} days' notice, to their emergency contact too. Check for a physician's statement, which bars a disconnect for 63 days. Arrange it with the TDSP. Once that is done`
    : 'Tell them, and arrange it with the TDSP. Once that is done';
  yield concern(
    'specialNeeds',
    'special needs',
    'This customer has special needs, and may depend on the power.',
    duties,
  );
}

function* departure({ premise }: GuardContext): Generator<Objection> {
  const move = premise.customer.departure;
  if (!move) return;
  const how =
    move.type === 'customer.movedOut'
      ? 'moved out'
      : move.type === 'customer.left'
        ? 'had a final read'
        : 'switched away';
  const cause = `The customer ${how} ${formatForPeople(move.at)}, so someone else may live there.`;
  yield concern(
    'premiseLeft',
    move.id,
    cause,
    'Record the new customer, if there is one. If it is right all the same',
  );
}

/** A hold that should not be there is a violation (PUCT 25.480(m)(4)). */
function* planPaid({ market, premise, dispatch }: GuardContext): Generator<Objection> {
  const since = addDays(centralDate(dispatch.queuedAt), -market.deadlines.recentPaymentDays);
  for (const { id, at, hold } of premise.customer.payoffs) {
    if (hold !== 'paymentPlan' || centralDate(at) < since) continue;
    yield concern(
      'planPaid',
      id,
      `The payment plan was paid off ${formatForPeople(at)}.`,
      'If this is for a new plan',
    );
  }
}

/** Whether the guards have anything to say of a request. */
export const isGuarded = ({ action, purpose }: OrderRequest): boolean =>
  action === 'original' && (cutsPower(purpose) || holdRequestedBy(purpose) === true);

/** Every reason not to send a request. They run when it is made, and again each time that it is claimed. */
export function objectionsTo(request: OrderRequest, circumstances: GuardContext): Objection[] {
  if (!isGuarded(request)) return [];
  if (!cutsPower(request.purpose)) return [...planPaid(circumstances), ...departure(circumstances)];
  return [
    ...otherDisconnects(request, circumstances),
    ...(isNonPayDisconnect(request.purpose) ? nonPayObjections(request, circumstances) : []),
    ...specialNeeds(request, circumstances),
    ...departure(circumstances),
  ];
}

export function objectionToDate(requestedDate: string | null, now: Instant): Objection[] {
  const today = centralDate(now);
  if (requestedDate === null || requestedDate >= today) return [];
  return [
    {
      code: 'backdated',
      field: 'requestedDate',
      cause: `${requestedDate} is in the past, and the TDSP rejects a backdated request.`,
      remedy: `Ask for ${today} or later.`,
    },
  ];
}

/** A list that is far too long is the usual sign of a fault in billing. */
export function objectionToCount(
  askedToday: number,
  { maxDisconnectsPerDay: most = Infinity }: Retailer,
): Objection[] {
  if (askedToday < most) return [];
  return [
    concern(
      'dailyLimit',
      'daily limit',
      `The day's limit of ${most} non-pay disconnects has been reached.`,
      'Check the list. If it is right',
    ),
  ];
}

/** Where the moratoriums are that the guards read for a request. */
export const keysForGuards = (
  { purpose, customer, requestedDate, date }: OrderRequest,
  county: string | undefined,
  now: Instant,
): string[] =>
  isNonPayDisconnect(purpose)
    ? keysOfWeatherOn(placeOf(county, customer?.zip), [requestedDate ?? date, centralDate(now)])
    : [];

/** It is asked only of a new request, so it withdraws nothing that is queued. */
export function objectionToWeather(polling: Polling | null, now: Instant): Objection[] {
  const cause = whyUnknown(polling, now);
  return cause === null
    ? []
    : [concern('weatherUnknown', 'weatherUnknown', cause, 'If you know that the county has no moratorium')];
}
