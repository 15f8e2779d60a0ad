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

/** When the TDSP should have reconnected, and when it is late beyond doubt. Its shorter times are unconfirmed. */
export function reconnectWorkDeadlines(
  { deadlines }: Pick<Market, 'deadlines'>,
  { priorities }: Tdsp,
  request: { sentAt: Instant; requestedDate: IsoDate | null; priority: string | null; isRemote: boolean },
): { dueAt: Instant; lateAt: Instant } {
  const { sentAt, requestedDate, priority, isRemote } = request;
  const from = Math.max(sentAt, requestedDate ? startOfDay(requestedDate) : -Infinity);
  const lateAt =
    from +
    (priority === priorities.prepaid ? deadlines.prepaidReconnectHours : deadlines.reconnectHours) * hour;
  const isUrgent =
    priority !== priorities.standard &&
    [priorities.sameDay, priorities.weekend, priorities.holiday].includes(priority ?? '');
  const date = centralDate(from);
  const isAfterCutoff =
    from > centralInstant(date, `${String(deadlines.sameDayCutoffHour).padStart(2, '0')}:00`);
  const byPriority = isUrgent ? midnightAfter(addDays(date, Number(isAfterCutoff))) : Infinity;
  const byMeter = isRemote ? from + deadlines.remoteReconnectHours * hour : Infinity;
  return { dueAt: Math.min(lateAt, byPriority, byMeter), lateAt };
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

/** When the retailer must have asked for a payment-plan hold to be removed (PUCT 25.480). */
export function holdRemovalDeadline({ deadlines, calendar }: Market, paidAt: Instant): Instant {
  const date = centralDate(paidAt);
  const inTime = calendar.isBusinessDay(date) && paidAt <= centralInstant(date, '22:00');
  const countedOn = inTime || !deadlines.latePayoffCountsNextDay ? date : calendar.nextBusinessDay(date);
  return centralInstant(calendar.nextBusinessDay(countedOn), '12:00');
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
