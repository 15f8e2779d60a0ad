// Compiled by types.test.js against the built package. A marked line that compiles is an error.
import { createOrderBook, memoryStore, nonPayDisconnect, type Order } from 'txset-orders';
import { parseTransactions } from 'txset-orders/edi';
import { postgresStore } from 'txset-orders/postgres';
import { sqliteStore } from 'txset-orders/sqlite';
import { assertBackEnd } from 'txset-orders/testing';
import pg from 'pg';
import { createActor } from 'xstate';

const book = createOrderBook({ store: memoryStore() });
const customer = {
  customerName: 'A',
  address: 'B',
  city: 'C',
  state: 'TX',
  zip: '1',
  contactName: 'D',
  phone: '2',
};
const work = { ...customer, esiId: '1', requestedDate: '2026-03-03' };

export const orders: Order[] = await book.orders({ status: 'pending' });
await book.request({ ...work, purpose: 'DC001', fridayAuthorized: true, location: 'PDL' });
await book.request({ ...work, purpose: 'DC003', meter: 'M1' });
await book.request({ purpose: 'RC004', esiId: '1', comments: 'The gate is open' });
await book.reconnect({ esiId: '1', priority: 'sameDay' });
await book.ingest(new Blob(['ISA']).stream());
await assertBackEnd(() => ({
  deliver: book.ingest,
  setTime() {},
  status: async (reference) => (await book.order(reference))?.status,
}));
createActor(nonPayDisconnect, { input: { fridayAuthorized: true } }).send({ type: 'deadline.passed' });
export const stores = [
  sqliteStore('a.db'),
  postgresStore(new pg.Pool()),
  postgresStore({ transaction: new pg.Client() }),
];
export const purposes = parseTransactions('').map(
  ({ message }) => message?.type === '650_01' && message.purpose,
);

// @ts-expect-error RC004 needs comments
await book.request({ purpose: 'RC004', esiId: '1' });
// @ts-expect-error and so it does here
await book.reconnect({ purpose: 'RC004', esiId: '1' });
// @ts-expect-error ME010 needs comments
await book.request({ ...work, purpose: 'ME010' });
// @ts-expect-error DC003 needs its meter
await book.request({ ...work, purpose: 'DC003' });
// @ts-expect-error only a non-pay disconnect has a Friday flag
await book.request({ ...work, purpose: 'RD002', fridayAuthorized: true });
// @ts-expect-error there is no such purpose
await book.request({ ...work, purpose: 'DC099' });
// @ts-expect-error a disconnect needs its customer
await book.disconnect({ esiId: '1', requestedDate: '2026-03-03' });
// @ts-expect-error a non-pay disconnect cannot be cancelled
await book.cancel({ reference: 'D1', purpose: 'DC001' });
// @ts-expect-error a non-pay reconnect cannot be changed
await book.change({ reference: 'R1', purpose: 'RC001' });
// @ts-expect-error priority is asked for by meaning
await book.reconnect({ esiId: '1', priority: '02' });
// @ts-expect-error an ESI ID is text
await book.reconnect({ esiId: 1 });
