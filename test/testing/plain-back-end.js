import { isOwed, isStranded, liveDisconnects } from './plain-premise.js';
import { setsIn } from './plain-reader.js';

const holidays = ['01-01', '01-19', '05-25', '07-03', '09-07', '11-26', '11-27', '12-24', '12-25'].map(
  (day) => `2026-${day}`,
);
const central = new Intl.DateTimeFormat('sv', { timeZone: 'America/Chicago' });
const isSummer = (date) => date >= '20260308' && date < '20261101';
const bankHolidays = ['2026-02-16', '2026-06-19', '2026-10-12', '2026-11-11'];
const finalStatuses = { 51: 'completed', 9: 'unexecutable', U: 'rejected', PT: 'permitRequired' };

/**
 * A back end as a retailer might write it, sharing no code with the product.
 * `bugs` names the mistakes to make; each place that can make one asks `has`.
 */
export class PlainBackEnd {
  requests = new Map();
  responses = new Map();
  holds = [];
  facts = [];
  unreadable = new Set();

  constructor(...bugs) {
    this.has = (name) => bugs.includes(name);
  }

  setTime(now) {
    this.now = now;
  }

  deliver(edi) {
    for (const segments of setsIn(edi, this.has)) this.take(segments);
  }

  record(fact) {
    if (fact.kind !== 'payment' || !this.has('loses payments')) {
      this.facts.push({ ...fact, at: Date.parse(fact.at) });
    }
  }

  take(segments) {
    const find = (tag, qualifier) =>
      segments.find((one) => one[0] === tag && (!qualifier || one[1] === qualifier)) ?? [];
    const [, kind, reference, date, , , cites, , action] = find('BGN');
    const message = {
      reference,
      date,
      cites,
      action,
      purpose: find('REF', '8X')[2],
      esiId: find('REF', 'Q5')[3],
      code: find('REF', 'G7')[2],
      at: this.timeOf(find('GS')[4], find('GS')[5]),
    };
    if (find('ST')[1] === '997') {
      for (const [index, [tag, verdict]] of this.has('ignores 997s') ? [] : segments.entries()) {
        if (tag === 'AK5' && verdict === 'R') {
          this.unreadable.add(this.placeOf(find('AK1')[2], segments[index - 1][2]));
        }
      }
    } else if (find('ST')[1] === '814') {
      this.holds.push({ ...message, held: find('REF', 'SH')[2] === 'Y' });
    } else if (kind === '13') {
      this.takeRequest({
        ...message,
        place: this.placeOf(find('GS')[6], find('ST')[2]),
        requested: find('DTM', '211')[2],
      });
    } else if (this.requests.has(cites) || !this.has('drops a response that comes early')) {
      const isRepeat = this.responses.has(reference);
      if (isRepeat && this.has('crashes on a repeated response')) throw new Error('duplicate key');
      this.responses.set(reference, {
        ...message,
        at: this.timeOf(...find('DTM', '243').slice(2, 4)) || message.at,
      });
    }
  }

  timeOf(date = '', time = '') {
    const day = date && this.has('sorts dates without their year') ? `2026${date.slice(4)}` : date;
    const wall = Date.parse(`${day}${time}`.replace(/^(....)(..)(..)(..)(..).*/, '$1-$2-$3T$4:$5Z'));
    return wall && wall + (isSummer(date) ? 5 : 6) * 3_600_000;
  }

  placeOf(group, set) {
    return this.has('takes one rejected set for its whole group') ? group : `${group} ${set}`;
  }

  takeRequest(request) {
    if (this.requests.has(request.reference) && this.has('reopens an order that is replayed')) {
      for (const { reference } of this.answersTo(request)) this.responses.delete(reference);
    }
    if (!this.requests.has(request.reference)) this.requests.set(request.reference, request);
  }

  answersTo({ reference, esiId }) {
    const matches = (response) => {
      if (this.has('matches responses by ESI ID')) return response.esiId === esiId;
      return this.has('reads references as numbers') && /^\d+$/.test(reference)
        ? Number(response.cites) === Number(reference)
        : response.cites === reference;
    };
    return [...this.responses.values()].filter(matches).sort((a, b) => a.date.localeCompare(b.date));
  }

  standingAnswer(order) {
    const answers = this.answersTo(order).filter(
      ({ action }) => action !== 'WQ' || this.has('takes a WQ to an original for done'),
    );
    if (this.has('lets the last response win')) return answers.at(-1);
    return answers.find(({ action }) => action === '51') ?? answers[0];
  }

  isCancelled({ reference, purpose }) {
    if (/DC00[15]/.test(purpose) && !this.has('lets a DNP be cancelled')) return false;
    const isCancel = ({ action }) =>
      action === 'C' || (action === '2' && this.has('takes an accepted change for a cancel'));
    const cancels = [...this.requests.values()].filter(
      (other) => other.cites === reference && isCancel(other),
    );
    if (this.has('cancels as soon as it asks to')) return cancels.length > 0;
    const counts = ({ action }) =>
      action === 'WQ' || (action === 'U' && this.has('closes an order when its cancel is rejected'));
    return cancels.some((cancel) => this.answersTo(cancel).some(counts));
  }

  status(reference) {
    const order = this.requests.get(reference);
    if (!order) return null;
    const answer = this.standingAnswer(order)?.action;
    let status = finalStatuses[answer] ?? (answer ? 'completed' : 'pending');
    if (answer === 'PT' && this.has('waits on after a PT')) status = 'pending';
    const closedByCancel = this.has('calls a cancelled order unexecutable')
      ? ['pending']
      : ['pending', 'unexecutable'];
    if (closedByCancel.includes(status) && this.isCancelled(order)) return 'cancelled';
    if (status === 'pending' && this.unreadable.has(order.place)) return 'rejected';
    if (!order.purpose.startsWith('SH') || !['pending', 'completed'].includes(status)) return status;
    const isShown = this.holds.some(
      ({ esiId, date, held }) =>
        esiId === order.esiId && date >= order.date && held === (order.purpose === 'SH001'),
    );
    if (isShown || (status === 'completed' && this.has('treats an SH 51 as done'))) return 'confirmed';
    return status === 'completed' ? 'acknowledged' : status;
  }

  overdue(reference) {
    const { purpose, requested } = this.requests.get(reference) ?? {};
    if (
      !(purpose === 'DC001' || (purpose === 'DC005' && !this.has('forgets DC005'))) ||
      this.status(reference) !== 'pending'
    ) {
      return false;
    }
    const day = new Date(requested.replace(/(....)(..)/, '$1-$2-'));
    for (let left = 3; left > 0;) {
      day.setUTCDate(day.getUTCDate() + 1);
      if (this.isBusinessDay(day)) left--;
    }
    return this.today > day.toISOString().slice(0, 10);
  }

  get today() {
    const hoursBehind = this.has('keeps time in UTC') ? 0 : this.has('keeps summer time all year') ? 5 : null;
    return hoursBehind === null
      ? central.format(this.now)
      : new Date(this.now - hoursBehind * 3_600_000).toISOString().slice(0, 10);
  }

  isBusinessDay(day) {
    const date = day.toISOString().slice(0, 10);
    if (day.getUTCDay() % 6 === 0) return this.has('counts weekends');
    if (this.has("keeps the banks' holidays") && bankHolidays.includes(date)) return false;
    const known = this.has("has only this year's holidays") ? holidays : [...holidays, '2027-01-01'];
    return this.has('ignores holidays') || !known.includes(date);
  }

  disconnectsAt(esiId) {
    const events = [...this.requests.values()].flatMap((order) => {
      const kind = { DC: 'disconnect', RC: 'reconnect' }[order.purpose.slice(0, 2)];
      if (order.esiId !== esiId || order.action !== 'IT' || !kind) return [];
      const status = this.status(order.reference);
      const cancel = [...this.requests.values()].findLast(({ cites }) => cites === order.reference);
      const { at, code } = this.standingAnswer(order) ?? cancel ?? order;
      const isTrusted = kind === 'disconnect' && this.has('assumes that a reconnect follows its disconnect');
      const answer = { ...order, kind: `${kind}Answer`, status, code, at: isTrusted ? order.at : at };
      return [{ ...order, kind }, ...(status === 'pending' ? [] : [answer])];
    });
    const facts = this.facts.filter((fact) => fact.esiId === esiId);
    return liveDisconnects(
      [...events, ...facts].sort((a, b) => a.at - b.at),
      this.has,
    );
  }

  disconnected(esiId) {
    return this.disconnectsAt(esiId).some(({ isCut }) => isCut);
  }

  stranded(esiId) {
    return this.disconnectsAt(esiId).some(isStranded);
  }

  powerOwed(esiId) {
    return this.disconnectsAt(esiId).some(isOwed);
  }
}
