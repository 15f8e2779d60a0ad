// One premise's tenant, payment plan and switch hold, as they really are.
import { after, answer, answered, dawn, daysPass, newOrder, ordersOf, tell } from './world.js';

const mostOfEach = 2;
const openOrders = (world, letter) => ordersOf(world, letter).filter(({ isOpen }) => isOpen);

function* tenantSteps(world) {
  const { tenant, day, arrivedOn } = world;
  const changed = (changes, words) => after({ ...world, ...changes }, (next) => tell(next, words));
  if (!tenant) return yield changed({ tenant: { hasPlan: false }, arrivedOn: day }, 'movedIn');
  if (arrivedOn !== day) yield changed({ tenant: null, isHeld: false }, 'movedOut');
  if (tenant.hasPlan) yield changed({ tenant: { hasPlan: false } }, 'planPaid');
}

/** `A` orders add the hold, for a new plan or once more for the same one. `L` orders lift it. */
function* retailerSteps(world) {
  const { tenant } = world;
  if (tenant && ordersOf(world, 'A').length < mostOfEach) {
    yield after({ ...world, tenant: { hasPlan: true } }, (next) =>
      tell(next, `SH001 ${newOrder(next, 'A').reference}`),
    );
  }
  if (tenant && !tenant.hasPlan && ordersOf(world, 'L').length < mostOfEach) {
    yield after(world, (next) => tell(next, `SH002 ${newOrder(next, 'L').reference}`));
  }
}

function* tdspSteps(world) {
  for (const order of world.orders.filter(({ isOpen }) => isOpen)) {
    yield answered(world, order, 'rejected');
    yield answered(world, order, 'done', (next) => {
      next.isHeld = order.reference[0] === 'A';
      answer(next, `814_20 ${next.isHeld ? 'on' : 'off'}`);
    });
  }
}

export const holdWorld = {
  starts: (answers) => [{ ...dawn, answers, orders: [], isHeld: false, tenant: { hasPlan: false } }],

  *steps(world) {
    yield* tenantSteps(world);
    yield* retailerSteps(world);
    yield* tdspSteps(world);
    yield* daysPass(world, 1);
  },

  *verdicts(world, kinds) {
    const deservesNone = world.tenant?.hasPlan === false;
    const [isDue, isChased] = ['holdRemovalDue', 'holdUnconfirmed'].map((kind) => kinds.includes(kind));
    if (world.isHeld && deservesNone) yield ['held', isDue || isChased || openOrders(world, 'L').length > 0];
    if (isDue) yield ['alarm', deservesNone && (world.isHeld || openOrders(world, 'A').length > 0)];
    else if (isChased) yield ['alarm', world.orders.some(({ isOpen }) => isOpen)];
  },
};
