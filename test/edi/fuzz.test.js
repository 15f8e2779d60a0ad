import { expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { toEdi, usage } from '../../src/testing/builders.js';
import { contentsOf, testBook } from '../support/book.js';
import { seeded } from '../support/random.js';
import { tangledTraffic } from '../support/traffic.js';

const rounds = Number(process.env.TXSET_FUZZ_ROUNDS ?? 600);
const firstSeed = Number(process.env.TXSET_FUZZ_SEED ?? 1);

const unmetered = [
  {
    period: { from: '2026-02-01', to: '2026-02-10' },
    deviceType: 'MV',
    devices: '5',
    kwhEach: '23',
    kwh: '115',
  },
];
const corpus = Array.from(
  { length: 40 },
  (_, seed) =>
    tangledTraffic(seed, 1)
      .map(({ edi }) => edi ?? '')
      .join('') + toEdi(usage('U1', 115, { unmetered })),
);
const tokens = [
  '*',
  '~',
  '>',
  '\n',
  '\r',
  '\0',
  '\x1a',
  '\xff',
  ' ',
  'ISA*',
  'ST*650*1~',
  'SE*',
  'GS*',
  'IEA*1~',
  '-',
  '.',
  '99999999',
  '1e400',
  '9'.repeat(400),
  'constructor',
  '__proto__',
  '19000101',
  '29991231',
  '{',
  'DC001',
  'RC001',
  'SH001',
  'X1',
  'X2',
  'C',
  '01',
  '05',
  '',
];

function mutate(text, { below, pick }) {
  const at = below(text.length);
  const elements = [...text.matchAll(/(?<=\*)[^*~]*/g)];
  const { index = 0, 0: value = '' } = pick(elements) ?? {};
  const withElement = (other) => text.slice(0, index) + other + text.slice(index + value.length);
  return pick([
    () => withElement(pick(tokens)),
    () => withElement(pick(tokens)),
    () => withElement(pick(elements)?.[0] ?? ''),
    () => withElement(pick(elements)?.[0] ?? ''),
    () => text.slice(0, at) + pick(tokens) + text.slice(at),
    () => text.slice(0, at) + String.fromCharCode(below(256)) + text.slice(at + 1),
    () => text.slice(0, at) + text.slice(at + below(200)),
    () => text.slice(0, at) + text.slice(below(text.length)),
  ])();
}

it(
  'gives every set of a mutated file an outcome, and a book that can be read and rebuilt',
  { timeout: 120_000 + rounds * 100 },
  async () => {
    for (let seed = firstSeed; seed < firstSeed + rounds; seed++) {
      const random = seeded(seed);
      let text = random.pick(corpus);
      for (let count = 1 + random.below(12); count > 0; count--) text = mutate(text, random);
      const bytes = Buffer.from(text, 'latin1');
      try {
        const book = testBook({ now: '2026-03-20' });
        const { problems, ...counts } = await book.ingest(bytes, { acknowledge: true });
        const sets = parseTransactions(bytes).filter(({ set }) => set).length;
        expect(Object.values(counts).reduce((sum, count) => sum + count)).toBe(sets);
        expect(problems.filter(({ severity }) => severity === 'error').length).toBeGreaterThanOrEqual(
          counts.refused,
        );
        expect(sets + problems.length).toBeGreaterThan(0);
        await book.tick();
        await book.send();
        const before = await contentsOf(book);
        expect(await book.rebuild()).toMatchObject({ changes: 0 });
        expect(await contentsOf(book)).toEqual(before);
      } catch (error) {
        throw new Error(`Seed ${seed} fails`, { cause: error });
      }
    }
  },
);
