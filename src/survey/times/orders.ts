import type { Answer, OrderRequest, OrderResponse } from '../../edi/messages.js';
import { marksManualMeter } from '../../edi/premise-update.js';
import { centralInstant, startOfDay } from '../../market/central-time.js';
import { friday, hour, weekday, type Instant, type IsoDate } from '../../market/dates.js';
import { afterBusinessDays, reconnectWorkDeadlines } from '../../market/deadlines.js';
import type { Deadlines, Market } from '../../market/market.js';
import { isMeterTest, isNonPayDisconnect, isNonPayReconnect, isReconnect } from '../../market/purposes.js';
import { agreesIf, type Evidence } from '../evidence.js';
import { idOf, Sample, type Memo } from '../sample.js';
import type { SeenSet } from '../seen-set.js';
import type { TdspRow } from '../tdsp-row.js';
import type { Durations } from './durations.js';
import { inOrder, type DatedMemo, type Matcher } from './matcher.js';

interface Asked extends DatedMemo, Pick<OrderRequest, 'purpose' | 'priority' | 'fridayAuthorized'> {
  kind: 'request';
  premise: number;
  /** Its requested date, or else its own. */
  start: IsoDate;
}

interface Answered extends DatedMemo, Pick<OrderResponse, 'completedDate' | 'completedTime'> {
  kind: Answer;
  premise: number | null;
  tdsp: TdspRow;
  isEarlyReconnect: boolean;
}

interface Amended extends DatedMemo {
  kind: 'amendment';
  premise: number;
}

type OrderMemo = Asked | Answered | Amended;

const isAnswer = (memo: OrderMemo): memo is Answered => memo.kind !== 'request' && memo.kind !== 'amendment';

/** Matches each 650_01 to its 650_02, by reference. */
export class Orders implements Matcher {
  private readonly orders: Sample<OrderMemo>;
  private readonly remoteMeters: Sample<Memo & { at: Instant; isRemote: boolean }>;

  constructor(
    private readonly market: Market,
    capacity: number,
  ) {
    this.orders = new Sample(capacity);
    this.remoteMeters = new Sample(capacity);
  }

  get sampledOneIn(): Record<string, number> {
    return { orders: this.orders.oneIn, remoteMeters: this.remoteMeters.oneIn };
  }

  see(seen: SeenSet): void {
    const { message, tdsp } = seen;
    const isManual =
      message?.type === '814_20' &&
      message.otherSegments.some((one) => marksManualMeter(one, this.market.layout));
    if (message && (isManual || 'remoteMeter' in message)) {
      const at = startOfDay(message.date);
      this.remoteMeters.add(idOf(message.esiId), { id: isManual ? -at : at, at, isRemote: !isManual });
    }
    if (message?.type !== '650_01' && message?.type !== '650_02') return;
    const { type, reference, date, esiId } = message;
    const [id, at, premise] = [idOf(type, reference, date, esiId), seen.sentAt, idOf(esiId)];
    if (message.type === '650_02') {
      const { answer, completedDate, completedTime, reasons } = message;
      this.orders.add(idOf(message.cites), {
        kind: answer,
        id,
        at,
        date,
        premise: esiId === null ? null : premise,
        tdsp,
        completedDate,
        completedTime,
        isEarlyReconnect: reasons.some(({ code }) => code === 'RWD'),
      });
    } else if (message.action === 'original') {
      const { purpose, priority, fridayAuthorized } = message;
      const start = message.requestedDate ?? date;
      const asked: Asked = {
        kind: 'request',
        id,
        at,
        date,
        premise,
        start,
        purpose,
        priority,
        fridayAuthorized,
      };
      // A long value would keep its whole set in memory, and is no code.
      if (purpose.length + (priority?.length ?? 0) < 13) this.orders.add(idOf(reference), asked);
    } else this.orders.add(idOf(message.cites), { kind: 'amendment', id, at, date, premise });
  }

  conclude(evidence: Evidence, durations: Durations): void {
    for (const group of this.orders.groups()) {
      const memos = inOrder(group);
      for (const asked of memos.filter((memo) => memo.kind === 'request')) {
        // Over years, a reference may be used again.
        const related = memos.filter(
          ({ premise, date }) => (premise ?? asked.premise) === asked.premise && date >= asked.date,
        );
        const next = related.find(({ kind, date }) => kind === 'request' && date > asked.date);
        const own = related.filter(({ date }) => next === undefined || date < next.date);
        const answered = own.find(isAnswer);
        // A change moves the dates that the TDSP works to.
        if (!answered || own.some(({ kind }) => kind === 'amendment')) continue;
        this.time(durations, asked, answered);
        this.checkPractices(evidence, asked, answered);
      }
    }
  }

  private time(durations: Durations, asked: Asked, answered: Answered): void {
    const { tdsp, completedDate, completedTime } = answered;
    const key = isMeterTest(asked.purpose) ? 'meterTestResponseBusinessDays' : 'responseBusinessDays';
    durations.addDays(key, tdsp, asked.start, answered.date);
    if (answered.kind !== 'complete' || completedDate === null) return;
    if (isNonPayDisconnect(asked.purpose)) {
      durations.addDays('overdueBusinessDays', tdsp, asked.start, completedDate);
    } else if (isReconnect(asked.purpose) && asked.at !== null && completedTime !== null) {
      this.timeReconnect(durations, tdsp, asked, asked.at, centralInstant(completedDate, completedTime));
    }
  }

  private timeReconnect(
    durations: Durations,
    tdsp: TdspRow,
    asked: Asked,
    sentAt: Instant,
    doneAt: Instant,
  ): void {
    const request = {
      sentAt,
      requestedDate: asked.start,
      priority: asked.priority,
      isNonPay: false,
      isRemote: false,
    };
    const under = (deadlines: Deadlines, changes = {}): { dueAt: Instant; lateAt: Instant } =>
      reconnectWorkDeadlines({ deadlines }, tdsp.profile, { ...request, ...changes });
    const isPrepaid = asked.priority === tdsp.profile.priorities.prepaid;
    const key = isPrepaid ? 'prepaidReconnectHours' : 'reconnectHours';
    const { dueAt, lateAt } = under(this.market.deadlines);
    const taken = this.market.deadlines[key] + (doneAt - lateAt) / hour;
    durations.add(key, tdsp, taken, (deadlines) => doneAt <= under(deadlines).lateAt);
    if (dueAt < lateAt) {
      durations.add('sameDayCutoffHour', tdsp, taken, (deadlines) => doneAt <= under(deadlines).dueAt);
    } else if (!isPrepaid && isNonPayReconnect(asked.purpose)) {
      durations.add(
        'standardCutoffHour',
        tdsp,
        taken,
        (deadlines) => doneAt <= under(deadlines, { isNonPay: true }).dueAt,
      );
    }
    const mark = this.remoteMeters
      .get(asked.premise)
      .filter(({ at }) => at <= sentAt)
      .sort((a, b) => a.at - b.at)
      .at(-1);
    if (!isPrepaid && isNonPayReconnect(asked.purpose) && mark?.isRemote) {
      const remote = { priority: null, isRemote: true };
      durations.add(
        'remoteReconnectHours',
        tdsp,
        taken,
        (deadlines) => doneAt <= under(deadlines, remote).dueAt,
      );
    }
  }

  private checkPractices(evidence: Evidence, asked: Asked, answered: Answered): void {
    const { tdsp, kind, completedDate } = answered;
    const isDisconnect = isNonPayDisconnect(asked.purpose);
    if ((isDisconnect || isNonPayReconnect(asked.purpose)) && asked.start < asked.date) {
      evidence.add('readings.backdated', tdsp, agreesIf(kind === 'reject', 'not rejected'));
    }
    if (!tdsp.isListed && answered.isEarlyReconnect && asked.at !== null && answered.at !== null) {
      const isAtOnce = answered.at - asked.at < hour;
      evidence.add('tdsps.unlistedEarlyReconnect', tdsp, agreesIf(isAtOnce, 'held for an hour or more'));
    }
    if (isDisconnect && kind === 'complete' && completedDate !== null && asked.fridayAuthorized !== true) {
      this.checkFriday(evidence, tdsp, asked, completedDate);
    }
  }

  private checkFriday(evidence: Evidence, tdsp: TdspRow, asked: Asked, workedOn: IsoDate): void {
    const { profile } = tdsp;
    const overdueAt = afterBusinessDays(profile, asked.start, this.market.deadlines.overdueBusinessDays);
    const [isOverdue, isOnFriday] = [startOfDay(workedOn) >= overdueAt, weekday(workedOn) === friday];
    const isAlwaysBarred = profile.fridayFlagAppliesTo === 'every';
    if (asked.fridayAuthorized === false) {
      if (tdsp.isListed || !isOnFriday) return;
      evidence.add('tdsps.unlistedFridayFlag', tdsp, agreesIf(!isOverdue, 'overdue, and worked on a Friday'));
    } else if (isOnFriday ? isAlwaysBarred || isOverdue : isAlwaysBarred && weekday(asked.start) === friday) {
      evidence.add('readings.noFridayFlag', tdsp, agreesIf(!isOnFriday, 'worked on a Friday'));
    }
  }
}
