import { describe, expect, it } from 'vitest';
import {
  accept,
  acknowledgement,
  cancel,
  change,
  complete,
  defaults,
  dnp,
  notice,
  reject,
  request,
  rnp,
  toEdi,
} from '../../src/testing/builders.js';
import { bookWith, codesOf, esiId, testBook } from '../support/book.js';

const none = { applied: 0, duplicate: 0, parked: 0, refused: 0, skipped: 0 };

describe('a repeat', () => {
  it('is a duplicate whatever its envelope and delimiters', async () => {
    const book = await bookWith(dnp('D1'));
    const again = toEdi(dnp('D1'), {
      controlNumber: 9,
      delimiters: { element: '|', component: '^', segment: '\n' },
    });
    expect(await book.ingest(again.replace(/\|0001\n/g, '|0077\n'))).toMatchObject({ ...none, duplicate: 1 });
    expect(await book.exceptions()).toEqual([]);
  });

  it('is a duplicate within one file too', async () => {
    expect(await testBook().ingest(toEdi([dnp('D1'), dnp('D1')]))).toEqual({
      ...none,
      applied: 1,
      duplicate: 1,
      problems: [],
    });
  });

  it('of a reference with other content is refused each time, and the first stands', async () => {
    const book = await bookWith(dnp('D1'));
    for (let times = 0; times < 2; times++) {
      const report = await book.ingest(toEdi(dnp('D1', { requestedDate: '2026-03-09' })), { file: 'b.edi' });
      expect(report).toMatchObject({
        ...none,
        refused: 1,
        problems: [{ code: 'referenceReused', file: 'b.edi', set: '0001', segment: 2 }],
      });
    }
    expect(await book.orders()).toMatchObject([{ requestedDate: '2026-03-02' }]);
    expect(await book.kinds()).toEqual(['conflict']);
  });
});

it('lets the first of two sets with one reference stand, though the second is for a premise that came earlier', async () => {
  const other = { esiId: '10443720000000002' };
  const book = testBook();
  const report = await book.ingest(
    toEdi([dnp('D0'), dnp('D1', other), dnp('D1'), dnp('D2', { ...other, location: null })]),
  );
  expect(codesOf(report)).toEqual(['referenceReused', 'ruleViolation']);
  expect(await book.order('D1')).toMatchObject(other);
});

describe('what comes early', () => {
  it('is parked, and applies by itself', async () => {
    const book = testBook();
    expect(await book.ingest(toEdi(complete('D1')))).toMatchObject({ ...none, parked: 1 });
    expect(await book.exceptions()).toMatchObject([{ kind: 'unmatched', reference: 'D1' }]);
    await book.take(dnp('D1'));
    expect([await book.statusOf('D1'), await book.exceptions()]).toEqual(['completed', []]);
  });

  it('waits for a whole chain', async () => {
    const original = request('RD002', 'F1');
    const book = await bookWith(accept('C1'), cancel('C1', original));
    expect(await book.kinds()).toEqual(['unmatched', 'unmatched']);
    await book.take(original);
    expect([await book.statusOf('F1'), await book.kinds()]).toEqual(['cancelled', []]);
  });

  it('is an order in its own right if it is a reconnect', async () => {
    expect(await testBook().ingest(toEdi(rnp('R1', 'D1')))).toMatchObject({ ...none, applied: 1 });
  });
});

it('takes a mended copy of a set that it refused', async () => {
  const book = testBook();
  expect(await book.ingest(toEdi(dnp('D1')).replace('SE*17', 'SE*3'))).toMatchObject({ ...none, refused: 1 });
  expect(await book.orders()).toEqual([]);
  expect(await book.ingest(toEdi(dnp('D1')))).toMatchObject({ ...none, applied: 1 });
  expect(await book.rebuild()).toEqual({ entries: 2, orders: 1, changes: 0 });
});

it('skips what it does not handle, and a 997 for that', async () => {
  const edi = `ST*850*1~BEG*00~SE*3*1~${toEdi({ ...acknowledgement(1), functionalId: 'PO' })}`;
  expect(await testBook().ingest(edi)).toEqual({ ...none, skipped: 2, problems: [] });
});

it('tracks a request that breaks a rule, and says which', async () => {
  const book = testBook();
  const report = await book.ingest(toEdi(dnp('D1', { fridayAuthorized: null, comments: 'CAFÉ ☕' })));
  expect([report.applied, codesOf(report)]).toEqual([1, ['ruleViolation']]);
  expect(await book.exceptions()).toMatchObject([
    { kind: 'ruleViolation', reference: 'D1', message: expect.stringContaining('Friday') },
  ]);
});

describe('references', () => {
  const east = { name: 'EAST', duns: '123456789EAST' };
  const west = { name: 'WEST', duns: '123456789WEST' };

  it('are text', async () => {
    const book = await bookWith(dnp('0012'), dnp('12'), complete('12'));
    expect([await book.statusOf('0012'), await book.statusOf('12')]).toEqual(['pending', 'completed']);
  });

  it('are unique only per sender', async () => {
    const book = await bookWith(
      dnp('D1', { retailer: east }),
      dnp('D1', { retailer: west }),
      complete('D1', undefined, { retailer: west }),
    );
    expect(await book.orders()).toMatchObject([
      { retailer: east.duns, status: 'pending' },
      { retailer: west.duns, status: 'completed' },
    ]);
    expect(await book.order('D1', { retailer: west.duns })).toMatchObject({ status: 'completed' });
  });

  it("match when a response leaves off the retailer's suffix, but not when it names another retailer", async () => {
    const book = await bookWith(
      dnp('D1', { retailer: east }),
      complete('D1', undefined, { retailer: { name: null, duns: '999999999' } }),
    );
    expect(await book.statusOf('D1')).toBe('pending');
    await book.take(reject('D1', 'A13', { retailer: defaults.retailer }));
    expect(await book.statusOf('D1')).toBe('rejected');
  });

  it('find the order from anywhere in its chain', async () => {
    const original = request('RD002', 'F1');
    const book = await bookWith(original, change('C1', original), accept('C1', { reference: 'T1' }));
    for (const reference of ['F1', 'C1', 'T1']) {
      expect((await book.order(reference)).history.map((line) => line.reference)).toEqual(['F1', 'C1', 'T1']);
    }
    expect(await book.order('F2')).toBeNull();
  });
});

it.each([{ esiId: '10443720000000002' }, { purpose: 'RD002' }])(
  'lets no response with %j change its request',
  async (fields) => {
    const book = await bookWith(dnp('D1'));
    expect(await book.ingest(toEdi(complete(dnp('D1'), undefined, fields)))).toMatchObject({
      ...none,
      applied: 1,
    });
    expect(await book.order('D1')).toMatchObject({ status: 'pending', exceptions: [{ kind: 'conflict' }] });
  },
);

it('gives the reasons of a reject, and the time of a completion', async () => {
  const reasons = [
    { code: 'A13', text: 'BAD ZIP' },
    { code: 'NEW', text: null },
  ];
  const book = await bookWith(
    dnp('D1'),
    reject('D1', 'A13', { reasons }),
    dnp('D2'),
    complete('D2', '2026-07-01T09:19'),
  );
  expect(await book.orders()).toMatchObject([
    { reasons, completedAt: null },
    { reasons: [], completedAt: '2026-07-01T09:19:00-05:00', nextWorkDate: null },
  ]);
});

it('puts a notice on its premise, and makes no order of it', async () => {
  const book = await bookWith(notice('N1', 'suspend', { reason: 'DC001' }));
  expect(await book.premise(esiId)).toMatchObject({
    disconnected: false,
    orders: [],
    exceptions: [],
    history: [{ type: '650_04', reference: 'N1' }],
  });
});

describe('a 997', () => {
  const sent = (controlNumber) => toEdi(dnp('D1'), { controlNumber });

  it('rejects an order while every transmission of it was rejected and it has no response', async () => {
    const book = testBook();
    expect(await book.ingest(toEdi(acknowledgement(1, ['0001'])))).toMatchObject({ parked: 1 });
    await book.ingest(sent(1));
    expect(await book.order('D1')).toMatchObject({ status: 'rejected', reasons: [{ code: '997' }] });
    expect(await book.kinds()).toEqual([]);
    await book.ingest(sent(2));
    expect(await book.statusOf('D1')).toBe('pending');
    await book.take({ ...acknowledgement(2), rejected: true });
    expect(await book.statusOf('D1')).toBe('rejected');
    await book.take(complete('D1'));
    expect(await book.statusOf('D1')).toBe('completed');
  });

  it('does not reject a request that uses its control number again months later', async () => {
    const book = await bookWith(acknowledgement(1, ['0001']));
    await book.ingest(sent(1) + toEdi(dnp('D2', { date: '2026-05-04' })));
    expect([await book.statusOf('D1'), await book.statusOf('D2')]).toEqual(['rejected', 'pending']);
  });

  it('is about its own set, group and partner only', async () => {
    const book = testBook();
    await book.ingest(sent(1));
    await book.take(acknowledgement(1, ['0002']), acknowledgement(3, ['0001']));
    await book.ingest(toEdi(acknowledgement(1, ['0001']), { sender: '957877905' }));
    expect([await book.statusOf('D1'), await book.kinds()]).toEqual(['pending', ['unmatched', 'unmatched']]);
  });

  it('is queued once for each incoming group, for syntax alone, and never for a 997 or our own request', async () => {
    const book = testBook();
    const edi = toEdi([complete('D1'), complete('D2'), acknowledgement(1), dnp('D3')]).replace(
      /(COMD2.*?SE\*)\d+/,
      '$199',
    );
    await book.ingest(edi, { acknowledge: true });
    await book.ingest(edi, { acknowledge: true });
    const [{ edi: ours, partner }, ...others] = (await book.send()).interchanges;
    expect([partner, others]).toEqual([defaults.tdsp.duns, []]);
    expect(ours.match(/AK[^~]*/g)).toEqual([
      'AK1*MO*1',
      'AK2*650*0001',
      'AK5*A',
      'AK9*A*1*1*1',
      'AK1*MO*2',
      'AK2*650*0001',
      'AK5*R*4',
      'AK9*R*1*1*0',
    ]);
  });
});
