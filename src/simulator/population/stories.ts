import {
  cutsPower,
  isReconnect,
  isSwitchHold,
  needsComments,
  needsMeter,
  purposes,
  type PurposeCode,
} from '../../market/purposes.js';
import type { Obstacle } from '../tdsp/records.js';
import type { Customer, Placed } from './customer.js';

/** How many premises in a thousand do each thing in a month. The defaults are made up. */
export interface Rates {
  /** They are cut off, and pay within two days. */
  paysAfterCut: number;
  prepaidPaysAfterCut: number;
  /** They pay within about a day of the request, which is mostly before the cut. */
  paysBeforeCut: number;
  /** They pay while their disconnect is held up on its way. */
  reconnectOvertakes: number;
  leavesUnpaid: number;
  entersPlan: number;
  /** They ask for a read, a test or a repair. */
  fieldWork: number;
}

/** Something that a customer does, and how many in a thousand do it in a month. */
export type Story = readonly [
  perThousand: number,
  tell: (customer: Customer) => Promise<unknown>,
  rate?: keyof Rates,
];

const fieldPurposes = (Object.keys(purposes) as PurposeCode[]).filter(
  (purpose) => !cutsPower(purpose) && !isReconnect(purpose) && !isSwitchHold(purpose),
);

function askForWork(
  customer: Customer,
  noticeDays: number,
  purpose = customer.random.pick(fieldPurposes),
): Promise<Placed | null> {
  return customer.ask(purpose, {
    requestedDate: customer.inBusinessDays(noticeDays),
    ...(needsComments(purpose) && { comments: 'LARGER SERVICE PANEL' }),
    ...(needsMeter(purpose) && { meter: 'M2' }),
  });
}

const paysWhenCut =
  (how: Parameters<Customer['pay']>[1], purpose?: PurposeCode) =>
  async (customer: Customer): Promise<void> => {
    const disconnect = await customer.missPayment(1, { purpose });
    customer.when('cut', disconnect, () => customer.afterHours(1, 40, () => customer.pay(disconnect, how)));
  };

async function paysInTime(customer: Customer): Promise<void> {
  const disconnect = await customer.missPayment(2);
  customer.afterHours(1, 30, () => customer.pay(disconnect));
}

/** The payment's reconnect gets there first. Whether that strands the customer depends on the TDSP. */
const overtakes =
  (heldUpHours: number) =>
  async (customer: Customer): Promise<void> => {
    const disconnect = await customer.missPayment(1, { heldUpHours });
    customer.afterHours(0.25, 0.5, () => customer.pay(disconnect));
  };

async function leavesUnpaid(customer: Customer): Promise<void> {
  const disconnect = await customer.missPayment(1);
  customer.when('cut', disconnect, () =>
    customer.afterHours(24, 96, async () => {
      await customer.record(customer.random.pick(['movedOut', 'switchedAway'] as const));
      if (customer.random.chance(0.6)) customer.afterHours(12, 96, () => customer.record('energized'));
    }),
  );
}

async function entersPlan(customer: Customer): Promise<void> {
  await customer.ask('SH001');
  if (customer.random.chance(0.3)) return;
  customer.afterHours(72, 400, async () => {
    await customer.record('planPaid');
    await customer.ask('SH002');
  });
}

async function settlesTampering(customer: Customer): Promise<void> {
  customer.office.setHold(customer.meter, true);
  customer.afterHours(48, 120, () => customer.ask('SH003'));
  await paysWhenCut({}, 'DC005')(customer);
}

async function needsClearance(customer: Customer): Promise<void> {
  const disconnect = await askForWork(customer, 2, 'DC002');
  const requestedDate = customer.inBusinessDays(3);
  if (disconnect) await customer.ask('RC002', { reference: disconnect.reference, requestedDate });
}

async function deniesAccess(customer: Customer): Promise<void> {
  const relent = (): Promise<unknown> => customer.ask('RC004', { comments: 'THE GATE IS NOW UNLOCKED' });
  customer.when('cut', await askForWork(customer, 1, 'DC004'), () => customer.afterHours(12, 48, relent));
}

const amends =
  (action: 'change' | 'cancel') =>
  async (customer: Customer): Promise<void> => {
    const order = await askForWork(customer, 3);
    const changes = action === 'change' ? { requestedDate: customer.inBusinessDays(5) } : {};
    customer.afterHours(1, 24, () => customer.amend(action, order, changes));
  };

async function cancelsReconnect(customer: Customer): Promise<void> {
  const reconnect = await customer.ask('RC003', { requestedDate: customer.inBusinessDays(3) });
  customer.afterHours(1, 24, () => customer.amend('cancel', reconnect));
}

async function cancelsTooLate(customer: Customer): Promise<void> {
  const order = await askForWork(customer, 1, 'MT001');
  customer.when('started', order, () => customer.amend('cancel', order));
}

/** The obstacle is there when the order arrives, or comes up once the crew is out. */
const meets =
  (obstacle: Obstacle, time: 'before' | 'onSite') =>
  async (customer: Customer): Promise<void> => {
    const arise = (): Obstacle => (customer.meter.obstacle = obstacle);
    if (time === 'before') arise();
    const order = await askForWork(customer, 1, customer.random.pick(['ME009', 'FI001', 'MM001'] as const));
    if (time === 'onSite') customer.when('started', order, arise);
  };

const hasOutage =
  (ending: 'reactivate' | 'cancel') =>
  async (customer: Customer): Promise<void> => {
    const { office, meter } = customer;
    office.giveNotice(meter, 'suspend');
    customer.afterHours(4, 48, () => office.giveNotice(meter, ending));
  };

async function losesService(customer: Customer): Promise<void> {
  customer.office.giveNotice(customer.meter, 'terminate');
  customer.afterHours(24, 120, () => customer.record('movedOut'));
}

/** The rates are made up, and high, so that a small population meets every case. */
export const stories: readonly Story[] = [
  [45, paysWhenCut({}), 'paysAfterCut'],
  [8, paysWhenCut({ prepaid: true }), 'prepaidPaysAfterCut'],
  [2, paysWhenCut({ reconnects: 2 }), 'paysAfterCut'],
  [20, paysInTime, 'paysBeforeCut'],
  [1.5, overtakes(3), 'reconnectOvertakes'],
  [0.5, overtakes(30), 'reconnectOvertakes'],
  [8, leavesUnpaid, 'leavesUnpaid'],
  [12, entersPlan, 'entersPlan'],
  [1, settlesTampering],
  [2, needsClearance],
  [1, deniesAccess],
  [1, (customer) => customer.ask('RC003')],
  [25, (customer) => askForWork(customer, 1), 'fieldWork'],
  [4, amends('change')],
  [4, amends('cancel')],
  [1, cancelsTooLate],
  [1, meets('permit', 'onSite')],
  [1, meets('tampering', 'onSite')],
  [2, meets('noAccess', 'onSite')],
  [0.5, meets('storm', 'before')],
  [0.5, meets('storm', 'onSite')],
  [0.5, meets('moveIn', 'before')],
  [0.5, meets('moveIn', 'onSite')],
  [1, hasOutage('reactivate')],
  [0.5, hasOutage('cancel')],
  [0.5, losesService],
];

export const defaultRates = stories.reduce(
  (sums, [perThousand, , rate]) => (rate ? { ...sums, [rate]: (sums[rate] ?? 0) + perThousand } : sums),
  {} as Rates,
);

/** The stories, with each group's made as common as its rate says. */
export const storiesAt = (rates: Rates): Story[] =>
  stories.map(([perThousand, tell, rate]) => [
    rate ? (perThousand * rates[rate]) / defaultRates[rate] : perThousand,
    tell,
  ]);

/** Those that matter only for what is billed. */
export const billingStories: readonly Story[] = [[2, cancelsReconnect]];
