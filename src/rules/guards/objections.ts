import type { OrderRequest } from '../../edi/messages.js';
import { quote } from '../../edi/x12/problem.js';
import { centralDate, formatForPeople } from '../../market/central-time.js';
import { countyKey, isCounty } from '../../market/counties.js';
import { addDays, isWeekend, type Instant } from '../../market/dates.js';
import { recentPaymentsSince } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { cutsPower, isNonPayDisconnect } from '../../market/purposes.js';
import type { Payment } from '../family/happening.js';
import type { StoredMoratorium } from '../journal/stored-facts.js';
import { responseDueAt } from '../orders/order-clock.js';
import { tdspOf } from '../orders/run-order.js';
import { countsAgainst } from '../premise/payments.js';
import type { PremiseRun } from '../premise/premise-run.js';

/** A reason not to send a disconnect. */
export interface Objection {
  code: string;
  /** What is wrong. */
  cause: string;
  remedy: string;
  field?: string;
  /** Present if a person can overrule it. It names the very thing overruled, so that a later one still counts. */
  concern?: string;
}

export interface Circumstances {
  market: Market;
  premise: PremiseRun;
  moratoriums: readonly StoredMoratorium[];
  now: Instant;
  /** When the request was made. It is `now` unless the guards are running again. */
  madeAt: Instant;
  county: string | undefined;
  staffedOnWeekends: boolean;
}

const confirm = 'If it is right all the same, send it again with confirmed set.';

function* otherDisconnects(
  request: OrderRequest,
  { market, premise, now }: Circumstances,
): Generator<Objection> {
  for (const { placed, stage } of premise.liveDisconnects) {
    const other = placed.order;
    const isSameKind =
      other.purpose === request.purpose ||
      (isNonPayDisconnect(other.purpose) && isNonPayDisconnect(request.purpose));
    if (stage !== 'pending' || !isSameKind) continue;
    yield other.sent && now >= responseDueAt(market, other)
      ? {
          code: 'responseMissing',
          cause: `Disconnect ${other.reference} has had no response, and may have been worked.`,
          remedy: `Ask the TDSP. ${confirm}`,
          concern: `unanswered ${other.reference}`,
        }
      : {
          code: 'disconnectPending',
          cause: `Disconnect ${other.reference} is already pending at this premise.`,
          remedy: 'Wait for its response, or stop it first.',
        };
  }
}

function* customerConcerns(request: OrderRequest, { premise }: Circumstances): Generator<Objection> {
  if (request.specialNeeds) {
    yield {
      code: 'specialNeeds',
      cause: 'This customer has special needs, and may depend on the power.',
      remedy: confirm,
      concern: 'special needs',
    };
  }
  const { departure } = premise.customer;
  if (departure) {
    const how = departure.type === 'customer.movedOut' ? 'moved out' : 'switched away';
    yield {
      code: 'premiseLeft',
      cause: `The customer ${how} ${formatForPeople(departure.at)}, so someone else may live there.`,
      remedy: confirm,
      concern: departure.id,
    };
  }
}

function* nonPayObjections(request: OrderRequest, circumstances: Circumstances): Generator<Objection> {
  const { market, premise, now, madeAt, county, staffedOnWeekends } = circumstances;
  const tdsp = market.tdsp(tdspOf(market, request));
  const { calendar, priorities } = tdsp;
  const date = request.requestedDate ?? centralDate(now);
  const { payments, paymentsSinceArrival } = premise.customer;

  if (!staffedOnWeekends && !(calendar.isBusinessDay(date) && calendar.isBusinessDay(addDays(date, 1)))) {
    let better = calendar.nextBusinessDay(date);
    while (!calendar.isBusinessDay(addDays(better, 1)) && better < addDays(date, 30)) {
      better = calendar.nextBusinessDay(better);
    }
    const day = isWeekend(date)
      ? 'on a weekend'
      : calendar.isHoliday(date)
        ? 'a holiday'
        : 'the day before a weekend or holiday';
    yield {
      code: 'notStaffed',
      field: 'requestedDate',
      cause: `${date} is ${day}, when the retailer is not staffed to take a payment.`,
      remedy: `Ask for ${better} instead.`,
    };
  } else if (isWeekend(date) && (request.priority === priorities.prepaid || payments.at(-1)?.prepaid)) {
    yield {
      code: 'prepaidOnWeekend',
      field: 'requestedDate',
      cause: 'A prepaid customer is never disconnected on a weekend day.',
      remedy: `Ask for ${calendar.nextBusinessDay(date)} instead.`,
    };
  }

  // The request itself is forbidden during a moratorium, whatever date it asks for.
  const inForce = circumstances.moratoriums.filter(({ from, to }) =>
    [date, centralDate(now)].some((day) => from <= day && day <= to),
  );
  const isKnown = county !== undefined && isCounty(county);
  const moratorium = inForce.find((one) => !isKnown || countyKey(one.county) === countyKey(county));
  if (moratorium) {
    const cause = `${moratorium.county} is under a weather moratorium from ${moratorium.from} to ${moratorium.to}`;
    yield !isKnown
      ? {
          code: 'countyRequired',
          field: 'county',
          cause: `${cause}, and ${county === undefined ? 'this request has no county' : `${quote(county)} is no Texas county`}.`,
          remedy: "Give the premise's county.",
        }
      : { code: 'moratorium', field: 'county', cause: `${cause}.`, remedy: 'Ask again when it is over.' };
  }

  const asked = { purpose: request.purpose, at: madeAt, confirmed: null };
  // One that does not count, such as a top-up, still deserves a second look on the next business day.
  const since = recentPaymentsSince(market, centralDate(madeAt));
  const isRecent = (payment: Payment): boolean =>
    (payments.includes(payment) && countsAgainst(market, payment, asked)) ||
    (payment.charges === 'service' && payment.at >= since);
  for (const { id, at } of paymentsSinceArrival.filter(isRecent)) {
    yield {
      code: 'recentPayment',
      cause: `The customer paid ${formatForPeople(at)}.`,
      remedy: confirm,
      concern: id,
    };
  }
}

/** Every reason not to send a request that cuts power. They run when it is made and again when it is claimed. */
export function objectionsTo(request: OrderRequest, circumstances: Circumstances): Objection[] {
  if (request.action !== 'original' || !cutsPower(request.purpose)) return [];
  return [
    ...otherDisconnects(request, circumstances),
    ...(isNonPayDisconnect(request.purpose) ? nonPayObjections(request, circumstances) : []),
    ...customerConcerns(request, circumstances),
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
