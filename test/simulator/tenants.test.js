import { describe, expect, it } from 'vitest';
import { bookRetailer, simulate } from '../../src/simulator/index.js';
import { folderWith, txset } from '../support/command.js';

const tiny = { tenants: true, premises: 150, days: 25 };

/** A run in which some of a sound book's methods are replaced. */
function runWith(fault, options = tiny) {
  const sound = bookRetailer();
  return simulate({ ...options, system: { ...sound, ...fault(sound) } });
}

const shows = (alter) => (sound) => ({ exceptions: async (now) => alter(await sound.exceptions(now)) });
const hides = (hidden) => shows((all) => all.filter(({ kind }) => kind !== hidden));

it('finds no one unlisted and no false critical, while every kind of trouble happens', async () => {
  const { tenants, differences, problems } = await simulate({
    tenants: true,
    premises: 500,
    days: 60,
  });

  expect([differences, problems]).toEqual([[], []]);
  expect(tenants).toMatchObject({ unlisted: { premises: 0 }, falseCritical: { premises: 0 } });
  expect(tenants.checks).toBeGreaterThan(59 * 24);
  expect(tenants.owed).toBeGreaterThan(20);
  expect(tenants.unknowable.falseCritical.premises).toBeGreaterThan(0);
  expect(tenants.unknowable.differences).toBeGreaterThan(0);
  expect(Object.keys(tenants.events)).toEqual(
    expect.arrayContaining([
      'bounced payments',
      'lost responses',
      'move-ins',
      'move-outs',
      'outbox stalls',
      'payments',
      'resolved as power on',
      'resolved with no outcome',
      'stale disconnects',
      'switches away',
      'switches in',
    ]),
  );
});

it('finds as little wrong with a book that acts by itself, and gives the same run again', async () => {
  const options = {
    ...tiny,
    premises: 400,
    days: 40,
    settings: { automatic: { reconnect: true, stopProtected: true, removeHolds: true } },
  };
  const report = await simulate(options);

  expect([report.differences, report.problems]).toEqual([[], []]);
  expect(report.tenants.events['automatic reconnects']).toBeGreaterThan(10);
  expect(await simulate(options)).toEqual(report);
});

describe('the oracle', () => {
  const larger = { ...tiny, premises: 400, days: 40 };

  it('has nothing against the sound book in the runs below', async () => {
    expect((await simulate(larger)).differences).toEqual([]);
  });

  it.each(['reconnectDue', 'stranded'])('catches a book that hides %s', async (kind) => {
    const { tenants, differences } = await runWith(hides(kind), larger);
    const [{ esiId, at }] = tenants.unlisted.examples;

    expect(differences).toContainEqual(
      expect.objectContaining({ id: esiId, field: 'unlisted', tdsp: expect.stringContaining(at) }),
    );
  });

  it('catches a book in which a resolution with no outcome never comes back', async () => {
    const { tenants } = await runWith(
      (sound) => ({
        resolve: (id, note, { outcome = 'notOwed' }, now) => sound.resolve(id, note, { outcome }, now),
      }),
      larger,
    );

    expect(tenants.unlisted.premises).toBeGreaterThan(0);
  });

  it('catches a book that ignores a bounced payment', async () => {
    const { tenants } = await runWith(() => ({ retract: async () => {} }), larger);

    expect(tenants.falseCritical.premises).toBeGreaterThan(0);
  });

  it.each([
    ['critical', 1],
    ['warning', 0],
  ])('counts an invented %s as %s false critical', async (severity, premises) => {
    const invented = { id: 'invented', kind: 'stranded', severity, esiId: null };
    const { tenants } = await runWith((sound) => ({
      request(request, now) {
        invented.esiId ??= request.esiId;
        return sound.request(request, now);
      },
      ...shows((all) => [...all, invented])(sound),
      resolve: async (id, ...rest) => id === invented.id || sound.resolve(id, ...rest),
    }));

    expect(tenants.falseCritical.examples.map(({ esiId }) => esiId)).toEqual(
      Array(premises).fill(invented.esiId),
    );
  });
});

it('gives the same run for the same seed, and no such report without tenants', async () => {
  expect(await simulate(tiny)).toEqual(await simulate(tiny));
  expect(await simulate({ premises: 10, days: 1 })).not.toHaveProperty('tenants');
});

it('refuses billing, and a system that cannot be checked', async () => {
  await expect(simulate({ ...tiny, billing: true })).rejects.toThrow(/tenants: cannot go with billing/);
  await expect(runWith(() => ({ exceptions: undefined }))).rejects.toThrow(/needs these methods: exceptions/);
});

it('is a flag of the command, which does not go with a scenario', async () => {
  const cwd = folderWith();

  expect(await txset(cwd, 'simulate --tenants --premises 150 --days 25')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /Really owed power +[1-9][^]*Unlisted +0[^]*no book could know[^]*Tenants: /,
    ),
  });
  expect(await txset(cwd, 'simulate moratorium --tenants')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--tenants makes its own population'),
  });
});
