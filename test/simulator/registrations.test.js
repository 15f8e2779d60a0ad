import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { bookRetailer, simulate } from '../../src/simulator/index.js';
import { folderWith, txset } from '../support/command.js';

const small = { tenants: true, registrations: true, premises: 400, days: 40, seed: 8 };

/** A run in which some of a sound book's methods are replaced. */
function runWith(fault, options = small) {
  const sound = bookRetailer();
  return simulate({ ...options, system: { ...sound, ...fault(sound) } });
}

const loses = (isLost) => (sound) => ({
  receive: async (edi, now) => isLost(parseTransactions(edi)[0].message) || sound.receive(edi, now),
});

it('tells of every move by 814s and reads alone, and finds no one unlisted and no false critical', async () => {
  const [facts, types] = [new Set(), new Set()];
  const { tenants, differences, problems } = await runWith(
    (sound) => ({
      record: (fact, now) => facts.add(fact.kind) && sound.record(fact, now),
      ...loses(({ type }) => !types.add(type))(sound),
    }),
    { ...small, premises: 1000, days: 60, seed: 1, link: { reorder: 0.2, repeat: 0.2 } },
  );

  expect([differences, problems]).toEqual([[], []]);
  expect(tenants.owed).toBeGreaterThan(20);
  expect([...facts].sort()).toEqual(['payment', 'tamperingPaid']);
  expect([...types]).toEqual(
    expect.arrayContaining([
      ...['01', '05', '06', '08', '09', '12', '13', '16', '22', '24', '25', '28'].map((end) => `814_${end}`),
      '867_03',
      '867_04',
    ]),
  );
  expect(Object.keys(tenants.events)).toEqual(
    expect.arrayContaining([
      'CSA gains',
      'dates changed',
      'permits required',
      'registrations cancelled',
      'registrations rejected',
      'registrations unexecutable',
      'self-selected switches',
    ]),
  );
});

it('has nothing against the sound book in the runs below, and gives the same run again', async () => {
  const report = await simulate(small);
  expect(report.differences).toEqual([]);
  expect(await simulate(small)).toEqual(report);
});

it.each([
  ['first reads', '867_04', 'status'],
  ['accepted changes of date', '814_13', 'scheduledDate'],
])('catches a book that loses %s', async (_, lost, field) => {
  const { differences } = await runWith(loses(({ type }) => type === lost));
  expect(differences).toContainEqual(expect.objectContaining({ kind: 'registration', field }));
});

it('catches a book that hides a tenant who paid and was moved out all the same', async () => {
  const hides = (sound) => ({
    exceptions: async (now) =>
      (await sound.exceptions(now)).filter(({ kind }) => kind !== 'paidAfterMoveOut'),
  });
  // Such a tenant is rare, so it takes a few towns to be sure of one.
  let unlisted = 0;
  for (let seed = 1; seed <= 20 && unlisted === 0; seed++) {
    unlisted = (await runWith(hides, { ...small, seed })).tenants.unlisted.premises;
  }
  expect(unlisted).toBeGreaterThan(0);
});

it('is a flag of the command, and needs tenants', async () => {
  const cwd = folderWith();
  const run = await txset(cwd, 'simulate --tenants --registrations --premises 150 --days 25 --out traffic');
  expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(/Unlisted +0/) });
  expect(readdirSync(join(cwd, 'traffic'))).toContainEqual(expect.stringMatching(/-from-ercot\.edi$/));
  expect(await txset(cwd, 'simulate --registrations')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs --tenants'),
  });
  await expect(simulate({ registrations: true })).rejects.toThrow('registrations: needs tenants');
});
