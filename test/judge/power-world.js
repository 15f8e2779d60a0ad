// One premise's meter, tenant, debt and orders, as they really are.
import {
  after,
  answer,
  answered,
  dawn,
  daysPass,
  hoursOf,
  newOrder,
  orderOf,
  ordersOf,
  tell,
} from './world.js';

const [mostDisconnects, mostReconnects] = [3, 2];
const hoursToReconnect = 48;
const aboutPower = [
  'stranded',
  'disconnectStillLive',
  'reconnectFailed',
  'reconnectLate',
  'reconnectDue',
  'disconnectBarred',
  'protectedWhileOff',
  'paidAfterMoveOut',
];

const isListed = (kinds) => kinds.some((kind) => aboutPower.includes(kind));
const isDark = ({ cutBy }) => cutBy.length > 0;
const openOrders = (world, letter) => ordersOf(world, letter).filter(({ isOpen }) => isOpen);
const cuts = (world) => world.cutBy.map((reference) => orderOf(world, reference));
/** A crew may still work one whose own reconnect has been worked, but nobody could be asked to stop it twice. */
const threats = (world) => openOrders(world, 'D').filter(({ isUndone }) => !isUndone);

/** Whether the tenant should have power in spite of a disconnect. Asking for a reconnect is a promise. */
export function isUndeserved({ tenant }, disconnect) {
  if (!tenant) return false;
  const isBarred = disconnect.isOpen ? tenant.protection : disconnect.brokeProtection;
  return !tenant.owes || disconnect.tenant !== tenant.id || disconnect.isPromised || Boolean(isBarred);
}

const needsAttention = (world) =>
  [...cuts(world), ...threats(world)].some((one) => isUndeserved(world, one)) ||
  (isDark(world) && Boolean(world.tenant?.protection));

function* retailerSteps(world) {
  const { tenant, isPrepaid } = world;
  if (!tenant?.isOurs) return;
  const disconnects = ordersOf(world, 'D');
  // No book could tell a stale prepaid disconnect from a right one, or know of a bounce that it was not told.
  const isKnowable = isPrepaid ? !isDark(world) && threats(world).length === 0 : !tenant.hasUntoldBounce;
  // It is right, doubled or stale, as the tenant happens to stand.
  if (disconnects.length < mostDisconnects && isKnowable) {
    yield after(world, (next) => {
      const { reference } = newOrder(next, 'D', { tenant: tenant.isNew && !isPrepaid ? null : tenant.id });
      if (isPrepaid) Object.assign(next.tenant, { owes: true, hasPaid: false });
      tell(next, `DC001 ${reference}${isPrepaid ? ' priority=05' : ''}`);
    });
  }
  if (ordersOf(world, 'R').length >= mostReconnects) return;
  for (const { reference: cites } of disconnects) {
    yield after(world, (next) => {
      for (const one of ordersOf(next, 'D')) one.isPromised = true;
      tell(next, `RC001 ${newOrder(next, 'R', { cites }).reference} cites=${cites}`);
    });
  }
}

function* disconnectCrew(world, disconnect) {
  yield answered(world, disconnect, 'rejected');
  // Two crews may both report their cut, but none is sent out to a meter that is off already.
  if (cuts(world).every(({ cutAt }) => cutAt > disconnect.askedAt)) {
    yield answered(world, disconnect, 'worked', (next, order) => {
      Object.assign(order, { cutAt: hoursOf(next), brokeProtection: next.tenant?.protection });
      next.cutBy.push(order.reference);
    });
  }
}

function* reconnectCrew(world, reconnect) {
  const own = orderOf(world, reconnect.cites);
  yield answered(world, reconnect, isDark(world) ? 'unexecutable' : 'rejected code=RWD');
  if (own.isOpen) {
    yield answered(world, reconnect, 'stopped', (next) => {
      orderOf(next, own.reference).isOpen = false;
      answer(next, `${own.reference} unexecutable`);
    });
  }
  if (own.isOpen || isDark(world)) {
    yield answered(world, reconnect, 'worked', (next, order) => {
      order.workedAt = hoursOf(next);
      orderOf(next, own.reference).isUndone = true;
      next.cutBy = [];
    });
  }
}

function newTenant(world, how) {
  world.tenant = { id: ++world.tenants, isOurs: true, isNew: true, owes: false };
  for (const one of world.orders) Object.assign(one, { isPromised: false, brokeProtection: false });
  if (how === 'movedIn') world.cutBy = [];
  tell(world, how);
}

function* moves(world) {
  const { tenant, day, arrivedOn } = world;
  const arrives = (how) => after({ ...world, arrivedOn: day }, (next) => newTenant(next, how));
  if (world.tenants < 2) yield* tenant ? [arrives('movedIn'), arrives('switchedIn')] : [arrives('movedIn')];
  // Nobody leaves on the day that they came.
  if (!tenant?.isOurs || arrivedOn === day) return;
  yield after({ ...world, tenant: null }, (next) => tell(next, 'movedOut'));
  if (tenant.protection) return;
  yield after(world, (next) => {
    next.tenant = { id: tenant.id, isOurs: false, owes: true };
    tell(next, 'switchedAway');
  });
}

function* tenantSteps(world, kinds) {
  const { tenant } = world;
  if (!tenant?.isOurs) return;
  const changed = (changes, words) =>
    after({ ...world, tenant: { ...tenant, ...changes } }, (next) => tell(next, words));
  if (tenant.owes) yield changed({ owes: false, hasPaid: true }, 'payment');
  if (tenant.hasPaid && !tenant.hasUntoldBounce) {
    yield changed({ owes: true, hasPaid: false }, 'retract payment');
  }
  if (!tenant.protection) yield changed({ protection: true }, 'protected reason=medical');

  // The operator phones the premise, so what they say is true.
  const isTheirOwnDebt = ordersOf(world, 'D').every((one) => one.tenant === tenant.id);
  if (isListed(kinds) && (tenant.owes || tenant.hasPaid) && !tenant.protection && isTheirOwnDebt) {
    const next = changed(
      { owes: true, hasPaid: false, hasUntoldBounce: tenant.hasUntoldBounce || tenant.hasPaid },
      'resolve notOwed',
    );
    for (const one of next.orders) one.isPromised = false;
    yield next;
  }
}

/** The lights are on, or an emergency crew turns them on. */
function* powerSeenOn(world, kinds) {
  if (world.orders.length === 0 || /energized|powerOn/.test(world.story.at(-1))) return;
  yield after({ ...world, cutBy: [] }, (next) =>
    tell(next, isListed(kinds) ? 'resolve powerOn' : 'energized'),
  );
}

/** After two weeks, what was paid no longer counts, and the tenant has had notice of a new debt. */
function* newDebt(world) {
  const { tenant, orders } = world;
  if (!tenant || isDark(world) || orders.some(({ isOpen }) => isOpen)) return;
  yield* daysPass(
    { ...world, tenant: { ...tenant, isNew: false, owes: true, hasPaid: false, hasUntoldBounce: false } },
    14,
  );
}

/** Whether a reconnect that was asked for after a disconnect has yet to be worked, and still has time. */
const isHelpComing = (world, disconnect) =>
  openOrders(world, 'R').some(
    ({ askedAt }) => askedAt > disconnect.askedAt && hoursOf(world) <= askedAt + hoursToReconnect,
  );

/** The documented guess: with no time of work, a cut is taken to come before its own reconnect of that day. */
const isMisguessed = (world, { reference, cutAt }) =>
  world.answers !== 'timed' &&
  ordersOf(world, 'R').some(
    ({ cites, workedAt }) => cites === reference && Math.floor(workedAt / 24) === Math.floor(cutAt / 24),
  );

export const powerWorld = {
  starts: (answers) =>
    [false, true].map((isPrepaid) => ({
      ...dawn,
      answers,
      isPrepaid,
      cutBy: [],
      orders: [],
      tenants: 1,
      tenant: { id: 1, isOurs: true, owes: true },
    })),

  /** @param kinds - Those of the exceptions that the book shows, which only the operator looks at. */
  *steps(world, kinds) {
    yield* retailerSteps(world);
    for (const one of openOrders(world, 'D')) yield* disconnectCrew(world, one);
    for (const one of openOrders(world, 'R')) yield* reconnectCrew(world, one);
    yield* tenantSteps(world, kinds);
    yield* moves(world);
    yield* powerSeenOn(world, kinds);
    yield* daysPass(world, 1);
    yield* newDebt(world);
  },

  /** What is true of a world, and whether the book's list does it justice. */
  *verdicts(world, kinds) {
    const isInSight = (disconnect) => isListed(kinds) || isHelpComing(world, disconnect);
    const undeserved = (disconnects) => disconnects.filter((one) => isUndeserved(world, one));
    const [dark, threatened] = [undeserved(cuts(world)), undeserved(threats(world))];
    if (dark.length > 0) {
      yield [dark.some((one) => isMisguessed(world, one)) ? 'guessed' : 'dark', dark.every(isInSight)];
    }
    if (threatened.length > 0) yield ['threatened', threatened.every(isInSight)];
    if (isDark(world) && world.tenant?.protection && !cuts(world).some((one) => isMisguessed(world, one))) {
      yield ['protected', cuts(world).every(isInSight)];
    }
    const isLate = openOrders(world, 'R').some(({ askedAt }) => hoursOf(world) > askedAt + hoursToReconnect);
    if (isListed(kinds)) yield ['alarm', needsAttention(world) || (isLate && world.tenant !== null)];
  },
};
