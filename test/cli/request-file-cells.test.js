import { describe, expect, it } from 'vitest';
import { codesOf, esiId } from '../support/book.js';
import { read, readOne } from './read-list.js';

const disconnect = { purpose: 'DC001', esiId };
const refusedFor = (field, words) => ({
  fields: null,
  problems: [{ field, message: expect.stringContaining(words) }],
});

describe('headings', () => {
  it.each([
    ['CUST_NAME', 'customerName'],
    ['Address Line 1', 'address'],
    ['Service City', 'city'],
    ['Premise ZIP', 'zip'],
    ['Phone No.', 'phone'],
    ['TDU', 'tdsp'],
    ['Meter ID', 'meter'],
    ['Remarks', 'comments'],
    ['Disconnect Date', 'requestedDate'],
    ['Notice Date', 'noticeIssuedOn'],
    ['DNP Notice Sent Date', 'noticeIssuedOn'],
    ['Account Number', 'account'],
  ])('takes %s for %s', async (heading, field) => {
    expect(await readOne(heading, 'x')).toEqual({ fields: { ...disconnect, [field]: 'x' }, problems: [] });
  });

  it.each([
    'Date',
    'Status',
    'Order Number',
    'Approved',
    'Notes',
    'Mailing Address',
    'Notice Issued',
    'Notice Issued By',
    '',
  ])('leaves %j out with a warning', async (heading) => {
    const result = await readOne(heading, 'Y');
    expect([result.fields, codesOf(result)]).toEqual([disconnect, ['unknownColumn']]);
  });

  it('says nothing of an empty column with no heading', async () => {
    expect(await readOne('', '')).toEqual({ fields: disconnect, problems: [] });
  });

  it('prefers the closer of two names, and picks neither of two loose ones', async () => {
    expect((await readOne('Cell Phone,Telephone', '1,2')).fields.phone).toBe('2');
    const result = await readOne('Cell Phone,Home Phone', '1,2');
    expect([result.fields, codesOf(result)]).toEqual([disconnect, ['unknownColumn', 'unknownColumn']]);
  });

  it('does not put off a reconnect until a disconnect date', async () => {
    expect((await readOne('Disconnect Date', '3/9/2026', 'RC001')).fields).toEqual({
      purpose: 'RC001',
      esiId,
    });
  });

  it('does not take a title for the header, or a request for a title', async () => {
    const { rows } = await read(`TDU,Oncor,City,Dallas\nRC001,${esiId}\nPurpose,ESI ID\nDC001,${esiId}`);
    expect(rows).toMatchObject([
      { row: 2, fields: null, problems: [{ code: 'badRow' }] },
      { row: 4, fields: disconnect },
    ]);
  });
});

describe('cells', () => {
  it.each(['NULL', 'null', '(null)', '\\N', '#N/A', 'N/A', 'NaN', '#VALUE!'])(
    'takes %s as empty',
    async (cell) => {
      const { fields } = await readOne('Name,Meter,Idempotency Key', [cell, cell, cell].join());
      expect(fields).toEqual({ ...disconnect, customerName: '', meter: '', idempotencyKey: '' });
    },
  );

  it.each([
    ['customerName', 'Null', 'Null'],
    ['customerName', 'PAT NULL', 'PAT NULL'],
    ['contactName', 'Nan', 'Nan'],
    ['comments', 'none', 'none'],
    ['meter', 'None', ''],
    ['action', '#REF!', '#ref!'],
    ['zip', '75201.0', '75201'],
    ['phone', '2145550100.0', '2145550100'],
    ['phone', '214.555.0000', '214.555.0000'],
    ['meter', '4410.0', '4410'],
    ['meter', '"4,410"', '4410'],
    ['city', 'Waco\0', 'Waco'],
    ['noticeIssuedOn', '1900-01-01 00:00:00', ''],
    ['confirmed', 'N', false],
    ['confirmed', 'yes', true],
    ['confirmed', 'premiseLeft', ['premiseLeft']],
    [
      'confirmed',
      '"premiseLeft, recentPayment;esiIdRounded specialNeeds"',
      ['premiseLeft', 'recentPayment', 'esiIdRounded', 'specialNeeds'],
    ],
  ])('reads a %s of %j as %j', async (field, cell, value) => {
    expect(await readOne(field, cell)).toEqual({ fields: { ...disconnect, [field]: value }, problems: [] });
  });

  it.each(['pending', 'not yet', ';'])('takes no confirmation from %j', async (cell) => {
    expect(await readOne('Confirmed', cell)).toMatchObject(refusedFor('confirmed', 'must be Y, N or'));
  });

  it('leaves out a meter number that has lost its digits', async () => {
    const result = await readOne('Meter', '1.23E+08');
    expect([result.fields, codesOf(result)]).toEqual([disconnect, ['invalidField']]);
  });

  it('reads the headings and cells of JSON in the same way', async () => {
    const { rows } = await read(
      '{"ESI_ID":"1","zip":75201.0,"meter":"NULL","confirmed":["premiseLeft"],"comments":"\\"a\\": b"}',
    );
    expect(rows[0].fields).toEqual({
      esiId: '1',
      zip: '75201',
      meter: '',
      confirmed: ['premiseLeft'],
      comments: '"a": b',
    });
  });
});

describe.each(['requestedDate', 'noticeIssuedOn'])('%s', (field) => {
  it.each([
    '2026-03-04 00:00:00.0000000',
    '2026-03-04T00:00:00.000Z',
    '2026-03-04 00:00:00+00',
    '2026-03-04 00:00:00 -06:00',
    '2026-03-04T06:00:00Z',
    '2026-03-04 23:30 CST',
    '2026-03-04 23:30',
    '2026-03-04-00.00.00.000000',
    '2026/3/4',
    '20260304.0',
    '04-MAR-26',
    '04-MAR-26 12.00.00.000000 AM',
    '04MAR2026:00:00:00',
    'Mar  4 2026 12:00AM',
    '"Wednesday, March 4, 2026"',
    '3.4.26',
  ])('reads %s', async (cell) => {
    expect((await readOne(field, cell)).fields[field]).toBe('2026-03-04');
  });

  it.each([
    ['2026-03-04T03:00:00Z', 'another day'],
    ['2026-03-04 11:30 PM -08:00', 'another day'],
    ['2026-03-04 09:00 AEST', 'another day'],
  ])('refuses %s', async (cell, words) => {
    expect(await readOne(field, cell)).toMatchObject(refusedFor(field, words));
  });
});

describe('quotes', () => {
  it.each([
    ['last', 'Purpose,ESI ID,Comments', (purpose, text) => `${purpose},${esiId},${text}`],
    ['first', 'Comments,Purpose,ESI ID', (purpose, text) => `${text},${purpose},${esiId}`],
    ['middle', 'Purpose,Comments,ESI ID', (purpose, text) => `${purpose},${text},${esiId}`],
  ])('tells two stray ones from a cell of several lines in the %s column', async (_, header, line) => {
    const comment = 'Call first, then knock,\nsince DC001, last May, found a dog';
    const lines = [header, line('RD002', '"one\ntwo"'), line('RD002', '"bell'), line('RC001', 'pipe is 2"')];
    expect((await read(lines.join('\n'))).rows).toMatchObject([
      { row: 2, fields: { comments: 'one\ntwo' } },
      { row: 3, fields: null, problems: [{ message: expect.stringContaining('line 4') }] },
      { row: 4, fields: { purpose: 'RC001' } },
    ]);
    expect((await read(`${header}\n${line('RD002', `"${comment}"`)}`)).rows).toMatchObject([
      { fields: { comments: comment } },
    ]);
  });

  it('does not swallow a cancel, which has no ESI ID', async () => {
    const { rows } = await read('Action,Reference,Comments\ncancel,A1,"paid\ncancel,A2,paid"');
    expect(rows).toMatchObject([{ fields: null }, { fields: { reference: 'A2' } }]);
  });
});

it.each(['########', '#REF!'])(
  'passes on a notice date of %s for the book to refuse, but holds up no reconnect',
  async (cell) => {
    expect((await readOne('Notice Date', cell)).fields.noticeIssuedOn).toBe(cell);
    expect((await readOne('Notice Date', cell, 'RC001')).fields).not.toHaveProperty('noticeIssuedOn');
  },
);
