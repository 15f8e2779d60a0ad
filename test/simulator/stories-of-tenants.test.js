import { expect, it } from 'vitest';
import { bookRetailer, simulate } from '../../src/simulator/index.js';

it("holds no other's name, phone, account, note or health flag, over simulated tenants whose moves are told late", async () => {
  const sound = bookRetailer();
  const tenants = new Map();
  /** The retailer's own records: it goes on using a tenant's details until it hears of the next. */
  const tenantAt = (at, time = Infinity) => 1 + (tenants.get(at) ?? []).filter((came) => came < time).length;
  const markOf = (at, time) => `TENANT${tenantAt(at, time)}X`;
  const stamped = new Map();
  await simulate({
    tenants: true,
    premises: 250,
    days: 120,
    system: {
      ...sound,
      request({ esiId: at, ...request }, time) {
        const details = {
          customerName: markOf(at),
          contactName: markOf(at),
          account: markOf(at),
          phone: `21455501${10 + tenantAt(at)}`,
        };
        return sound.request({ ...request, esiId: at, ...details }, time);
      },
      record(told, time) {
        const when = new Date(told.at).getTime();
        if (/In$/.test(told.kind)) tenants.set(told.esiId, [...(tenants.get(told.esiId) ?? []), when]);
        // A departure may be told after the next arrival, and is still the last tenant's.
        const whose = markOf(told.esiId, /Out$|Away$/.test(told.kind) ? when : undefined);
        const mark = { account: whose, note: whose };
        stamped.set(told, { ...told, ...mark });
        const needs =
          /In$/.test(told.kind) && sound.record({ ...told, ...mark, kind: 'specialNeedsAdded' }, time);
        return Promise.resolve(needs).then(() => sound.record(stamped.get(told), time));
      },
      retract: (told, time) => sound.retract(stamped.get(told), time),
    },
  });

  const mixed = [];
  for (const at of tenants.keys()) {
    for (let customer = (await sound.book.story(at)).customers; customer > 0; customer--) {
      const text = JSON.stringify(await sound.book.story(at, { customer }));
      const marks = [...text.matchAll(/TENANT(\d+)X|21455501([1-9]\d)/g)].map(([, tenant, phone]) =>
        Number(tenant ?? phone - 10),
      );
      if (new Set(marks).size > 1) mixed.push(`${at} ${customer}`);
    }
  }
  expect(tenants.size).toBeGreaterThan(15);
  expect(mixed).toEqual([]);
});
