import { readFileSync } from 'node:fs';

export const fixtureNow = '2026-04-10T08:00';
export const fixtureSettings = {
  retailer: { name: 'Example Power', duns: '123456789' },
  outbound: { firstControlNumber: 1000 },
  holidays: ['2026-04-03'],
};

export const reread = {
  purpose: 'RD002',
  esiId: '10443720000000901',
  requestedDate: '2026-04-13',
  customerName: 'Sample Customer',
  address: '1 Example St',
  city: 'Dallas',
  state: 'TX',
  zip: '75201',
  contactName: 'Sample Customer',
  phone: '2145550100',
  idempotencyKey: 'first',
  newReference: 'Q1',
  account: 'A-901',
};

/** Gives a book some of everything that it stores, with an interchange at each stage of the outbox. */
export async function fill(book, clock) {
  const by = { by: 'night desk' };
  clock.now = '2026-04-09T09:00';
  for (const name of [
    'examples/day/sent.edi',
    'examples/day/received.edi',
    'test/fixtures/format-1/departures.edi',
  ]) {
    await book.ingest(readFileSync(name), { file: name, by: 'gateway' });
  }
  const at = (number) => ({ esiId: `1044372000000090${number}`, at: '2026-04-08T10:00' });
  const [bounced] = await book.recordAll(
    [
      { kind: 'payment', ...at(1), prepaid: true, note: 'Bounced ☎' },
      { kind: 'specialNeedsAdded', ...at(2), account: 'A-902' },
      { kind: 'protected', ...at(3), reason: 'pledge', until: '2026-05-01' },
      { kind: 'holdAdded', ...at(4), at: '2026-04-01', hold: 'tampering' },
      { kind: 'tamperingPaid', ...at(4) },
      { kind: 'movedIn', ...at(5) },
      { kind: 'moratorium', county: 'Harris', from: '2026-04-01', to: '2026-04-02', cause: 'heat' },
    ],
    by,
  );
  await book.retract(bounced.id, by);
  const [stranded] = await book.exceptions({ kind: 'stranded' });
  await book.resolve(stranded.id, 'Left voicemail', by);
  await book.resolve((await book.exceptions({ severity: 'warning' }))[0].id, 'Known', by);
  await book.request(reread, by);
  await book.drainOutbox(() => {}, by);

  clock.now = fixtureNow;
  const { idempotencyKey, account, ...work } = reread;
  await book.request({ ...work, purpose: 'MT001', newReference: 'Q2' });
  await book.claimOutbox();
  await book.disconnect(
    { ...work, purpose: 'DC001', esiId: at(2).esiId, newReference: 'Q3', confirmed: ['specialNeeds'] },
    by,
  );
  await book.reconnect({ esiId: stranded.esiId, newReference: 'Q4' }, by);
  await book.tick();
}

/** All that a book will say. */
export async function sayings(book) {
  const [orders, premises] = [[], []];
  for (const { reference } of await book.orders()) orders.push(await book.order(reference));
  for (const { esiId } of await book.premises()) {
    premises.push([await book.premise(esiId), await book.story(esiId)]);
  }
  return {
    orders,
    premises,
    exceptions: await book.exceptions(),
    deadlines: await book.deadlines(),
    registrations: await book.registrations(),
    invoices: await book.invoices(),
    outbox: (await book.page('outbox')).items,
    feed: await book.changes({ limit: 10_000 }),
  };
}
