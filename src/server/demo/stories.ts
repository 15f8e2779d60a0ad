import * as build from '../../testing/builders.js';
import type { OrderBook } from '../../book/order-book.js';
import type { Customer, Message, Party } from '../../edi/messages.js';
import type { IsoDate } from '../../market/dates.js';
import { simulatedSettings } from '../../simulator/retailer.js';
import { sampleCustomer } from '../../simulator/sample-customer.js';
import { initialRead, registrationMessage } from '../../testing/registration-builders.js';

const {
  retailer: { name, duns },
} = simulatedSettings();
const esiIdOf = (number: number): string => `10443729${String(number).padStart(9, '0')}`;
const at = (number: number, date: IsoDate): { esiId: string; date: IsoDate; retailer: Party } => ({
  esiId: esiIdOf(number),
  date,
  retailer: { name, duns },
});

const inHouston = { ...(build.dnp('').customer as Customer), city: 'HOUSTON', zip: '77002' };

const notice = `County, Effective Date of DNP Moratorium, Last Date of DNP Moratorium
Harris, 3/31/2026, 4/2/2026
Fort Bend, 3/31/2026, 4/2/2026`;

function cutOff(number: number, date: IsoDate, workedOn = date): Message[] {
  const disconnect = build.dnp(`DEMO${number}D`, at(number, date));
  return [disconnect, build.complete(disconnect, `${workedOn}T13:25`, { date: workedOn })];
}

function messages(): Message[] {
  const early = build.rnp('DEMO1R', 'DEMO1D', { ...at(1, '2026-03-30'), time: '10:40:00' });
  const lastTenant = build.dnp('DEMO1X', at(1, '2026-02-10'));
  const oldOrders = Array.from({ length: 12 }, (_, index) =>
    build.request('RD002', `DEMO${100 + index}F`, at(100 + index, '2026-02-03')),
  );
  return [
    // A reconnect overtakes its disconnect, at a premise with an earlier customer.
    lastTenant,
    build.complete(lastTenant, '2026-02-10T09:40'),
    registrationMessage('814_16', 'DEMO1M', { ...at(1, '2026-02-18'), requestedDate: '2026-02-20' }),
    initialRead('DEMO1M', '2026-02-20', at(1, '2026-02-20')),
    ...cutOff(1, '2026-03-27', '2026-03-30'),
    early,
    build.reject(early, 'RWD', { time: '11:45:00' }),
    // Paid this morning.
    ...cutOff(2, '2026-03-26'),
    // The TDSP is late.
    ...cutOff(3, '2026-03-25'),
    build.rnp('DEMO3R', 'DEMO3D', { ...at(3, '2026-03-27'), time: '09:00:00' }),
    // A payment plan is paid off.
    build.holdUpdate('DEMO4H', true, at(4, '2026-01-12')),
    // One move-in is rejected, and one is scheduled.
    registrationMessage('814_16', 'DEMO5M', { ...at(5, '2026-03-30'), requestedDate: '2026-04-01' }),
    registrationMessage('814_05', 'DEMO5A', {
      ...at(5, '2026-03-30'),
      cites: 'DEMO5M',
      answer: 'reject',
      reasons: [{ code: 'SHF', text: null }],
    }),
    registrationMessage('814_16', 'DEMO6M', { ...at(6, '2026-03-30'), requestedDate: '2026-04-06' }),
    registrationMessage('814_05', 'DEMO6A', {
      ...at(6, '2026-03-30'),
      cites: 'DEMO6M',
      scheduledDate: '2026-04-06',
    }),
    // Someone who needs care is off, and a colleague has another in hand.
    ...cutOff(8, '2026-03-26'),
    ...cutOff(9, '2026-03-26'),
    // A heat advisory catches one, and an answer matches nothing.
    build.dnp('DEMO10D', { ...at(10, '2026-03-30'), requestedDate: '2026-04-01', customer: inHouston }),
    build.complete(build.request('RD002', 'DEMO11F', at(11, '2026-03-27')), '2026-03-27T10:00'),
    ...oldOrders,
  ];
}

/** What a month of simulated traffic cannot be relied on to leave open, so that every list has something to do. */
export async function plantStories(book: OrderBook): Promise<void> {
  await book.ingest(build.toEdi(messages(), { controlNumber: 900_000 }), { by: 'gateway' });
  const facts = [
    ['payment', 1, '2026-03-30T10:15'],
    ['payment', 2, '2026-03-31T09:35'],
    ['payment', 3, '2026-03-27T08:30'],
    ['specialNeedsAdded', 8, '2026-03-31T08:10'],
    ['payment', 9, '2026-03-31T08:45'],
    ['planPaid', 4, '2026-03-30T16:00'],
  ] as const;
  await book.recordAll(
    facts.map(([kind, number, time]) => ({
      kind,
      esiId: esiIdOf(number),
      at: time,
      account: `A-100${number}`,
    })),
    { by: 'billing' },
  );
  await book.record(
    { kind: 'payment', esiId: esiIdOf(1), at: '2026-01-20T12:00', account: 'A-0901' },
    { by: 'billing' },
  );
  await book.recordWeather(notice, { by: 'desk' });
  for (const [number, note] of [
    [9, 'Checking the address with the customer'],
    [11, 'Sent by our old system'],
  ] as const) {
    for (const { id } of await book.exceptions({ esiId: esiIdOf(number) })) {
      await book.resolve(id, note, { by: 'desk' });
    }
  }
  await book.request(
    { ...sampleCustomer, purpose: 'RD002', esiId: esiIdOf(7), requestedDate: '2026-04-02' },
    { by: 'billing' },
  );
}
