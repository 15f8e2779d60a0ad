import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { machines } from '../../src/machines/catalog.js';
import { chartOf } from '../../src/machines/chart.js';
import { assertPath, checkBackEnd, modelPaths } from '../../src/testing/index.js';
import { nameOfTransition } from '../../src/testing/models.js';
import { testBook } from '../support/book.js';
import { folderWith, txsetJson } from '../support/command.js';
import { PlainBackEnd } from './plain-back-end.js';

const paths = modelPaths({ registrations: true }).filter(({ topics }) => topics.includes('registrations'));

/** A book as a back end. It never hears of a message that `ignores` picks, given its order's status. */
function adapterOf(book, ignores = () => false) {
  const registrationStatus = async (reference, esiId) =>
    (await book.registrations({ esiId })).find((one) => one.reference === reference)?.status;
  return {
    setTime: book.at,
    status: book.statusOf,
    registrationStatus,
    async deliver(edi) {
      const [{ message }] = parseTransactions(edi);
      if (ignores(message, await registrationStatus(message.cites, message.esiId))) return;
      expect(await book.ingest(edi)).toMatchObject({ refused: 0 });
    },
  };
}

async function walkAll(ignores) {
  const adapter = adapterOf(testBook(), ignores);
  for (const path of paths) await assertPath(path, () => adapter);
}

it('are taken only if they are asked for, and leave the other paths as they are', () => {
  expect(modelPaths({ registrations: true, without: ['registrations'] })).toEqual(modelPaths());
  expect(new Set(paths.map(({ name }) => name)).size).toBe(paths.length);
});

it('take every transition of the machine', () => {
  const all = chartOf(machines.registration).transitions.map((one) => nameOfTransition('registration', one));
  expect(new Set(paths.flatMap(({ transitions }) => transitions))).toEqual(new Set(all));
});

it('expect of the bare machine just what the book says', () => walkAll());

it.each([
  ['final reads', ({ type }) => type === '867_03', 'completed'],
  ['notices of a loss', ({ type }) => type === '814_06', 'scheduled'],
  ["ERCOT's cancels", ({ type, sender }) => type === '814_08' && sender === 'market', 'cancelled'],
  ['a read after a cancel', ({ type }, status) => type === '867_04' && status === 'cancelled', 'completed'],
  [
    'an 814_05 while a cancel is pending',
    ({ type }, status) => type === '814_05' && status === 'cancelPending',
    'scheduled',
  ],
  ['a read that overtakes its request', ({ type }, status) => type === '867_04' && !status, 'completed'],
])('catch a back end that ignores %s', async (_, ignores, status) => {
  await expect(walkAll(ignores)).rejects.toThrow(new RegExp(`registration RG\\w+ should be "${status}"`));
});

it('count in the coverage, and fail a back end that cannot be asked', async () => {
  const { failures, coverage } = await checkBackEnd(() => new PlainBackEnd(), { registrations: true });
  expect(failures).toHaveLength(paths.length);
  expect(failures[0].story).toContain('"registrationStatus" method');
  expect(coverage.missed).toContain('registration: inReview --response.scheduled--> scheduled');
});

it('are written as files', async () => {
  const folder = folderWith();
  await txsetJson(folder, 'paths --out suite --registrations --without purposes pairs');
  const file = join(folder, 'suite', 'registration-loss-meterRead');
  const { now, registrations } = JSON.parse(readFileSync(`${file}.json`, 'utf8'));
  const book = testBook({ now });
  await book.ingest(readFileSync(`${file}.edi`));
  expect(registrations).toMatchObject([{ status: 'completed' }]);
  expect(await book.registrations()).toMatchObject(registrations);
});
