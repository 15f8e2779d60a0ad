import { centralDate, centralInstant, midnightAfter, startOfDay } from './central-time.js';
import { addDays, friday, hour, laterDate, weekday, type Instant, type IsoDate } from './dates.js';
import type { Market, Tdsp } from './market.js';
import { isMeterTest } from './purposes.js';

/** Paid by the first time on a business day, the reconnect must leave by the second. */
const paymentTable = [
  ['12:00', '14:00'],
  ['17:00', '19:00'],
  ['19:00', '21:00'],
] as const;

const usualFieldHours: [string, string] = ['07:00', '17:00'];

/** The days that a disconnection notice gives a customer (PUCT 25.483(g), (h) and (l)). */
export const noticeDays = { usual: 10, specialNeeds: 21 } as const;

/** The midnight that ends a count of business days: a TDSP's for its own time, and the market's for a retailer's. */
export function afterBusinessDays({ calendar }: Tdsp | Market, from: IsoDate, count: number): Instant {
  return midnightAfter(calendar.addBusinessDays(from, count));
}

/** When the retailer must have sent the reconnect (PUCT 25.483, and 25.498 for prepaid service). */
export function reconnectSendDeadline({ calendar }: Market, paidAt: Instant, prepaid: boolean): Instant {
  if (prepaid) return paidAt + hour;
  const date = centralDate(paidAt);
  const row = calendar.isBusinessDay(date) && paymentTable.find(([by]) => paidAt <= centralInstant(date, by));
  const byTable = row
    ? centralInstant(date, row[1])
    : centralInstant(calendar.nextBusinessDay(date), '14:00');
  return Math.min(byTable, paidAt + 48 * hour);
}

/** A payment from this time on is too recent for a disconnect to be asked for on a date without a second look. */
export const recentPaymentsSince = ({ calendar }: Market, date: IsoDate): Instant =>
  startOfDay(calendar.previousBusinessDay(date));

/** What decides how long a TDSP has for a reconnect. */
export interface ReconnectWork {
  sentAt: Instant;
  requestedDate: IsoDate | null;
  priority: string | null;
  /** Only after a cut for non-payment is standard work due in less than the longest time. */
  isNonPay: boolean;
  /** Whether it needs no crew. */
  isRemote: boolean;
}

const isAfterHour = (at: Instant, cutoff: number): boolean =>
  at > centralInstant(centralDate(at), `${String(cutoff).padStart(2, '0')}:00`);

/** When the TDSP should have reconnected, and when it is late beyond doubt. Only the hour for prepaid service is confirmed. */
export function reconnectWorkDeadlines(
  { deadlines }: Pick<Market, 'deadlines'>,
  { priorities, calendar }: Tdsp,
  { sentAt, requestedDate, priority, isNonPay, isRemote }: ReconnectWork,
): { dueAt: Instant; lateAt: Instant; isAssumed: boolean } {
  const from = Math.max(sentAt, requestedDate ? startOfDay(requestedDate) : -Infinity);
  const [date, isPrepaid] = [centralDate(from), priority === priorities.prepaid];
  const lateAt = from + (isPrepaid ? deadlines.prepaidReconnectHours : deadlines.reconnectHours) * hour;
  const limits = [lateAt];
  if (isRemote) limits.push(from + deadlines.remoteReconnectHours * hour);
  if (isPrepaid) return { dueAt: Math.min(...limits), lateAt, isAssumed: false };
  if (
    priority !== priorities.standard &&
    [priorities.sameDay, priorities.weekend, priorities.holiday].includes(priority ?? '')
  ) {
    limits.push(midnightAfter(addDays(date, Number(isAfterHour(from, deadlines.sameDayCutoffHour)))));
  } else if (isNonPay) {
    const isInTime = calendar.isBusinessDay(date) && !isAfterHour(from, deadlines.standardCutoffHour);
    limits.push(midnightAfter(isInTime ? date : calendar.nextBusinessDay(date)));
  }
  return { dueAt: Math.min(...limits), lateAt, isAssumed: true };
}

/** Whether an ordinary reconnect that is asked for at some time needs a phone call as well (RMG 8.3.4.2(1)). */
export function needsPhoneCall(
  { calendar, reconnectNeedsCallAfter, disconnectHours = usualFieldHours }: Tdsp,
  at: Instant,
): boolean {
  if (reconnectNeedsCallAfter === undefined) return false;
  const date = centralDate(at);
  return (
    !calendar.isBusinessDay(date) ||
    at < centralInstant(date, disconnectHours[0]) ||
    at > centralInstant(date, reconnectNeedsCallAfter)
  );
}

/** When a request with no response should be chased. */
export function responseDeadline({ deadlines }: Market, tdsp: Tdsp, purpose: string, from: IsoDate): Instant {
  const days = isMeterTest(purpose)
    ? deadlines.meterTestResponseBusinessDays
    : deadlines.responseBusinessDays;
  return afterBusinessDays(tdsp, from, days);
}

/** When the retailer must have asked for a payment-plan hold to be removed (PUCT 25.480). A late payoff's is unconfirmed. */
export function holdRemovalDeadline(
  { deadlines, calendar }: Market,
  paidAt: Instant,
): { dueAt: Instant; isAssumed: boolean } {
  const date = centralDate(paidAt);
  const inTime = calendar.isBusinessDay(date) && paidAt <= centralInstant(date, '22:00');
  const countedOn = inTime || !deadlines.latePayoffCountsNextDay ? date : calendar.nextBusinessDay(date);
  return { dueAt: centralInstant(calendar.nextBusinessDay(countedOn), '12:00'), isAssumed: !inTime };
}

/** When the TDSP must have removed it (PUCT 25.480). */
export function holdWorkDeadline({ calendar }: Tdsp, sentAt: Instant): Instant {
  const date = centralDate(sentAt);
  const inTime = calendar.isBusinessDay(date) && !isAfterHour(sentAt, 13);
  return centralInstant(inTime ? date : calendar.nextBusinessDay(date), '20:00');
}

/** The earliest date on which an invoice may fall due. */
export function earliestDueDate({ deadlines }: Market, { calendar }: Tdsp, invoiceDate: IsoDate): IsoDate {
  return calendar.businessDayOnOrAfter(addDays(invoiceDate, deadlines.invoiceDueDays));
}

/** The last day for an 824 (RMG 7.7.1). It is the retailer's own deadline, so no TDSP's holiday moves it. */
export function lastDayToReject({ deadlines, calendar }: Market, invoiceDate: IsoDate): IsoDate {
  return calendar.addBusinessDays(invoiceDate, deadlines.rejectBusinessDays);
}

/** The first day from now on which the TDSP may work a non-pay disconnect. */
export function nextDisconnectWorkDate(
  { calendar, worksFridays = true, disconnectHours = usualFieldHours }: Tdsp,
  requestedDate: IsoDate,
  now: Instant,
  isFridayBarred: (date: IsoDate) => boolean,
): IsoDate {
  const today = centralDate(now);
  const soonest = now < centralInstant(today, disconnectHours[1]) ? today : addDays(today, 1);
  let date = calendar.businessDayOnOrAfter(laterDate(soonest, requestedDate));
  while (
    calendar.precedesHoliday(date) ||
    (weekday(date) === friday && (!worksFridays || isFridayBarred(date)))
  ) {
    date = calendar.nextBusinessDay(date);
  }
  return date;
}

const businessHours = ['08:00', '17:00'] as const;

export function afterBusinessHours({ calendar }: Market, from: Instant, hours: number): Instant {
  let left = hours * hour;
  for (let date = calendar.businessDayOnOrAfter(centralDate(from)); ; date = calendar.nextBusinessDay(date)) {
    const start = Math.max(from, centralInstant(date, businessHours[0]));
    const open = centralInstant(date, businessHours[1]) - start;
    if (left <= open) return start + left;
    left -= Math.max(0, open);
  }
}

/** When a move-in with no answer calls for the TDSP's safety net (PUCT 25.487(d)). */
export function moveInAnswerDeadline(market: Market, date: IsoDate, sentAt: Instant): Instant {
  return Math.max(
    centralInstant(market.calendar.previousBusinessDay(date), '12:00'),
    afterBusinessHours(market, sentAt, market.deadlines.moveInAnswerBusinessHours),
  );
}
