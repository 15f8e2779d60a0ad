import { describe, expect, it } from 'vitest';
import { formatProblem, parseTransactions, readTransactions, writeInterchange } from '../../src/edi/index.js';
import { defaultLayout } from '../../src/market/layout.js';
import {
  cancel,
  change,
  complete,
  dnp,
  request,
  rnp,
  toEdi,
  usage,
  holdUpdate,
} from '../../src/testing/builders.js';

const envelope = { sender: '123456789', receiver: '1039940674000', controlNumber: 7, at: '2026-03-02T08:00' };
const three = writeInterchange([dnp('D1'), dnp('D2'), dnp('D3')], envelope);
const read = (edi) => parseTransactions(edi, { file: 'in.edi' });
const referencesIn = (items) =>
  items.filter(({ set }) => set).map(({ message }) => message?.reference ?? null);
const problemsIn = (items) => items.flatMap(({ problems }) => problems);

describe('a fault costs only the set that it is in', () => {
  it.each([
    ['segmentCount', 'SE*17*0002', 'SE*16*0002'],
    ['setControlMismatch', 'SE*17*0002', 'SE*17*0009'],
    ['missingTrailer', 'SE*17*0002~', ''],
    ['missingHeader', 'ST*650*0002~', ''],
    ['badElement', 'D2*20260302', 'D2*20260231'],
    ['badElement', '*D2*', '**'],
    ['unidentified', 'BGN*13*D2', 'BGN*99*D2'],
    ['unidentified', /(D2.*?)\*IT/, '$1*XX'],
    ['unidentified', /(D2.*?)REF\*Q5/, '$1REF*ZZ'],
    ['unidentified', /(D2.*?)REF\*8X/, '$1REF*ZZ'],
    ['unidentified', /(D2.*?)N1\*SJ/, '$1N1*ZZ'],
    ['badSegment', /(D2.*?)N3\*/, '$1n 3*'],
  ])('%s', (code, from, to) => {
    const items = read(three.replace(from, to));
    expect(referencesIn(items)).toEqual(['D1', null, 'D3']);
    expect(problemsIn(items)).toMatchObject([
      { severity: 'error', code, file: 'in.edi', group: '7', interchange: '000000007' },
    ]);
    expect(items[1].set.text).toContain('DTM*211');
  });

  it('says where, what and what next', () => {
    expect(problemsIn(read(three.replace('SE*17*0002', 'SE*16*0002'))).map(formatProblem)).toEqual([
      'in.edi: set 0002, segment 17 (SE01): SE01 says 16 segments, but the set has 17. Ask the sender for a good copy, which will apply when it is ingested.',
    ]);
  });

  it('reports a file that is cut short anywhere', () => {
    for (let length = 1; length < three.indexOf('~IEA') + 4; length++) {
      expect(
        problemsIn(read(three.slice(0, length))).map(({ severity }) => severity),
        `cut at ${length}`,
      ).toContain('error');
    }
  });

  it('reports a file that is cut short in its second interchange', () => {
    for (let length = 1; length < 200; length++) {
      const items = read(`${three}\n${three.slice(0, length)}`);
      expect(
        problemsIn(items).map(({ severity }) => severity),
        `cut at ${length}`,
      ).toContain('error');
      expect(referencesIn(items).slice(0, 3)).toEqual(['D1', 'D2', 'D3']);
    }
  });

  it.each([
    ['UTF-16', [Buffer.from(three), Buffer.from(three, 'utf16le')]],
    ['UTF-8', [Buffer.from(three, 'utf16le'), Buffer.from(three)]],
    ['PGP', [Buffer.from(three), Buffer.from('\n-----BEGIN PGP MESSAGE-----\nhQEMA')]],
  ])('reports %s that is joined to another file', (_, parts) => {
    const items = read(Buffer.concat(parts));
    expect([referencesIn(items), problemsIn(items)]).toMatchObject([
      ['D1', 'D2', 'D3'],
      [{ severity: 'error', code: 'notEdi' }],
    ]);
  });

  it('goes on with an interchange that follows one cut in mid-segment', () => {
    const items = read(three.slice(0, three.indexOf('*D2') + 30) + toEdi(dnp('D4')));
    expect(referencesIn(items)).toEqual(['D1', null, 'D4']);
  });
});

it.each([
  ['GE*3', 'GE*2', 'GE01'],
  ['GE*3*7', 'GE*3*8', 'GE02'],
  ['IEA*1', 'IEA*2', 'IEA01'],
  ['IEA*1*000000007', 'IEA*1*000000008', 'IEA02'],
])('only warns when %s is %s', (from, to, element) => {
  const items = read(three.replace(from, to));
  expect(referencesIn(items)).toEqual(['D1', 'D2', 'D3']);
  expect(problemsIn(items)).toMatchObject([{ severity: 'warning', element }]);
});

it.each([
  ['PDF', Buffer.from('%PDF-1.7\n1 0 obj')],
  ['PGP-encrypted', '-----BEGIN PGP MESSAGE-----\n\nhQEMA'],
  ['PGP-encrypted', Buffer.from([0x85, 0x01, 0x0c, 0x03, 0x9a, 0x11, 0xfe, 0x20])],
  ['ZIP', Buffer.from('PK\x03\x04\x14\x00')],
  ['gzip', Buffer.from([0x1f, 0x8b, 8, 0, 0])],
  ['XML', '<?xml version="1.0"?><orders/>'],
  ['the name of a file', 'inbox/oncor.edi'],
  ['not X12', 'purpose,esiId\nDC001,1'],
])('calls a file %s', (kind, file) => {
  expect(problemsIn(read(file))).toMatchObject([
    { severity: 'error', code: 'notEdi', message: expect.stringContaining(kind) },
  ]);
});

it('warns of an empty file', () => {
  expect(problemsIn(read(' \r\n'))).toMatchObject([{ severity: 'warning', code: 'emptyFile' }]);
});

describe('a broken rule of the guides is a warning that names the element', () => {
  const edited = (message, from, to) => toEdi(message).replace(from, to);
  const read2 = request('RD002', 'F1');

  it.each([
    ['BGN07', edited(dnp('D1'), '*72*IT', '*79*IT')],
    ['BGN07', edited(dnp('D1'), '*72*IT', '**IT')],
    ['BGN07', edited(complete(dnp('D1')), '*72*51', '*RD*51')],
    ['BGN02', toEdi(dnp('d-1'))],
    ['BGN02', toEdi(dnp('D'.repeat(31)))],
    ['BGN05', edited(dnp('D1'), '20260302****', '20260302**CT**')],
    ['BGN06', toEdi(dnp('D1', { cites: 'D0' }))],
    ['BGN06', toEdi(rnp('R1', null))],
    ['BGN06', toEdi(request('RC002', 'R1'))],
    ['BGN06', toEdi(change('C1', read2, { cites: null }))],
    ['BGN08', toEdi(cancel('C1', dnp('D1')))],
    ['BGN08', toEdi(change('C1', rnp('R1', 'D1')))],
    ['REF02', toEdi(dnp('D1', { fridayAuthorized: null }))],
    ['REF02', toEdi(request('DC005', 'D1', { fridayAuthorized: null }))],
    ['REF02', toEdi(dnp('D1', { location: null }))],
    ['REF02', toEdi(request('RC004', 'R1', { comments: null }))],
    ['REF02', toEdi(request('ME010', 'F1', { comments: null }))],
    ['REF02', toEdi(request('DC003', 'F1', { meter: null }))],
    ['REF02', edited(dnp('D1'), 'Q5**', 'Q5*')],
    ['REF03', toEdi(dnp('D1', { esiId: '1044-372' }))],
    ['YNQ08', edited(dnp('D1'), '9*DCF', '*DCF')],
    ['YNQ09', edited(dnp('D1'), 'YNQ**N', 'YNQ*AA*N')],
    ['YNQ02', edited(request('RD002', 'F1', { callAhead: true }), 'YNQ**Y', 'YNQ**U')],
    ['DTM02', edited(dnp('D1'), '211*20260302', '211*0302')],
    ['N402', edited(dnp('D1'), '*TX*', '*tx*')],
  ])('%s (%#)', (element, edi) => {
    const [{ message, problems }] = read(edi);
    expect(message).not.toBeNull();
    expect(problems).toMatchObject([{ severity: 'warning', code: 'ruleViolation', element }]);
  });

  it.each([
    ['DC', '72'],
    ['RC', '79'],
    ['FI', 'XZ'],
    ['GL', 'AN'],
    ['SL', 'AN'],
    ['ME', 'KH'],
    ['MM', '13'],
    ['MT', '38'],
    ['RD', 'RD'],
    ['TE', 'IN'],
    ['SH', 'SH'],
  ])('a later %s code still needs BGN07 %s', (family, type) => {
    const [{ set, problems }] = read(toEdi(request(`${family}099`, 'F1')));
    expect(set.segments[1][7]).toBe(type);
    expect(problems).toMatchObject([{ severity: 'warning', code: 'unknownCode' }]);
  });
});

describe('limits', () => {
  async function readWith(flood, times) {
    async function* file() {
      yield three.slice(0, three.indexOf('SE*17*0002'));
      for (let count = 0; count < times; count++) yield flood;
      yield `~${three.slice(three.indexOf('SE*17*0002'))}`;
    }
    const items = [];
    for await (const item of readTransactions(file())) items.push(item);
    return items;
  }

  it.each([
    ['65536 characters', 'X'.repeat(100_000), 200],
    ['4000000 characters', `MTX*RPT*${'X'.repeat(50_000)}~`, 200],
    ['100000 segments', 'LX*1~'.repeat(10_000), 30],
  ])('names the one of %s, keeps little, and reads on', async (limit, flood, times) => {
    const items = await readWith(flood, times);
    expect(referencesIn(items)).toEqual(['D1', null, 'D3']);
    expect(items[1].problems[0]).toMatchObject({
      code: 'limitExceeded',
      message: expect.stringContaining(limit),
    });
    expect(items[1].set.text.length).toBeLessThan(4_200_000);
  });

  it('keeps the summary of a usage report and not its intervals', () => {
    const intervals = 300_000;
    const edi = toEdi(usage('U1', 1425)).replace(
      /SE\*(\d+)/,
      (_, count) => `PTD*PM~${'QTY*QD*1.5~'.repeat(intervals)}SE*${Number(count) + intervals + 1}`,
    );
    const [{ message, problems, set }] = read(edi);
    expect([message.summaries[0].kwh, problems]).toEqual(['1425', []]);
    expect(set.segments.length).toBeLessThan(250);
  });
});

it('refuses only the set whose date is bad, though its time names another zone', () => {
  const edi = three.replace(/D2\*20260302\*\d*\*/, 'D2*20260231*0900*ET');
  expect(edi).toContain('*ET*');
  expect(referencesIn(read(edi))).toEqual(['D1', null, 'D3']);
});

describe('an 814_20', () => {
  const update = holdUpdate('U1', true);

  it("does not give its last hold segment the first one's kind of hold", () => {
    const edi = toEdi({ ...update, switchHoldCode: 'RPS', otherSegments: [['REF', 'SH', 'Y']] });
    const [{ message }] = read(edi);
    expect([message.switchHold, message.hold]).toEqual([true, undefined]);
  });

  it('is read back as it was written, wherever the layout puts its type', () => {
    const layout = { ...defaultLayout, registrationTypeElement: 10 };
    const [{ type }] = parseTransactions(writeInterchange([update], { ...envelope, layout }), { layout });
    expect(type).toBe('814_20');
  });
});
