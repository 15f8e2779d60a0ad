import type { RetailerSystem } from '../retailer.js';
import type { ScenarioExpectation } from './types.js';

const inWords = (kinds: readonly string[]): string => [...new Set(kinds)].sort().join(', ') || 'none';

/** What the system believes that a step did not expect, a sentence for each. */
export async function surprisesIn(
  system: RetailerSystem,
  expected: ScenarioExpectation,
  esiId: string,
  now: Date,
): Promise<string[]> {
  const { power, powerOwed, exceptions, orders } = expected;
  // A premise that it has never heard of has its power on.
  const premise = system.premise && ((await system.premise(esiId, now)) ?? { power: 'on', powerOwed: false });
  const showing = exceptions && (await system.exceptions?.(now))?.filter((one) => one.esiId === esiId);
  const beliefs = orders ? await system.orders(now) : [];
  const checks: [
    what: string,
    expected: string | boolean | undefined,
    actual: string | boolean | undefined,
  ][] = [
    [`power at ${esiId}`, power, premise?.power],
    [`powerOwed at ${esiId}`, powerOwed, premise?.powerOwed],
    [
      `the exceptions at ${esiId}`,
      exceptions && inWords(exceptions),
      showing && inWords(showing.map(({ kind }) => kind)),
    ],
    ...Object.entries(orders ?? {}).map(([reference, status]): [string, string, string] => [
      reference,
      status,
      beliefs.find((one) => one.reference === reference)?.status ?? 'no such order',
    ]),
  ];
  return checks
    .filter(([, wanted, actual]) => wanted !== undefined && wanted !== actual)
    .map(
      ([what, wanted, actual]) =>
        `Expected ${what} to be ${wanted}, but the retailer's system ${actual === undefined ? 'does not say' : `has ${actual}`}.`,
    );
}
