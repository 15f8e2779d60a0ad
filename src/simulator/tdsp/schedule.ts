import { centralDate, centralInstant, startOfDay } from '../../market/central-time.js';
import { friday, hour, laterDate, minute, weekday, type Instant, type IsoDate } from '../../market/dates.js';
import { cutsPower, isNonPayDisconnect, isReconnect, isSwitchHold } from '../../market/purposes.js';
import type { Random } from '../random.js';
import type { Office } from './office.js';
import { fieldHours, practicesOf } from './practices.js';
import type { WorkOrder } from './records.js';

/** From `start` it is too late to change or stop the work. */
export interface Visit {
  start: Instant;
  end: Instant;
}

const crewTimeOnSite = 30 * minute;

const visitAt = (start: Instant, length = 0): Visit => ({ start, end: start + length });
const firstDate = ({ request }: WorkOrder): IsoDate =>
  laterDate(request.requestedDate ?? request.date, request.notBefore ?? '');

/** The same work at the same meter takes the same time, whenever it is asked for. */
function chanceOf({ random }: Office, { meter, request }: WorkOrder): Random {
  const cycle = meter.powerOrders.filter((order) => cutsPower(order.request.purpose)).length;
  return random.of(meter.esiId, request.purpose, cycle);
}

function mayDisconnectOn({ market }: Office, order: WorkOrder, date: IsoDate): boolean {
  const { calendar, fridayFlagAppliesTo } = order.tdsp;
  if (calendar.precedesHoliday(date)) return false;
  if (weekday(date) !== friday) return true;
  if (!practicesOf(order.tdsp).disconnectsOnFridays) return false;
  if (order.request.fridayAuthorized) return true;
  const lastDayOnTime = calendar.addBusinessDays(firstDate(order), market.deadlines.overdueBusinessDays);
  return fridayFlagAppliesTo === 'overdue' && date <= lastDayOnTime;
}

/** The first visit that fits in working hours on a business day that the order allows. */
function inFieldHours(office: Office, order: WorkOrder, from: Instant, needsCrew: boolean): Visit {
  const { calendar } = order.tdsp;
  const { purpose } = order.request;
  const [opens, closes] = isNonPayDisconnect(purpose) ? practicesOf(order.tdsp).disconnectHours : fieldHours;
  const random = chanceOf(office, order);
  const wait = needsCrew ? random.minutes(120, 300) : random.minutes(30, 90);
  let date = calendar.businessDayOnOrAfter(centralDate(from));
  if (needsCrew && !isReconnect(purpose)) date = calendar.addBusinessDays(date, order.meter.backlogDays);
  for (; ; date = calendar.nextBusinessDay(date)) {
    const start = Math.max(from, centralInstant(date, opens)) + wait;
    const visit = visitAt(start, needsCrew ? crewTimeOnSite : 0);
    const isAllowed = !isNonPayDisconnect(purpose) || mayDisconnectOn(office, order, date);
    if (isAllowed && visit.end < centralInstant(date, closes)) return visit;
  }
}

function reconnectVisit(office: Office, order: WorkOrder, from: Instant, needsCrew: boolean): Visit {
  const [random, { market }] = [chanceOf(office, order), office];
  const { prepaid, sameDay, weekend, holiday } = order.tdsp.priorities;
  const { priority } = order.request;
  if (priority === prepaid) return visitAt(from + random.minutes(5, 30));
  if (!needsCrew) return visitAt(from + random.minutes(15, 90));
  if ([sameDay, weekend, holiday].some((code) => code === priority)) {
    return visitAt(from + random.minutes(60, 180), crewTimeOnSite);
  }
  const lastStart = from + market.deadlines.reconnectHours * hour - 2 * hour;
  return visitAt(Math.min(inFieldHours(office, order, from, true).start, lastStart), crewTimeOnSite);
}

/** A request that is in by 13:00 on a business day is done that evening, and any other on the next. */
function holdVisit({ tdsp: { calendar } }: WorkOrder, from: Instant): Visit {
  const date = centralDate(from);
  const isInTime = calendar.isBusinessDay(date) && from <= centralInstant(date, '13:00');
  return visitAt(centralInstant(isInTime ? date : calendar.nextBusinessDay(date), '18:00'));
}

/** When an order that is taken up now will be worked. */
export function planVisit(office: Office, order: WorkOrder): Visit {
  const { purpose, location } = order.request;
  const from = Math.max(office.agenda.now, startOfDay(firstDate(order)));
  if (isSwitchHold(purpose)) return holdVisit(order, from);
  if (isReconnect(purpose)) {
    const cut = order.disconnect?.request;
    const wasByHand = cut !== undefined && (!isNonPayDisconnect(cut.purpose) || cut.location === 'PDL');
    return reconnectVisit(office, order, from, wasByHand || !order.meter.isRemote);
  }
  const suitsRemote = purpose.startsWith('RD') || (isNonPayDisconnect(purpose) && location !== 'PDL');
  return inFieldHours(office, order, from, !(suitsRemote && order.meter.isRemote));
}
