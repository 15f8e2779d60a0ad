import { describe, expect, it } from 'vitest';
import { createOrderBook, memoryStore } from '../../src/index.js';
import { rejectReasons, unexecutableReasons } from '../../src/market/codes.js';
import { bookRetailer, simulate } from '../../src/simulator/index.js';

const everyFault = (rate) => ({ delay: rate, reorder: rate, repeat: rate, drop: rate });
const small = { premises: 40, days: 10 };

async function trafficOf(options) {
  const sent = [];
  const report = await simulate({ ...options, onInterchange: (interchange) => sent.push(interchange) });
  return { report, sent };
}

it('meets every action, response and reason code in the default run', async () => {
  const { codes, disagreements, tdsps, problems } = await simulate();
  const ofRegistrations = ['FRB', 'FRG', 'I2M', 'NFI', 'SHF', 'SOP', 'TDR', 'T023'];
  const reasons = Object.keys({ ...rejectReasons, ...unexecutableReasons }).filter(
    (code) => !ofRegistrations.includes(code),
  );

  expect(Object.keys(codes['650_01']).sort()).toEqual(['2', 'C', 'IT']);
  expect(Object.keys(codes['650_02']).sort()).toEqual(['51', '9', 'PT', 'U', 'WQ', ...reasons].sort());
  expect(Object.keys(codes['650_04']).sort()).toEqual(['79', 'C', 'R8', 'S2']);
  expect(tdsps).toHaveLength(7);
  expect(tdsps.some(({ stranded }) => stranded > 0)).toBe(true);
  expect([disagreements, problems]).toEqual([0, []]);
});

it.each([
  [1, 0.05, '2026-03-02', 30],
  [2, 0.3, '2026-10-24', 30],
  [3, 0.6, '2026-12-19', 30],
  [4, 1, '2027-07-03', 30],
  [5, 0.2, '2026-11-20', 150],
])(
  'agrees with the book for seed %s with link faults at %s, from %s for %s days',
  async (seed, rate, start, days) => {
    const report = await simulate({ seed, start, days, premises: 24_000 / days, link: everyFault(rate) });

    expect(report.differences).toEqual([]);
    expect(report.outcomes.pending).toBeUndefined();
    expect(Math.min(...Object.values(report.linkFaults))).toBeGreaterThan(0);
  },
);

it('gives the same bytes for the same seed, and others for another', async () => {
  const options = { ...small, link: everyFault(0.2), billingFaults: 0.1 };
  const first = await trafficOf({ ...options, seed: 7 });

  expect(await trafficOf({ ...options, seed: 7 })).toEqual(first);
  expect((await trafficOf({ ...options, seed: 8 })).sent).not.toEqual(first.sent);
});

it('writes traffic from which a fresh book gets the same orders, even backwards', async () => {
  const system = bookRetailer();
  const { report, sent } = await trafficOf({ premises: 500, link: everyFault(0.2), billing: true, system });
  const fresh = createOrderBook({ store: memoryStore(), clock: () => report.endedAt });
  const result = await fresh.ingest(sent.reverse().map(({ name, edi }) => ({ name, open: () => edi })));

  expect(result).toEqual({
    applied: report.transactions,
    duplicate: 0,
    parked: 0,
    refused: 0,
    skipped: 0,
    problems: expect.toSatisfy((all) => all.every(({ code }) => code === 'testInterchange')),
  });
  expect(await fresh.orders()).toEqual(await system.book.orders());
});

describe('billing', () => {
  const findingsIn = async ({ book }) =>
    (await book.invoices())
      .flatMap(({ number, findings }) => findings.map(({ kind }) => `${number} ${kind}`))
      .sort();

  it('gives the audit nothing to find unless faults are planted', async () => {
    const system = bookRetailer();
    await simulate({ premises: 600, billing: true, link: everyFault(0.1), system });
    const invoices = await system.book.invoices();

    expect(await findingsIn(system)).toEqual([]);
    expect(new Set(invoices.map(({ invoiceType, status }) => `${invoiceType} ${status}`))).toEqual(
      new Set(['PR open', 'PR replaced', 'BD open', 'A5 open']),
    );
  });

  it('plants all fourteen kinds of fault, and the audit finds each and nothing else', async () => {
    const system = bookRetailer();
    const { plantedFaults, disagreements } = await simulate({
      premises: 600,
      billingFaults: 0.1,
      link: everyFault(0.1),
      system,
    });

    expect(new Set(plantedFaults.map(({ kind }) => kind)).size).toBe(14);
    expect(await findingsIn(system)).toEqual(
      plantedFaults.map(({ invoice, kind }) => `${invoice} ${kind}`).sort(),
    );
    expect(disagreements).toBe(0);
  });
});

describe('a faulty retailer', () => {
  const loses = (pattern) => (sound) => ({
    receive: async (edi, now) => pattern.test(edi) || sound.receive(edi, now),
  });
  const misreads = (from, to) => (sound) => ({
    receive: (edi, now) => sound.receive(edi.replaceAll(from, to), now),
  });
  const lists = (alter) => (sound) => ({ orders: async (now) => alter(await sound.orders(now)) });

  it.each([
    ['loses its 814_20s', loses(/ST\*814/), { kind: 'order', tdsp: 'confirmed', retailer: 'acknowledged' }],
    ['loses them at the premise too', loses(/ST\*814/), { kind: 'premise', field: 'switchHold' }],
    [
      'loses answers to reconnects',
      loses(/RC001/),
      { kind: 'premise', field: 'disconnected', retailer: 'true' },
    ],
    ['takes an accepted change for a rejected one', misreads('*WQ~', '*U~'), { field: 'requestedDate' }],
    ['muddles reasons', misreads('*RWD', '*A13'), { field: 'reasons', tdsp: 'RWD', retailer: 'A13' }],
    ['loses completion times', misreads('DTM*243', 'DTM*999'), { field: 'completedAt', retailer: 'null' }],
    ['loses its usage', loses(/ST\*867/), { kind: 'invoice', tdsp: 'none', retailer: 'usageMissing' }],
    ['loses its invoices', loses(/ST\*810/), { kind: 'invoice', retailer: 'missing' }],
    ['forgets an order', lists((orders) => orders.slice(1)), { kind: 'order', retailer: 'missing' }],
    [
      'invents an order',
      lists((orders) => [...orders, { reference: 'X', status: 'pending' }]),
      { id: 'X', tdsp: 'missing' },
    ],
  ])('is caught if it %s', async (_, fault, difference) => {
    const sound = bookRetailer();
    const report = await simulate({ ...small, billing: true, system: { ...sound, ...fault(sound) } });

    expect(report.differences).toContainEqual(expect.objectContaining(difference));
    expect(report.disagreements).toBe(report.differences.length);
  });

  it('shows in the report if it never reconnects', async () => {
    const sound = bookRetailer();
    const request = async (asked, now) =>
      asked.purpose === 'RC001' ? { reference: null } : sound.request(asked, now);
    const { tdsps, declined } = await simulate({ ...small, system: { ...sound, request } });

    expect(declined).toBeGreaterThan(0);
    expect(tdsps.some(({ paidAndStillOff }) => paidAndStillOff > 0)).toBe(true);
  });

  it('is stopped if it never stops sending', async () => {
    const sound = bookRetailer();
    let [last, control] = ['', 0];
    const send = async (now) => {
      last = (await sound.send(now))[0] ?? last;
      return last ? [last.replace(/\*\d+\*X\*004010/, `*${++control}*X*004010`)] : [];
    };
    const system = { ...sound, send, receive: async () => {} };

    await expect(simulate({ premises: 1, system })).rejects.toThrow(/since it was last asked/);
  });
});

it.each([
  [{ premise: 10 }, /Did you mean "premises"/],
  [{ link: { drop: 5 } }, /link.drop: must be a number from 0 to 1/],
  [{ start: '2026-02-30' }, /start: must be a date/],
  [{ premises: 1_000_000 }, /times days must be at most/],
  [{ system: {} }, /system.request: must be a function/],
  [{ settings: { retailer: { name: 'X', duns: '1' } } }, /DUNS/],
])('refuses the options %j', async (options, message) => {
  await expect(simulate(options)).rejects.toThrow(message);
});
