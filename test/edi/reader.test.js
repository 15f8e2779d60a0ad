import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseTransactions, readTransactions, writeInterchange } from '../../src/edi/index.js';
import { complete, dnp, notice, request, toEdi } from '../../src/testing/builders.js';

const customer = { ...dnp('D1').customer, name: 'ISABEL PEÑA’S CAFÉ', address: ['ISA 00 ROAD'] };
const requests = [dnp('D1', { customer }), request('ME010', 'ISA1', { comments: 'ST 650 IS IN THE BACK' })];
const responses = [complete(requests[0], '2026-03-03T09:19'), notice('N1', 'suspend', { reason: 'RC001' })];
const messages = [...requests, ...responses];

function written(element, component, segment, second = { element, component, segment }) {
  const envelope = { controlNumber: 7, at: '2026-03-02T08:00' };
  return (
    writeInterchange(requests, {
      ...envelope,
      sender: '123456789',
      receiver: '1039940674000',
      delimiters: { element, component, segment },
    }) +
    writeInterchange(responses, {
      ...envelope,
      sender: '1039940674000',
      receiver: '123456789',
      delimiters: second,
    })
  );
}

const clean = written('*', '>', '~');
const byLine = written('*', '>', '\n');
const wrap = (text, width, end = '\n') => text.replace(new RegExp(`.{${width}}(?=.)`, 'g'), `$&${end}`);
const bare = written('~', '^', '\n').replace(/^(ISA~|GS~|GE~|IEA~).*\n/gm, '');

const forms = {
  clean,
  'other delimiters': written('|', ':', '!'),
  'control characters': written('\x1d', '\x1f', '\x1c'),
  'a tab between elements': written('\t', '>', '~'),
  'a terminator outside ASCII': written('*', '>', '…'),
  'other delimiters in each interchange': written('*', '>', '~', {
    element: '~',
    component: '^',
    segment: '\n',
  }),
  'LF as terminator': byLine,
  'CR as terminator': byLine.replaceAll('\n', '\r'),
  'CRLF as terminator': byLine.replaceAll('\n', '\r\n'),
  'LF after the terminator': clean.replaceAll('~', '~\n'),
  'CRLF after the terminator': clean.replaceAll('~', '~\r\n'),
  'blanks after the terminator': clean.replaceAll('~', '~  \r\n\r\n'),
  'no terminator at the very end': clean.slice(0, -1),
  'no line end at the very end': byLine.slice(0, -1),
  'an ISA that is not padded': clean.replace(/ {2,}/g, ''),
  'a TA1 before the first group': clean.replace('~GS', '~TA1*000000001*260302*0800*A*000~GS'),
  'another segment before the first group': clean.replace('~GS', '~ISB*1~GS'),
  'a title line': `Outbound orders, ISA batch 7\r\n\r\n${clean}`,
  'padding to a whole block': clean + '\0'.repeat(200),
  'a DOS end-of-file mark': `${clean}\r\n\x1a`,
  'no envelope': bare,
  'no envelope, with blank lines and CRLF': bare.replaceAll('\nST', '\n\nST').replaceAll('\n', '\r\n'),
  'UTF-8': Buffer.from(clean),
  'UTF-8 with a byte-order mark': Buffer.from(`\uFEFF${clean}`),
  'UTF-16LE': Buffer.from(`\uFEFF${clean}`, 'utf16le'),
  'UTF-16BE': Buffer.from(`\uFEFF${clean}`, 'utf16le').swap16(),
  'UTF-16 with no mark': Buffer.from(clean, 'utf16le'),
  'Windows-1252': Buffer.from(clean.replace('’', '\x92'), 'latin1'),
  'wrapped in the middle of a character': Buffer.from(
    wrap(Buffer.from(clean).toString('latin1'), 3),
    'latin1',
  ),
};

async function read(source) {
  const items = [];
  for await (const item of readTransactions(source)) items.push(item);
  return items;
}

function expectClean(items) {
  expect(items.flatMap(({ problems }) => problems)).toEqual([]);
  expect(items.map(({ message }) => message)).toEqual(messages);
}

describe('files as they really come', () => {
  it.each(Object.keys(forms))('%s', async (name) => {
    expectClean(await read(forms[name]));
    expectClean(parseTransactions(forms[name]));
  });

  it('hard-wrapped at any width', () => {
    for (let width = 1; width <= 140; width++) {
      expectClean(parseTransactions(wrap(clean, width)));
      expectClean(parseTransactions(wrap(clean, width, '\r\n')));
    }
  });

  it.each([40, 64, 72, 80, 100])('with LF as terminator, and also wrapped at %i', (width) => {
    expectClean(parseTransactions(wrap(byLine, width)));
  });
});

it('gives the same however the bytes are split', async () => {
  const damaged = [clean.slice(0, 400), clean.replace('SE*17', 'SE*9'), `${clean.slice(0, 300)}${clean}`];
  const files = fc.constantFrom(...Object.values(forms), ...damaged, wrap(clean, 80), wrap(byLine, 80));
  const property = fc.asyncProperty(
    files,
    fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1 }),
    async (file, sizes) => {
      const bytes = Buffer.from(file);
      const chunks = [];
      for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
        chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
      }
      expect(await read(Readable.from(chunks))).toEqual(parseTransactions(bytes));
    },
  );
  await fc.assert(property, { seed: 650, numRuns: 400 });
});

it('reads a web stream, a stream of text and an ArrayBuffer', async () => {
  expectClean(await read(new Blob([clean]).stream()));
  expectClean(await read({ getReader: () => new Blob([clean]).stream().getReader() }));
  expectClean(await read(Readable.from([...clean])));
  expectClean(await read(await new Blob([clean]).arrayBuffer()));
});

it('gives a set before the rest of the stream has come', async () => {
  let pulled = 0;
  async function* endless() {
    for (;;) yield toEdi(dnp(`D${++pulled}`));
  }
  const { value } = await readTransactions(endless()).next();
  expect(value.message.reference).toBe('D1');
  expect(pulled).toBeLessThan(5);
});

it('keeps segments that it does not know', () => {
  const otherSegments = [
    ['REF', 'ZZ', 'GATE 4'],
    ['ZZZ', '1'],
  ];
  expect(parseTransactions(toEdi(dnp('D1', { otherSegments })))).toMatchObject([
    { message: { otherSegments }, problems: [] },
  ]);
});

it.each(['suspend', 'terminate', 'reactivate', 'cancel', 'other'])(
  'never takes a notice to %s for a request',
  (action) => {
    const items = parseTransactions(
      toEdi([notice('N1', action, { cites: 'D1' }), notice('N2', action, { reason: 'DC001' })]),
    );
    expect(items).toMatchObject([{ type: '650_04', message: { action } }, { type: '650_04' }]);
  },
);

it('names other transactions by ST01, and reads nothing into them', () => {
  expect(parseTransactions('ST*850*1~BEG*00~SE*3*1~ST*810*2~BIG*20260302*1~SE*3*2~')).toMatchObject([
    { type: '850', message: null, problems: [] },
    { type: '810', message: null, problems: [] },
  ]);
});
