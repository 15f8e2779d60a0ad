import { describe, expect, it } from 'vitest';
import { dnp, request } from '../../src/testing/builders.js';
import { bookWith, customer, esiId, faultsOf, sentBy, tdsps, testBook } from '../support/book.js';

const work = { ...customer, esiId, purpose: 'RD002', requestedDate: '2026-03-03' };
const ask = (fields) => testBook().request({ ...work, ...fields });

async function written(fields, warnings = []) {
  const book = testBook();
  expect(faultsOf(await book.request({ ...work, ...fields }))).toEqual(warnings);
  return (await sentBy(book))[0];
}

describe('what people type', () => {
  it.each([
    '214-555-0100 x12',
    '2145550100x1',
    '214.555.0100 ext 345',
    '(214) 555-0100 Ext. 3',
    '214 555 0100 extension 77',
    '1-214-555-0100',
  ])('%s is a phone number', async (phone) => {
    expect((await written({ phone })).customer.phones).toEqual(['2145550100']);
  });

  it.each([
    [{ state: 'Texas' }, { customer: { state: 'TX' } }],
    [{ state: 'ok.' }, { customer: { state: 'OK' } }],
    [{ zip: '75201-1234' }, { customer: { zip: '752011234' } }],
    [{ requestedDate: ' 2026-03-04 ' }, { requestedDate: '2026-03-04' }],
    [{ purpose: ' rd001 ', action: 'original' }, { purpose: 'RD001' }],
    [{ esiId: ' 1044372000000a001 ' }, { esiId: '1044372000000A001' }],
    [
      { meter: 'm7', device: 'd8', priority: 'standard' },
      { meter: 'M7', device: 'D8', priority: '01' },
    ],
    [
      { meter: null, device: undefined, priority: ' ' },
      { meter: null, device: null, priority: '01' },
    ],
    [{ purpose: 'DC003', meter: 'M1' }, { meter: 'M1' }],
    [{ purpose: 'DC001', location: 'mtr', noticeIssuedOn: ' 2026-02-02 ' }, { location: 'MTR' }],
    [{ purpose: 'DC001', location: 'pdl' }, { location: 'PDL' }],
    [{ purpose: 'DC001', location: 'ROL' }, { location: 'ROL' }],
    [{ customerName: 'Ada' }, { customer: { name: 'ADA', additionalNames: [], phones: ['2145550100'] } }],
  ])('%j is sent as %j', async (fields, expected) => expect(await written(fields)).toMatchObject(expected));

  it.each([
    ['phone', '555-0100'],
    ['phone', '92145550100'],
    ['phone', '21415550100'],
    ['phone', '214555010x12a0'],
    ['state', 'Tex'],
    ['state', 'T.X'],
    ['zip', '7520'],
    ['zip', '752011'],
    ['zip', 'A75201'],
    ['meter', 'M'.repeat(31)],
    ['device', 'D'.repeat(31)],
    ['location', 'pole'],
  ])('the %s %s is refused', async (field, value) => {
    expect(faultsOf(await ask({ [field]: value }))).toEqual([`invalidField ${field}`]);
  });

  it.each([
    [{ purpose: 'XX999' }, '"XX999" is no purpose code of the guide, such as DC001 or RC001.'],
    [{ account: 'A'.repeat(201) }, 'must have at most 200 characters.'],
    [{ meter: 'M'.repeat(31) }, 'must have at most 30 characters.'],
    [{ meter: 7 }, 'must be text.'],
    [{ action: 'undo' }, 'expected one of "original"|"change"|"cancel".'],
    [{ esiid: esiId }, 'there is no such key. Did you mean "esiId"?'],
    [{ meterxx: 'M1' }, 'there is no such key. Did you mean "meter"?'],
    [{ xxmeter: 'M1' }, 'there is no such key. Did you mean "meter"?'],
  ])('%j is told what is wrong', async (fields, message) => {
    expect((await ask(fields)).problems).toMatchObject([{ message }]);
  });

  it.each([null, 7, []])('%j is no request', async (input) => {
    expect((await testBook().requestAll([input])).map(faultsOf)).toEqual([['invalidRequest']]);
  });
});

describe('an ESI ID that a spreadsheet has had', () => {
  it.each([
    [10443720000000000, 'is a number'],
    ['1E+16', 'lost its digits'],
    ['1,04437e16', 'lost its digits'],
    ['1.04437E16', 'lost its digits'],
    ['10,443,720,000,000,001', 'made a number'],
    ['10 443 720 000 000 001.00', 'made a number'],
    ['10443720000000001.00', 'made a number'],
    ['11E+16', 'is no ESI ID'],
    ['1E+16A', 'is no ESI ID'],
    ['11.1E16', 'is no ESI ID'],
    ['1.1E16A', 'is no ESI ID'],
    ['1044,372,000,000,000', 'is no ESI ID'],
    ['10,443,720,000,000,001A', 'is no ESI ID'],
    ['A10443720000000001.0', 'is no ESI ID'],
    ['10443720000000001.01', 'is no ESI ID'],
  ])('%j: %s', async (value, words) => {
    expect((await ask({ esiId: value })).problems).toMatchObject([
      { field: 'esiId', message: expect.stringContaining(words) },
    ]);
  });

  it.each([
    ['10443720000000100', undefined, ['esiIdRounded? esiId']],
    ['1008901023456780000000', undefined, ['esiIdRounded esiId']],
    ['1008901023456780000000', ['esiIdRounded'], []],
    ['1008901023456780000001', undefined, []],
    ['1008901023456781234500', undefined, []],
  ])('%s, confirmed %j, gives %j', async (value, confirmed, faults) => {
    expect(faultsOf(await ask({ esiId: value, purpose: 'DC001', confirmed }))).toEqual(faults);
  });

  it('keeps the confirmation in its history', async () => {
    const book = testBook();
    await book.request({ ...work, purpose: 'DC001', esiId: '1008901023456780000000', confirmed: true });
    expect((await book.order('Q1')).history.at(-1).summary).toMatch(/in spite of esiIdRounded.*zeros/);
  });
});

describe('text that X12 cannot carry', () => {
  it.each(['address', 'city', 'contactName', 'comments', 'meter', 'device'])(
    'is replaced in %s',
    async (field) => {
      expect(faultsOf(await ask({ [field]: 'AB 日本' }))).toEqual([`characterReplaced? ${field}`]);
    },
  );

  it('is cut to length, and an address goes on a second line', async () => {
    const [name, street] = ['N'.repeat(59), 'S'.repeat(54)];
    const sent = await written({ customerName: `*${name} JR`, address: `${street} APT 4` }, [
      'delimiterReplaced? customerName',
      'shortened? customerName',
    ]);
    expect(sent.customer).toMatchObject({ name, address: [street, 'APT 4'] });
    expect((await written({ customerName: `${name}N` })).customer).toMatchObject({
      name: `${name}N`,
      address: ['1 EXAMPLE ST'],
    });
  });

  it('is no name by itself, even where the book has an earlier one', async () => {
    const book = await bookWith(dnp('D1'));
    expect(faultsOf(await book.reconnect({ esiId, customerName: '日本' }))).toContain(
      'missingField customerName',
    );
  });
});

it.each([
  ...Object.keys(work).map((field) => [{ [field]: undefined }, [`missingField ${field}`]]),
  [{ purpose: 'DC003' }, ['missingField meter']],
  [{ purpose: 'ME010' }, ['missingField comments']],
  [{ reference: 'F0' }, ['invalidField reference']],
  [{ requestedDate: '2026-03-01' }, ['backdated requestedDate']],
  [
    { location: 'MTR', fridayAuthorized: true },
    ['notApplicable? fridayAuthorized', 'notApplicable? location'],
  ],
  [{ priority: 'sameDay', esiId: tdsps.Nueces.esiId }, ['priorityUnavailable? priority']],
  [{ confirmed: ['everything'] }, ['cannotBeConfirmed? confirmed']],
  [{ esiId: tdsps.Unlisted.esiId }, ['tdspUnknown tdsp']],
  ...['Acme', '12345678', '1234567890', 'X123456789'].map((tdsp) => [{ tdsp }, ['tdspUnknown tdsp']]),
])('a request with %j gives %j', async (fields, faults) =>
  expect(faultsOf(await ask(fields))).toEqual(faults),
);

it.each([
  ['Oncor', esiId, '1039940674000', []],
  ['7924772', tdsps['AEP Central'].esiId, '007924772', []],
  ['555000111', tdsps.Unlisted.esiId, '555000111', []],
  ['555000111EAST', tdsps.Unlisted.esiId, '555000111EAST', []],
  ['TNMP', esiId, '007929441', ['tdspMismatch? tdsp']],
])('goes to the TDSP %s if it is told to', async (tdsp, premise, duns, warnings) => {
  expect((await written({ tdsp, esiId: premise }, warnings)).tdsp.duns).toBe(duns);
});

it("copies an earlier order's details whole, gaps and all", async () => {
  const known = {
    ...dnp('D1').customer,
    additionalNames: ['CARE OF'],
    address: ['1 EXAMPLE ST', 'APT 4'],
    phones: ['2145550100', '2145550101'],
    contactName: 'DESK',
    city: null,
  };
  const details = { device: 'D8', notBefore: '2026-03-02', callAhead: true, priority: '02' };
  const book = await bookWith(
    dnp('D1', { customer: known, meter: 'M7' }),
    request('RD002', 'F1', { customer: null, ...details }),
  );
  await book.reconnect({ esiId });
  await book.change({ reference: 'F1', requestedDate: '2026-03-04', tdsp: 'TNMP' });
  expect(await sentBy(book)).toMatchObject([
    { customer: { ...known, address: ['1 EXAMPLE ST APT 4'] }, meter: 'M7' },
    { customer: null, ...details, tdsp: { duns: '1039940674000' } },
  ]);
});
