const tenDays = 10 * 86_400_000;

/** Walks through what has happened at one premise, and gives its disconnects that still matter. */
export function liveDisconnects(events, has) {
  let all = [];
  let recent = { paidAt: -Infinity, cameAt: -Infinity };
  const claim = (to, from) => {
    for (const one of all) if (!from || from.includes(one.claim)) one.claim = to;
  };
  const seenOn = () => (all = all.filter(({ isCut, isMissing }) => !isCut && !isMissing));
  const open = (reference, at, more) => {
    const isPaid = at - recent.paidAt < tenDays && !has('misses a payment just before its disconnect');
    const claim = at - recent.cameAt < tenDays ? 'newCustomer' : isPaid ? 'paid' : null;
    all.push({ reference, claim, pending: [], ...more });
  };
  const seeCustomer = () => {
    claim(null, ['switchedAway']);
    claim('waived', ['movedOut']);
    recent.isGone = false;
  };
  const arrive = ({ at }) => {
    recent = { paidAt: -Infinity, cameAt: at };
    if (!has('leaves a new customer in the dark')) claim('newCustomer');
  };
  const leave = ({ kind }) => {
    if (!recent.isGone) recent = { paidAt: -Infinity, cameAt: -Infinity, isGone: true };
    if (kind === 'switchedAway') claim(kind, [null, 'paid', 'waived']);
    else if (!has('owes power to a customer who has moved out')) claim(kind);
  };
  const hear = {
    payment({ at }) {
      recent.paidAt = at;
      for (const one of all) {
        const counts = one.isCut || !has('takes no payment before the cut');
        if (counts && [null, 'waived'].includes(one.claim)) one.claim = 'paid';
      }
    },
    energized: seenOn,
    movedIn(fact) {
      seenOn();
      arrive(fact);
    },
    switchedIn: arrive,
    movedOut: leave,
    switchedAway: leave,
    disconnect({ reference, at }) {
      seeCustomer();
      open(reference, at);
    },
    disconnectAnswer({ reference, status }) {
      const own = all.find((one) => one.reference === reference);
      if (status === 'completed') seenOn();
      if (status === 'completed' && own) own.isCut = true;
      else all = all.filter((one) => one !== own);
    },
    reconnect({ reference, cites, at }) {
      if (!events.some((event) => event.reference === cites)) open(cites, at, { isMissing: true });
      claim(null, ['switchedAway', 'movedOut', 'waived']);
      for (const one of all) one.pending.push(reference);
    },
    reconnectAnswer({ reference, cites, status, code }) {
      if (status === 'completed') seenOn();
      for (const one of all.filter(({ pending }) => pending.includes(reference))) {
        one.pending = one.pending.filter((other) => other !== reference);
        one.hasFailed ||= has('sees only rejected reconnects')
          ? status === 'rejected'
          : status !== 'cancelled';
        one.isStopped ||= one.reference === cites && (status === 'completed' || code === 'V005');
      }
    },
  };
  for (const event of events) hear[event.kind]?.(event);
  return all;
}

const isOursToServe = ({ claim }) => claim !== 'movedOut' && claim !== 'waived';

export function isOwed(one) {
  if (one.isStopped && !one.isCut) return false;
  return one.pending.length > 0 || one.hasFailed
    ? isOursToServe(one)
    : ['paid', 'newCustomer'].includes(one.claim);
}

export function isStranded(one) {
  if (!one.isCut || one.pending.length > 0) return false;
  return one.hasFailed ? isOursToServe(one) : one.claim === 'newCustomer';
}
