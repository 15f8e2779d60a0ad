import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { estimate } from '../../src/simulator/comparison/estimate.js';
import { bookRetailer, compare, simulate } from '../../src/simulator/index.js';
import { retailer } from '../support/book.js';
import { folderWith, txset, txsetJson } from '../support/command.js';

const nothing = { mean: 0, low: 0, high: 0 };
const nobody = {
  paysAfterCut: 0,
  prepaidPaysAfterCut: 0,
  paysBeforeCut: 0,
  reconnectOvertakes: 0,
  leavesUnpaid: 0,
  entersPlan: 0,
  fieldWork: 0,
};

/** Each policy's result by its name, among a few customers who all do one thing. */
async function resultsOf(policies, rates = { paysAfterCut: 500 }, more = {}) {
  const { policies: results } = await compare({
    premises: 100,
    days: 12,
    seeds: 3,
    cores: 1,
    rates: { ...nobody, ...rates },
    policies,
    ...more,
  });
  return Object.fromEntries(results.map((result) => [result.name, result]));
}

describe('a comparison', () => {
  it('finds exactly nothing between two equal policies, even over a bad link', async () => {
    const link = { drop: 0.2, reorder: 0.2 };
    const { one, same } = await resultsOf({ one: { link }, same: { link, reconnectDelayMinutes: 0 } });
    expect(one.difference).toBeNull();
    expect(Object.values(same.difference)).toEqual(Array(5).fill(nothing));
  });

  it('gives a slower policy the same customers and crews, and more hours in the dark', async () => {
    const { today, slow } = await resultsOf({ today: {}, slow: { reconnectDelayMinutes: 180 } });
    const { payments, disconnectsWorked, feeCents, darkHours, lateReconnects } = slow.difference;
    expect([payments, disconnectsWorked, feeCents]).toEqual([nothing, nothing, nothing]);
    // About four in five need no crew, and wait just three hours more. The rest wait no less.
    expect(darkHours.mean / today.measures.payments.mean).toBeGreaterThan(2);
    expect(today.measures.lateReconnects).toEqual(nothing);
    expect(lateReconnects.mean).toBeGreaterThan(0);
  });

  it('counts every reconnect as late if it waits past the 48 hours that are the most allowed', async () => {
    const { measures } = (await resultsOf({ slowest: { reconnectDelayMinutes: 49 * 60 } })).slowest;
    expect(measures.lateReconnects).toEqual(measures.payments);
    expect(measures.darkHours.mean).toBeGreaterThan(49 * measures.payments.mean);
  });

  it('has a desk miss the hour of prepaid service at night, which the book by itself does not', async () => {
    const deskHours = ['08:00', '17:00'];
    const { desk, automatic } = await resultsOf(
      { desk: { deskHours }, automatic: { deskHours, automatic: true } },
      { prepaidPaysAfterCut: 500 },
    );
    expect(desk.measures.lateReconnects.low).toBeGreaterThan(0);
    expect(automatic.measures.lateReconnects).toEqual(nothing);
    expect(automatic.difference.darkHours.high).toBeLessThan(0);
  });

  it('counts the hours of a customer who pays while nobody is there', async () => {
    const { closed } = await resultsOf(
      { open: { staffedOnWeekends: true }, closed: { staffedOnWeekends: false } },
      { paysAfterCut: 900 },
    );
    expect(closed.difference.payments).toEqual(nothing);
    expect(closed.difference.darkHours.mean).toBeGreaterThan(0);
  });

  it('gives the same on several cores as on one, and says how far it has come', async () => {
    const heard = [];
    const policies = { today: {}, automatic: { automatic: true } };
    const onProgress = ({ done, total }) => heard.push(`${done}/${total}`);
    expect(await resultsOf(policies, undefined, { seeds: 2, cores: 2, onProgress })).toEqual(
      await resultsOf(policies, undefined, { seeds: 2 }),
    );
    expect(heard).toEqual(['1/4', '2/4', '3/4', '4/4']);
  });

  it.each([
    [{ policies: {} }, 'policies: must have from 1'],
    [{ policies: { slow: { reconnectDelay: 5 } } }, 'reconnectDelay: there is no such key'],
    [{ policies: { today: {}, 180: {} } }, 'not a bare number'],
    [{ policies: { a: { deskHours: ['17:00', '08:00'] } } }, 'must open before it closes'],
    [{ policies: { a: {} }, rates: { paysAfterCut: 990 } }, 'must add up to at most 950'],
  ])('refuses %j', (options, words) => expect(compare(options)).rejects.toThrow(words));
});

it("takes an interval from Student's t", () => {
  // The standard error of 1 to 5 is the root of a half, and t for four degrees is 2.776.
  expect(estimate([1, 2, 3, 4, 5])).toEqual({ mean: 3, low: 1.037, high: 4.963 });
  // Twenty-one values: ten of -1, one 0 and ten of 1. The deviation is 1, and t for twenty degrees is 2.086.
  expect(estimate([...Array(10).fill(-1), 0, ...Array(10).fill(1)]).high).toBeCloseTo(
    2.086 / Math.sqrt(21),
    3,
  );
});

it.each([
  [false, false],
  [true, true],
])('with staffedOnWeekends %s, weekend payments and reconnects are %s', async (staffedOnWeekends, happen) => {
  const settings = { retailer: { ...retailer, staffedOnWeekends } };
  const sound = bookRetailer(settings);
  const days = { payments: [], reconnects: [] };
  const isWeekend = (at) =>
    /S(at|un)/.test(
      new Date(at).toLocaleDateString('en-US', { timeZone: 'America/Chicago', weekday: 'short' }),
    );
  const { differences } = await simulate({
    premises: 1500,
    days: 14,
    settings,
    system: {
      ...sound,
      record: (fact, now) => (fact.kind === 'payment' && days.payments.push(now), sound.record(fact, now)),
    },
    onInterchange: ({ at, from, edi }) =>
      from === 'retailer' &&
      parseTransactions(edi).some(({ message }) => message.purpose === 'RC001') &&
      days.reconnects.push(at),
  });
  expect([days.payments.some(isWeekend), days.reconnects.some(isWeekend), differences]).toEqual([
    happen,
    happen,
    [],
  ]);
});

describe('txset compare', () => {
  const question =
    'premises: 200\ndays: 10\nseeds: 3\npolicies:\n  today:\n  "<b>slow</b>": { reconnectDelayMinutes: 600 }\n  same: {}\n';

  it('prints what differs and what does not, and writes a page that loads nothing', async () => {
    const cwd = folderWith({ 'question.yaml': question });
    const { status, stdout } = await txset(cwd, 'compare question.yaml --html out.html');
    const page = readFileSync(join(cwd, 'out.html'), 'utf8');

    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/in the dark[^]*slow.* \+\d[^]*same .*No difference[^]*made up/),
    ]);
    expect(page.match(/<svg/g)).toHaveLength(3 * 5);
    expect(page).toContain('&lt;b&gt;slow');
    expect(page).not.toMatch(/<b>|<script|<link|src=|href=|url\(|@import/);
  });

  it('does not call a difference real on one seed', async () => {
    const cwd = folderWith({ 'one.yaml': question.replace('seeds: 3', 'seeds: 1') });
    expect((await txset(cwd, 'compare one.yaml')).stdout).toContain('Cannot tell from one seed');
  });

  it('takes JSON, and names the line of a fault', async () => {
    const cwd = folderWith({
      'bad.yaml': `${question}sedes: 2`,
      'good.json': '{ "premises": 20, "seeds": 1, "policies": { "b": {}, "a": {} } }',
    });
    expect((await txsetJson(cwd, 'compare good.json')).policies.map(({ name }) => name)).toEqual(['b', 'a']);
    expect(await txset(cwd, 'compare bad.yaml')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/bad.yaml: line 8: sedes: .*"seeds"/),
    });
  });
});

it('says when a run has too few payments to trust', async () => {
  const { notes } = await compare({ premises: 50, days: 10, seeds: 2, cores: 1, policies: { today: {} } });
  expect(notes[0]).toContain('too few to trust');
});
