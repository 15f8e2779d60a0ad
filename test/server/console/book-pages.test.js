import { describe, expect, it } from 'vitest';
import { createOrderBook, memoryStore, TxsetError } from '../../../src/index.js';
import * as build from '../../../src/testing/builders.js';
import { consoleWith, stranding } from './support.js';

const { esiId } = build.defaults;
const premise = `/premises/${esiId}`;
const invoice = build.bill('INV1', [build.charge('SER024', 2000, { serviceOrderNumber: 'SO1' })], {
  date: '2026-03-05',
});

describe('an order', () => {
  it('says why the power is off, and whose it is', async () => {
    const { words } = await (await consoleWith(stranding)).get('/orders/D1');

    expect(words).toMatch(/Power is off .* D1 ✓ Completed worked Tue 2026-03-03 09:19 .* R1 ✕ Rejected RWD/);
    expect(words).toContain('Customer SAMPLE CUSTOMER');
  });

  it('has its statechart, its charges and its EDI explained', async () => {
    const { html, words } = await (await consoleWith([...stranding, invoice])).get('/orders/D1');

    expect(html).toContain('id="state-completed" data-mark="present"');
    expect(html).toContain('id="arrow-pending-completed" data-mark="taken"');
    expect(words).toMatch(/SER024 Disconnect at Meter invoice INV1, open \$20.00/);
    expect(words).toContain('REF*8X*DC001 Purpose DC001 = Disconnect for non-pay');
  });

  it('is found by any reference of its chain', async () => {
    expect((await (await consoleWith(stranding)).get('/orders/REJR1')).words).toContain('RC001 · R1');
  });

  it("is told from another retailer's with the same reference", async () => {
    const other = build.request('MT001', 'D1', { retailer: { name: 'OTHER', duns: '987654321' } });
    const site = await consoleWith([build.dnp('D1'), other]);

    expect((await site.get(premise)).html).toContain('href="/orders/D1?retailer=987654321"');
    expect((await site.get('/orders/D1?retailer=987654321')).words).toContain('MT001 · D1');
  });
});

describe('a premise', () => {
  it('says what to do about a wrong invoice', async () => {
    const { words } = await (await consoleWith([{ ...invoice, totalCents: 2500 }])).get(premise);

    expect(words).toContain('Reject it with an 824 by 2026-03-12. $5.00 is at stake.');
  });

  it('has orders and notices on one timeline, in the order in which they happened', async () => {
    const notice = build.notice('N1', 'suspend', { date: '2026-03-04' });
    const hold = build.holdUpdate('U1', true, { date: '2026-02-02' });

    const { words } = await (await consoleWith([...stranding, invoice, notice, hold])).get(premise);

    expect(words).toContain('Switch hold on');
    expect(words).toMatch(/Timeline .* switch hold as on .* DC001 .* planned outage .* Invoice INV1/);
  });

  it.each([
    ['Power is on – Switch hold not known The book has no disconnect', [build.request('MT001', 'F1')]],
    ['A disconnect is pending', [build.dnp('D1')]],
    ['Power is off – Switch hold not known No reconnect', [build.dnp('D1'), build.complete('D1')]],
    ['Power may be off', [build.rnp('R1', 'D0')]],
    ['Power may be off', [build.rnp('R1', 'D0'), build.reject('R1')]],
    [
      'went off and came back',
      [...stranding, build.rnp('R2', 'D1'), build.complete('R2', '2026-03-04T10:00')],
    ],
  ])('says "%s"', async (verdict, messages) => {
    expect((await (await consoleWith(messages)).get(premise)).words).toContain(verdict);
  });

  it('divides its timeline by customer', async () => {
    const site = await consoleWith(stranding);
    await site.book.record({ kind: 'movedIn', esiId, at: '2026-03-05T10:00' });

    expect((await site.get(premise)).words).toMatch(
      /Customer 1 of 2 .* The power is off Customer 2 of 2, the latest .* The power is on/,
    );
  });

  it("draws its disconnect's two machines, and marks their cell of the table", async () => {
    const site = await consoleWith(stranding);
    const { html } = await site.get(premise);

    expect(html).toContain('id="state-disconnected_stranded" data-mark="present"');
    expect(html).toContain('id="state-no" data-mark="present"');
    expect(html.match(/<td aria-current="true">.*?</g)).toEqual(['<td aria-current="true">Stranded<']);
    expect((await site.get(`${premise}?names=code&region=owed`)).words).toContain('disconnected.stranded');
  });

  it('has a story between two dates, with its deadlines and its EDI', async () => {
    const site = await consoleWith(stranding);

    expect((await site.get(`${premise}/story`)).words).toMatch(
      /Work the reconnect Oncor R1 .* not done .* REF\*7G\*RWD/,
    );
    expect((await site.get(`${premise}/story?from=2026-03-03`)).words).not.toContain('REF*7G*RWD');
    expect((await site.get(`${premise}/story?from=soon`)).status).toBe(400);
  });

  it('pages its timeline', async () => {
    const lights = Array.from({ length: 120 }, (_, n) =>
      build.request('SL001', `L${n}`, { date: '2026-03-05' }),
    );

    const { html, words } = await (await consoleWith(lights)).get(`${premise}?page=3`);

    expect(words).toContain('101–120 of 120');
    expect(html.match(/<time datetime/g)).toHaveLength(20);
  });
});

describe('search', () => {
  it.each([
    [esiId, premise],
    [' 1044372 0000 000001 ', premise],
    [`ESI ID: '${esiId}`.replace("'", '\u200b'), premise],
    ['0001', premise],
    ['acct 77', premise],
    ['D1', '/orders/D1'],
    ['d 1', '/orders/D1'],
    ['d1', '/orders/D1'],
    ['REJR1', '/orders/R1?retailer=123456789'],
    ['INV1', `${premise}?invoice=INV1`],
  ])('takes "%s" to %s', async (text, path) => {
    const site = await consoleWith([...stranding, invoice]);
    await site.book.record({ kind: 'payment', esiId, at: '2026-03-04', account: 'ACCT-77' });

    expect((await site.get(`/search?q=${encodeURIComponent(text)}`)).headers.location).toBe(path);
  });

  it('lists the matches when there are several', async () => {
    const site = await consoleWith([build.dnp('INV1'), invoice]);

    expect((await site.get('/search?q=INV1')).words).toMatch(/Order INV1 .* Invoice INV1/);
  });
});

describe('every page', () => {
  it.each(['/orders/D9', '/premises/1', '/search?q=D9', '/orders/%E0%A4%A', '/nothing'])(
    'gives 404 for %s',
    async (path) => {
      const { status, words } = await (await consoleWith(stranding)).get(path);

      expect(status).toBe(404);
      expect(words).toContain('Go to the exceptions');
    },
  );

  it('never lists all orders or invoices', async () => {
    const site = await consoleWith([...stranding, invoice]);
    const calls = [];
    for (const name of ['orders', 'invoices']) {
      const list = site.book[name];
      site.book[name] = (filter) => (calls.push(filter), list(filter));
    }

    for (const path of ['/', '/orders/D1', premise, '/search?q=INV1']) await site.get(path);

    expect(calls).toEqual([{ esiId }, { number: 'INV1' }]);
  });

  it("gives a store's fault in plain words", async () => {
    const book = createOrderBook({ store: memoryStore() });
    book.status = () => Promise.reject(new TxsetError('storeLocked', 'orders.db is locked.'));

    const { status, words } = await (await consoleWith([], { book: async () => book })).get('/');

    expect(status).toBe(503);
    expect(words).toContain('orders.db is locked.');
  });

  it('keeps the details of any other fault for the terminal', async () => {
    const site = await consoleWith([], { book: () => Promise.reject(new Error('inner detail')) });

    const { status, html } = await site.get('/');

    expect(status).toBe(500);
    expect(html).not.toContain('inner detail');
    expect(site.faults).toEqual([expect.stringContaining('inner detail')]);
  });
});
