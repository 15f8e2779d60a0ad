import type { OrderRequest } from '../../edi/messages.js';
import { quote } from '../../edi/x12/problem.js';
import { centralDate, formatForPeople, startOfDay } from '../../market/central-time.js';
import { countiesAt, countyKey, placeOf } from '../../market/counties.js';
import { addDays, isWeekend, type IsoDate } from '../../market/dates.js';
import { noticeDays, recentPaymentsSince, responseDeadline } from '../../market/deadlines.js';
import type { Tdsp } from '../../market/market.js';
import { tdspOf } from '../orders/run-order.js';
import { barOfMoratorium, coversDay } from '../premise/bars.js';
import { isWithinNotice, paysFor } from '../premise/tenancy.js';
import { concern, type GuardContext, type Objection } from './objection.js';

/** A non-pay disconnect, with what its guards all need to know. */
interface Case extends GuardContext {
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
function* moratorium({
  request,
  moratoriums,
  date,
  today,
  dispatch: { county },
}: Case): Generator<Objection> {
  const place = placeOf(county, request.customer?.zip);
  const counties = countiesAt(place);
  const found = moratoriums.find(
    (one) =>
      [date, today].some((day) => coversDay(barOfMoratorium(one), day)) &&
      (counties.length === 0 || counties.includes(countyKey(one.county))),
  );
  if (!found) return;
  const { words: cause, isDoubtful } = barOfMoratorium(found, place);
  const lack = county === undefined ? 'this request has no county' : `${quote(county)} is no Texas county`;
  yield counties.length > 0
    ? {
        code: 'moratorium',
        field: 'county',
        cause: `${cause}.`,
        remedy: `Ask again when it is over${isDoubtful ? ", or give the premise's county" : ''}.`,
      }
    : {
        code: 'countyRequired',
        field: 'county',
        cause: `${cause}, and ${lack}. Its ZIP code is not one that we know.`,
        remedy: "Give the premise's county.",
      };
}

function* protection({ market, request, tdsp, premise, date }: Case): Generator<Objection> {
  const answerDueAt = responseDeadline(market, tdsp, request.purpose, date);
  for (const { id, from, until, words } of premise.customer.protections) {
    if (until <= startOfDay(date) || from >= answerDueAt) continue;
    const remedy =
      until === Infinity
        ? `If that is over, retract ${id}.`
        : `Ask for a day after ${centralDate(until - 1)}, or retract ${id} if it is over.`;
    yield { code: 'protected', cause: `${words}.`, remedy };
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

/** A move-in's read may come days after its date, so one that is only expected counts too. */
function* newCustomer({ market, premise, date, isPrepaid, dispatch }: Case): Generator<Objection> {
  if (isPrepaid) return;
  const { arrival, newcomer } = premise.customer;
  const awaited = premise.history.happenings.flatMap((one) =>
    one.type === 'arrival.expected' && one.date <= date && ![arrival?.id, arrival?.otherId].includes(one.id)
      ? { id: one.id, at: startOfDay(one.date), verb: 'is due there on' }
      : [],
  );
  for (const { id, at, verb } of [...(newcomer ? [{ ...newcomer, verb: 'came on' }] : []), ...awaited]) {
    if (!isWithinNotice(market, at, dispatch.queuedAt, false)) continue;
    yield concern(
      'newCustomer',
      id,
      `A new customer ${verb} ${centralDate(at)}, too lately to have had notice.`,
    );
  }
}

function* recentPayments({
  market,
  request,
  premise: { customer },
  isPrepaid,
  dispatch,
}: Case): Generator<Objection> {
  // One that does not count still deserves a second look: a top-up on its day, and any other on the next business day.
  const day = centralDate(dispatch.queuedAt);
  const since = isPrepaid ? startOfDay(day) : recentPaymentsSince(market, day);
  for (const payment of customer.paymentsSinceArrival) {
    const counts =
      customer.payments.includes(payment) && isWithinNotice(market, payment.at, dispatch.queuedAt, isPrepaid);
    if (paysFor(payment, request.purpose) && (counts || payment.at >= since)) {
      yield concern('recentPayment', payment.id, `The customer paid ${formatForPeople(payment.at)}.`);
    }
  }
}

function* pendingMoveOut({ premise, now }: Case): Generator<Objection> {
  for (const { id, date, overdueAt } of premise.moveOuts) {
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

const guards = [
  pendingMoveOut,
  staffing,
  prepaidOnWeekend,
  moratorium,
  protection,
  notice,
  newCustomer,
  recentPayments,
];

/** The law's conditions on a disconnect for non-payment (PUCT 25.483 and 25.498). */
export function nonPayObjections(request: OrderRequest, circumstances: GuardContext): Objection[] {
  const { market, premise, now, dispatch } = circumstances;
  const [tdsp, today] = [market.tdsp(tdspOf(market, request)), centralDate(now)];
  const isPrepaid =
    (dispatch.prepaid ?? request.priority === tdsp.priorities.prepaid) || premise.customer.isPrepaid;
  const one = { ...circumstances, request, tdsp, today, date: request.requestedDate ?? today, isPrepaid };
  return guards.flatMap((guard) => [...guard(one)]);
}
