import * as build from '../../src/testing/builders.js';
import { seeded } from './random.js';

/**
 * Seeded messages and facts for some premises, tangled on purpose: several orders at each, contradictory
 * answers, amendments that are forbidden, and citations of things that never come.
 * Each message comes as `{ edi }` and each fact as `{ fact }`.
 */
export function tangledTraffic(seed, premises) {
  const { pick, below, next } = seeded(seed);
  const items = [];
  let serial = 0;
  const reference = () => `X${++serial}`;
  const date = () => `2026-03-0${2 + below(5)}`;
  const time = () => `${date()}T${10 + below(8)}:00`;
  const add = (message, options) => {
    items.push({ edi: build.toEdi(message, { controlNumber: items.length + 1, ...options }) });
    return message;
  };
  const answers = [
    (to) => build.complete(to, time(), { serviceOrderNumber: `S${to.reference}` }),
    (to) => build.complete(to, time()),
    (to) => build.complete(to),
    (to) => build.reject(to, 'RWD', { date: date() }),
    (to) => build.unexecutable(to, 'V005', { date: date() }),
    (to) => build.unexecutable(to, 'T019', { date: date() }),
    (to) => build.accept(to, { date: date() }),
    (to) => build.permitRequired(to, { date: date() }),
  ];
  const send = (request) => {
    if (next() < 0.95) add(request);
    if (next() < 0.15) add(build.acknowledgement(items.length, pick([[], ['0001']])));
    for (let count = pick([0, 1, 1, 1, 2]); count > 0; count--) {
      add({ ...pick(answers)(request), reference: reference() });
    }
  };

  for (let index = 1; index <= premises; index++) {
    const esiId = `1044372${String(index).padStart(10, '0')}`;
    let disconnect = null;
    for (let count = 1 + below(5); count > 0; count--) {
      const purpose = pick([
        'DC001',
        'DC001',
        'RC001',
        'RC001',
        'DC005',
        'RC005',
        'RC003',
        'DC002',
        'RC002',
        'SH003',
        'SH001',
        'SH002',
        'RD002',
      ]);
      const cites = purpose === 'RC001' ? (disconnect ?? 'UNKNOWN') : null;
      const original = build.request(purpose, reference(), { esiId, cites, date: date() });
      if (purpose === 'DC001') disconnect = original.reference;
      send(original);
      if (next() < 0.2) send(build.change(reference(), original, { requestedDate: date() }));
      if (next() < 0.2) send(build.cancel(reference(), original));
      if (next() < 0.2) {
        const bill = add(
          build.bill(
            reference(),
            [build.charge('SER024', 900, { serviceOrderNumber: `S${original.reference}` })],
            { esiId },
          ),
        );
        if (next() < 0.5) {
          add({
            ...bill,
            reference: reference(),
            action: pick(['cancel', 'replace']),
            cites: bill.reference,
          });
        }
      }
    }
    for (let count = below(3); count > 0; count--) {
      add(build.holdUpdate(reference(), next() < 0.5, { esiId, date: date() }));
    }
    if (next() < 0.2) {
      add(build.notice(reference(), pick(['terminate', 'suspend', 'reactivate']), { esiId, date: date() }));
    }
    for (let count = below(3); count > 0; count--) {
      const kind = pick([
        'payment',
        'payment',
        'planPaid',
        'energized',
        'movedOut',
        'switchedAway',
        'holdAdded',
        'holdRemoved',
        'movedIn',
        'switchedIn',
        'tamperingPaid',
      ]);
      items.push({ fact: { kind, esiId, at: time() } });
    }
  }
  return items;
}

/** Gives a book some items, the EDI among them as one run. */
export async function deliver(book, items) {
  await book.ingest(items.map(({ edi }) => edi ?? '').join(''));
  for (const { fact } of items) if (fact) await book.record(fact);
}
