import type { OrderRequest } from '../../edi/messages.js';
import { quote } from '../../edi/x12/problem.js';
import { centralDate, formatForPeople } from '../../market/central-time.js';
import { countyKey, isCounty } from '../../market/counties.js';
import { addDays, isWeekend, type IsoDate } from '../../market/dates.js';
import { noticeDays, recentPaymentsSince } from '../../market/deadlines.js';
import type { Tdsp } from '../../market/market.js';
import { tdspOf } from '../orders/run-order.js';
import { barOfMoratorium, barOfProtection, covers } from '../premise/bars.js';
import { countsAgainst } from '../premise/payments.js';
import { concern, type Circumstances, type Objection } from './objection.js';

/** A non-pay disconnect, with what its guards all need to know. */
interface Case extends Circumstances {
  request: OrderRequest;
  tdsp: Tdsp;
  date: IsoDate;
  today: IsoDate;
  isPrepaid: boolean;
}

function* staffing({ market, request, tdsp, date, retailer }: Case): Generator<Objection> {
  if (retailer.staffedOnWeekends) return;
  // A holiday on either list makes a day unstaffed.
  const isStaffed = (day: IsoDate): boolean =>
    market.calendar.isBusinessDay(day) && tdsp.calendar.isBusinessDay(day);
  const isFit = (day: IsoDate): boolean => isStaffed(day) && isStaffed(addDays(day, 1));
  if (!isFit(date)) {
    let better = addDays(date, 1);
    while (!isFit(better) && better < addDays(date, 30)) better = addDays(better, 1);
    const day = isWeekend(date)
      ? 'on a weekend'
      : isStaffed(date)
        ? 'the day before a weekend or holiday'
        : 'a holiday';
    yield {
      code: 'notStaffed',
      field: 'requestedDate',
      cause: `${date} is ${day}, when the retailer is not staffed to take a payment.`,
      remedy: `Ask for ${better} instead.`,
    };
  } else if (request.fridayAuthorized) {
    yield {
      code: 'notStaffed',
      field: 'fridayAuthorized',
      cause: 'Friday flag Y lets the TDSP work it on a Friday, and the retailer is not staffed on weekends.',
      remedy: 'Leave it out, or set retailer.staffedOnWeekends if you are.',
    };
  }
}

function* prepaidOnWeekend({ market, date, today, isPrepaid, retailer }: Case): Generator<Objection> {
  if (!isPrepaid) return;
  if (isWeekend(today)) {
    yield {
      code: 'prepaidOnWeekend',
      cause: "A prepaid customer's disconnect is never sent on a weekend day.",
      remedy: `Ask again on ${market.calendar.nextBusinessDay(today)}.`,
    };
  } else if (isWeekend(date) && retailer.staffedOnWeekends) {
    yield {
      code: 'prepaidOnWeekend',
      field: 'requestedDate',
      cause: 'A prepaid customer is never disconnected on a weekend day.',
      remedy: `Ask for ${market.calendar.nextBusinessDay(date)} instead.`,
    };
  }
}

/** The request itself is forbidden during a moratorium, whatever date it asks for. */
function* moratorium({ moratoriums, date, today, dispatch: { county } }: Case): Generator<Objection> {
  const inForce = moratoriums.filter((one) => [date, today].some((day) => covers(barOfMoratorium(one), day)));
  const isKnown = county !== undefined && isCounty(county);
  const found = inForce.find((one) => !isKnown || countyKey(one.county) === countyKey(county));
  if (!found) return;
  const { cause } = barOfMoratorium(found);
  yield isKnown
    ? { code: 'moratorium', field: 'county', cause: `${cause}.`, remedy: 'Ask again when it is over.' }
    : {
        code: 'countyRequired',
        field: 'county',
        cause: `${cause}, and ${county === undefined ? 'this request has no county' : `${quote(county)} is no Texas county`}.`,
        remedy: "Give the premise's county.",
      };
}

function* protection({ premise, date }: Case): Generator<Objection> {
  for (const { id, to, cause } of premise.customer.protections.map(barOfProtection)) {
    if (to !== null && to < date) continue;
    const remedy =
      to === null
        ? `If that is over, retract ${id}.`
        : `Ask for a day after ${to}, or retract ${id} if it is over.`;
    yield { code: 'protected', cause: `${cause}.`, remedy };
  }
}

function* notice({ request, premise, today, isPrepaid, retailer, dispatch }: Case): Generator<Objection> {
  const { noticeIssuedOn } = dispatch;
  const field = 'noticeIssuedOn';
  if (noticeIssuedOn === undefined) {
    if (!retailer.requireNotice || isPrepaid) return;
    const cause = "The settings require the date of the customer's disconnection notice.";
    yield { code: 'noticeRequired', field, cause, remedy: 'Give it.' };
    return;
  }
  const days =
    request.specialNeeds || premise.customer.specialNeeds ? noticeDays.specialNeeds : noticeDays.usual;
  const firstDay = addDays(noticeIssuedOn, days + 1);
  if (today >= firstDay) return;
  const cause = `The customer has ${days} days from the notice of ${noticeIssuedOn}.`;
  yield { code: 'noticePeriod', field, cause, remedy: `Ask again on ${firstDay} or later.` };
}

function* recentPayments({ market, request, premise: { customer }, dispatch }: Case): Generator<Objection> {
  const asked = { purpose: request.purpose, at: dispatch.queuedAt, confirmed: null };
  // One that does not count, such as a top-up, still deserves a second look on the next business day.
  const since = recentPaymentsSince(market, centralDate(dispatch.queuedAt));
  for (const payment of customer.paymentsSinceArrival) {
    const counts = customer.payments.includes(payment) && countsAgainst(market, payment, asked);
    if (counts || (payment.charges === 'service' && payment.at >= since)) {
      yield concern('recentPayment', payment.id, `The customer paid ${formatForPeople(payment.at)}.`);
    }
  }
}

function* pendingMoveOut({ premise, now }: Case): Generator<Objection> {
  for (const { id, date, overdueAt } of premise.service.moveOuts) {
    const cause = `Our move-out ${id} for ${date} is pending`;
    yield overdueAt !== null && now >= overdueAt
      ? concern(
          'responseMissing',
          `unanswered ${id}`,
          `${cause}, and news of it is overdue.`,
          'Ask ERCOT. If it is over',
        )
      : {
          code: 'moveOutPending',
          cause: `${cause}.`,
          remedy: 'Let it be worked, or cancel it with an 814_08 first.',
        };
  }
}

const guards = [pendingMoveOut, staffing, prepaidOnWeekend, moratorium, protection, notice, recentPayments];

/** The law's conditions on a disconnect for non-payment (PUCT 25.483 and 25.498). */
export function nonPayObjections(request: OrderRequest, circumstances: Circumstances): Objection[] {
  const { market, premise, now, dispatch } = circumstances;
  const [tdsp, today] = [market.tdsp(tdspOf(market, request)), centralDate(now)];
  const isPrepaid =
    (dispatch.prepaid ?? request.priority === tdsp.priorities.prepaid) || premise.customer.isPrepaid;
  const one = { ...circumstances, request, tdsp, today, date: request.requestedDate ?? today, isPrepaid };
  return guards.flatMap((guard) => [...guard(one)]);
}
