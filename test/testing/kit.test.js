import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { marketHolidays } from '../../src/market/holidays.js';
import { tdspProfiles } from '../../src/market/tdsps.js';
import { assertBackEnd, assertPath, checkBackEnd, modelPaths } from '../../src/testing/index.js';
import { testBook } from '../support/book.js';
import { folderWith, txset, txsetJson } from '../support/command.js';
import { bugs } from './bugs.js';
import { PlainBackEnd } from './plain-back-end.js';

const everything = { histories: true, envelopes: true, calendar: true };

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
  const { failures } = await checkBackEnd(
    () => ({
      setTime: book.at,
      deliver: async (edi) => expect(await book.ingest(edi)).toMatchObject({ refused: 0 }),
      status: book.statusOf,
      overdue: async (reference) => (await book.order(reference)).overdue,
      disconnected: async (esiId) => (await book.premise(esiId)).disconnected,
      stranded: async (esiId) =>
        (await book.premise(esiId)).exceptions.some(({ kind }) => kind === 'stranded'),
    }),
    { envelopes: true, calendar: true },
  );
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
    await expect(assertPath(path, () => ({ ...adapterOf(testBook()), record: undefined }))).rejects.toThrow(
      '"record" method',
    );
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
  it('is one of many, each of which the manual lists', () => {
    const manual = readFileSync('docs/testing.md', 'utf8');
    expect(bugs.length).toBeGreaterThanOrEqual(30);
    expect(bugs.filter((bug) => !manual.includes(bug))).toEqual([]);
  });

  it('is not found in the sound back end, on any topic', async () => {
    expect((await checkBackEnd(() => new PlainBackEnd(), everything)).failures).toEqual([]);
  });

  it.each([
    [['ignores 997s', 'ignores holidays', 'waits on after a PT']],
    [['reads only the first set', 'lets the last response win', 'counts weekends']],
    [['has fixed delimiters', 'closes an order when its cancel is rejected', 'treats an SH 51 as done']],
  ])('is one cause among others, and all are shown: %s', async (three) => {
    const options = { envelopes: true, calendar: true };
    const { causes, failures } = await checkBackEnd(() => new PlainBackEnd(...three), options);
    const { message } = await assertBackEnd(() => new PlainBackEnd(...three), options).catch(
      (error) => error,
    );

    expect(causes.length).toBeGreaterThanOrEqual(3);
    expect(causes.length).toBeLessThanOrEqual(5);
    expect(causes.flatMap(({ paths }) => paths).sort()).toEqual(failures.map(({ path }) => path).sort());
    for (const { story } of causes) expect(message).toContain(story);
    for (const bug of three) {
      const alone = await checkBackEnd(() => new PlainBackEnd(bug), options);
      expect(
        causes.some(({ path }) => alone.failures.some((one) => one.path === path)),
        bug,
      ).toBe(true);
    }
  });

  it('fails nothing while it is known', async () => {
    const broken = () => new PlainBackEnd('ignores 997s');
    const known = (await checkBackEnd(broken)).failures.map(({ path }) => path);
    expect((await assertBackEnd(broken, { known })).knownFailures.sort()).toEqual(known.toSorted());
    await expect(assertBackEnd(broken, { known: known.slice(1) })).rejects.toThrow(known[0]);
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

describe('the report', () => {
  const only = (methods, backEnd = new PlainBackEnd()) =>
    Object.fromEntries(
      ['setTime', 'deliver', 'status', ...methods].map((name) => [name, backEnd[name].bind(backEnd)]),
    );

  it('names what was not checked, and does not count it as covered', async () => {
    const { unchecked, summary, coverage } = await checkBackEnd(() => ({ ...only([]), record() {} }), {
      histories: true,
    });
    const gaps = [
      'overdue',
      'disconnected',
      'stranded',
      'power',
      'powerOwed',
      'exceptions',
      'pairs',
      'deadlines',
      'histories',
    ];

    expect(summary).toContain(`Not checked: ${gaps.join(', ')}.`);
    expect(unchecked.toSorted()).toEqual(
      [...gaps, 'registrationStatus', 'registrations', 'envelopes', 'calendar'].sort(),
    );
    const needsMore = /^(pair|owed):|deadline\.passed/;
    const all = new Set(modelPaths({ histories: true }).flatMap(({ transitions }) => transitions));
    expect(coverage.missed).toEqual([...all].filter((name) => needsMore.test(name)));
  });

  it('does not take a stranded customer as checked by "disconnected"', async () => {
    const { missed } = (await checkBackEnd(() => only(['overdue', 'disconnected']))).coverage;
    expect(missed).toContain('pair: disconnected.reconnecting --[allFailed]--> disconnected.stranded');
    expect(missed).not.toContain('pair: threatened --disconnect.completed--> disconnected');
  });

  it.each([
    ['overDue', 'overdue'],
    ['isStranded', 'stranded'],
    ['disconected', 'disconnected'],
    ['power_owed', 'powerOwed'],
    ['recrod', 'record'],
  ])('is an error if a method is called %s', async (name, meant) => {
    await expect(checkBackEnd(() => ({ ...only([]), [name]() {} }))).rejects.toThrow(
      `Did you mean "${meant}"?`,
    );
  });

  it("leaves an adapter's own helpers alone", async () => {
    await assertPath(modelPaths()[0], () => ({ ...only([]), disconnect() {}, clone() {}, statusOf() {} }));
  });
});

describe('the topics of envelopes and of the calendar', () => {
  const paths = modelPaths({ envelopes: true, calendar: true });

  it('are taken only if they are asked for', () => {
    expect(paths.filter(({ topics }) => !/envelopes|calendar/.test(topics))).toEqual(modelPaths());
  });

  it("run each deadline over every one of the market's holidays, at every TDSP", () => {
    for (const { duns } of tdspProfiles) {
      const spans = paths.filter(
        ({ topics, steps }) => topics.includes('calendar') && steps[0].edi.includes(duns),
      );
      const isCrossed = (day) => spans.some(({ steps }) => steps[0].at < day && day < steps.at(-1).at);
      expect(
        [...marketHolidays(2026).slice(1), '2027-01-01', '2026-03-08', '2026-11-01'].filter(
          (day) => !isCrossed(day),
        ),
      ).toEqual([]);
    }
  });
});

it('writes each step into the files, which catch a wrong count of days, and says how they are marked', async () => {
  const folder = folderWith({ 'other.json': '{}' });
  const read = (name) => JSON.parse(readFileSync(join(folder, name, 'dnp-deadlinePassed.json'), 'utf8'));
  expect(await txset(folder, 'paths --out usual --config other.json --now 2026-01-01')).toMatchObject({
    stdout: expect.stringContaining('marked as production'),
    stderr: expect.stringMatching(/--now is not used[^]*--config is not used/),
  });
  await txset(folder, 'paths --out own --test --duns 555000111');

  await expect(
    assertPath({ name: 'file', ...read('usual') }, () => new PlainBackEnd('counts weekends')),
  ).rejects.toThrow('"overdue"');
  expect(read('usual').steps[0].edi).toMatch(/^ISA.*123456789.*\*P\*>~/);
  expect(read('own').steps[0].edi).toMatch(/^ISA.*555000111.*\*T\*>~/);
  expect(read('own').steps[0].edi).not.toContain('123456789');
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
