const finalStatuses = { 51: 'completed', 9: 'unexecutable', U: 'rejected', PT: 'permitRequired' };

/**
 * A back end as a retailer might write it, sharing no code with the product.
 * `bug` names one mistake to make; each place that can make one asks `has`.
 */
export class PlainBackEnd {
  requests = new Map();
  responses = new Map();
  holds = [];
  unreadable = new Set();

  constructor(bug) {
    this.has = (name) => name === bug;
  }

  setTime(now) {
    this.now = now;
  }

  deliver(edi) {
    const segments = edi.split('~').map((segment) => segment.split('*'));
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
    };
    if (find('ST')[1] === '997') {
      if (find('AK5')[1] === 'R' && !this.has('ignores 997s')) this.unreadable.add(find('AK1')[2]);
    } else if (find('ST')[1] === '814') {
      this.holds.push({ ...message, held: find('REF', 'SH')[2] === 'Y' });
    } else if (kind === '13') {
      this.takeRequest({ ...message, group: find('GS')[6], requested: find('DTM', '211')[2] });
    } else if (this.requests.has(cites) || !this.has('drops a response that comes early')) {
      const isRepeat = this.responses.has(reference);
      if (isRepeat && this.has('crashes on a repeated response')) throw new Error('duplicate key');
      this.responses.set(reference, { ...message, doneAt: find('DTM', '243').slice(2).join('') });
    }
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
    const answer = this.standingAnswer(order)?.action;
    let status = finalStatuses[answer] ?? (answer ? 'completed' : 'pending');
    if (answer === 'PT' && this.has('waits on after a PT')) status = 'pending';
    const closedByCancel = this.has('calls a cancelled order unexecutable')
      ? ['pending']
      : ['pending', 'unexecutable'];
    if (closedByCancel.includes(status) && this.isCancelled(order)) return 'cancelled';
    if (status === 'pending' && this.unreadable.has(order.group)) return 'rejected';
    if (!order.purpose.startsWith('SH') || !['pending', 'completed'].includes(status)) return status;
    const isShown = this.holds.some(
      ({ esiId, date, held }) =>
        esiId === order.esiId && date >= order.date && held === (order.purpose === 'SH001'),
    );
    if (isShown || (status === 'completed' && this.has('treats an SH 51 as done'))) return 'confirmed';
    return status === 'completed' ? 'acknowledged' : status;
  }

  overdue(reference) {
    const { purpose, requested } = this.requests.get(reference);
    if (
      !(purpose === 'DC001' || (purpose === 'DC005' && !this.has('forgets DC005'))) ||
      this.status(reference) !== 'pending'
    ) {
      return false;
    }
    const day = new Date(requested.replace(/(....)(..)/, '$1-$2-'));
    for (let left = 3; left > 0;) {
      day.setUTCDate(day.getUTCDate() + 1);
      if (day.getUTCDay() % 6 !== 0 || this.has('counts calendar days')) left--;
    }
    const today = this.now.toLocaleDateString('sv', {
      timeZone: this.has('keeps time in UTC') ? 'UTC' : 'America/Chicago',
    });
    return today > day.toISOString().slice(0, 10);
  }

  ordersAt(esiId, prefix) {
    return [...this.requests.values()].filter(
      (order) => order.esiId === esiId && order.action === 'IT' && order.purpose.startsWith(prefix),
    );
  }

  disconnected(esiId) {
    const times = (prefix) =>
      this.ordersAt(esiId, prefix)
        .filter(({ reference }) => this.status(reference) === 'completed')
        .map((order) => this.standingAnswer(order).doneAt);
    const undoes = (off) => (on) => on >= off || this.has('assumes that a reconnect follows its disconnect');
    return times('DC').some((off) => !times('RC').some(undoes(off)));
  }

  stranded(esiId) {
    const statuses = this.ordersAt(esiId, 'RC').map(({ reference }) => this.status(reference));
    const hasFailed = (status) =>
      this.has('sees only rejected reconnects') ? status === 'rejected' : status !== 'cancelled';
    return this.disconnected(esiId) && statuses.some(hasFailed) && !statuses.includes('pending');
  }
}
