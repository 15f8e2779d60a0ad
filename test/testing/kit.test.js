import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { assertBackEnd, assertPath, checkBackEnd, modelPaths } from '../../src/testing/index.js';
import { testBook } from '../support/book.js';
import { folderWith, txset, txsetJson } from '../support/command.js';
import { PlainBackEnd } from './plain-back-end.js';

const source = readFileSync(new URL('plain-back-end.js', import.meta.url), 'utf8');
const bugs = [...source.matchAll(/this\.has\(\s*'(.+?)'/g)].map(([, bug]) => bug);

it('passes a plain back end that uses none of our machines, on every transition', async () => {
  const { paths, coverage, summary } = await assertBackEnd(() => new PlainBackEnd());
  expect(paths).toBeGreaterThan(100);
  expect(coverage).toEqual({ covered: coverage.total, total: coverage.total, missed: [] });
  expect(summary).toBe(
    `${paths} of ${paths} paths pass, covering ${coverage.total} of ${coverage.total} transitions.`,
  );
});

it('passes our own book, shared by all the paths', async () => {
  const book = testBook();
  const { failures } = await checkBackEnd(() => ({
    setTime: book.at,
    deliver: async (edi) => expect(await book.ingest(edi)).toMatchObject({ refused: 0 }),
    status: book.statusOf,
    overdue: async (reference) => (await book.order(reference)).overdue,
    disconnected: async (esiId) => (await book.premise(esiId)).disconnected,
    stranded: async (esiId) => (await book.premise(esiId)).exceptions.some(({ kind }) => kind === 'stranded'),
  }));
  expect(failures).toEqual([]);
});

describe("a premise's histories", () => {
  const adapterOf = (book, hides) => ({
    setTime: book.at,
    deliver: (edi) => book.ingest(edi),
    record: (fact) => book.record(fact),
    status: book.statusOf,
    power: async (esiId) => (await book.premise(esiId)).power,
    powerOwed: async (esiId) => (await book.premise(esiId)).powerOwed,
    exceptions: async (esiId) =>
      (await book.premise(esiId)).exceptions.map(({ kind }) => kind).filter((kind) => kind !== hides),
  });
  const histories = modelPaths({ histories: true }).filter(({ topics }) => topics.includes('histories'));

  it('are taken only if they are asked for, and leave the other paths as they are', () => {
    expect(modelPaths({ histories: true, without: ['histories'] })).toEqual(modelPaths());
    expect(histories.length).toBeGreaterThan(100);
  });

  it('expect of the bare premise machine just what the book says', async () => {
    const book = testBook();
    for (const path of histories) await assertPath(path, () => adapterOf(book));
  });

  it('catch a back end that misses a payment, or cannot be told of one', async () => {
    const path = histories.find(({ name }) => name.includes('disconnectCompleted-paymentReceived'));
    await expect(assertPath(path, () => adapterOf(testBook(), 'reconnectDue'))).rejects.toThrow(
      'should be "reconnectDue"',
    );
    await expect(assertPath(path, () => new PlainBackEnd())).rejects.toThrow('"record" method');
  });

  it('are written as files with their facts', async () => {
    const folder = folderWith();
    await txsetJson(folder, 'paths --out suite --histories --without purposes pairs');
    const { name } = histories.find((path) => path.name.includes('paymentReceived'));
    const { now, facts, premises } = JSON.parse(readFileSync(join(folder, 'suite', `${name}.json`), 'utf8'));
    const book = await testBook({ now }).take(...facts);
    await book.ingest(readFileSync(join(folder, 'suite', `${name}.edi`)));
    expect(await book.premises()).toMatchObject(
      premises.map(({ power, powerOwed }) => ({ power, powerOwed })),
    );
  });
});

describe('a planted bug', () => {
  it('is one of many', () => expect(bugs.length).toBeGreaterThanOrEqual(15));

  it.each(bugs)('is caught: %s', async (bug) => {
    expect((await checkBackEnd(() => new PlainBackEnd(bug))).failures).not.toEqual([]);
  });

  it('is shown by the shortest path that fails, as a story with its EDI', async () => {
    const { message } = await assertBackEnd(
      () => new PlainBackEnd('closes an order when its cancel is rejected'),
    ).catch((error) => error);
    expect(message.replace(/\d+N/g, '').split('\n').slice(2, 9)).toEqual([
      'Path reread-cancelRejected fails at step 3:',
      '',
      '  1. 2026-03-05 08:00  The retailer sends RD1: Re-read (RD002).',
      '  2. 2026-03-05 08:10  The retailer sends CX2, a cancel of RD1.',
      '  3. 2026-03-05 08:20  The TDSP answers CX2 with U (reject).',
      '',
      'The status of RD1 should be "pending", but the back end says "cancelled".',
    ]);
    expect(message).toContain('REF*7G*WIP~');
  });

  it('is let be when its topic is left out, and the coverage says so', async () => {
    const { failures, coverage } = await checkBackEnd(() => new PlainBackEnd('ignores 997s'), {
      without: ['acknowledgements'],
    });
    expect(failures).toEqual([]);
    expect(coverage.missed).toContain('fieldOrder: pending --transmission.rejected--> rejected.unread');
    expect(() => modelPaths({ without: ['997'] })).toThrow('no topic');
  });

  it('fails a single path, and the adapter is still closed', async () => {
    let closed = 0;
    await expect(
      assertPath(modelPaths()[0], () => ({
        setTime() {},
        deliver() {},
        status: () => 'open',
        close: () => closed++,
      })),
    ).rejects.toThrow('says "open"');
    expect(closed).toBe(1);
  });
});

it('writes the same suite as files, each of which gives its statuses in a fresh book', async () => {
  const folder = folderWith();
  const { paths } = await txsetJson(folder, 'paths --out suite');
  const names = readdirSync(join(folder, 'suite'));
  expect([paths, new Set(names.map((name) => name.toLowerCase())).size]).toEqual([
    modelPaths().length,
    2 * paths,
  ]);
  for (const name of names.filter((one) => one.endsWith('.json'))) {
    const { now, orders } = JSON.parse(readFileSync(join(folder, 'suite', name), 'utf8'));
    const book = testBook({ now });
    expect(
      await book.ingest(readFileSync(join(folder, 'suite', name.replace(/json$/, 'edi')))),
    ).toMatchObject({ refused: 0, parked: 0 });
    expect(orders).toHaveLength((await book.orders()).length);
    for (const { reference, status } of orders) {
      expect([name, await book.statusOf(reference)]).toEqual([name, status]);
    }
  }
  expect(await txset(folder, 'paths --out suite --without conflict')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"conflicts"'),
  });
});
